#include "symbolic/derivative.h"

static const double TWO_OVER_ROOT_PI = 1.1283791670955126;

/* ---- Changes that a conditional switches off ----
 *
 * In sqrt(g max(u, 0)) the root's slope is infinite just where its argument's change is zero. So
 * the rules below keep such a conditional outermost, and do their arithmetic inside it. */

static bool is_switched(const Expr *change) {
  return change->kind == EXPR_SELECT &&
         (expr_is(change->args[1], 0) || expr_is(change->args[2], 0));
}

/* change * operand, or change / operand. */
static const Expr *apply_inside(Graph *graph, ExprKind kind, const Expr *change,
                                const Expr *operand) {
  if (!is_switched(change)) return expr_binary(graph, kind, change, operand);
  const Expr *yes = apply_inside(graph, kind, change->args[1], operand);
  const Expr *no = apply_inside(graph, kind, change->args[2], operand);
  return expr_select(graph, change->args[0], yes, no);
}

static const Expr *chain(Graph *graph, const Expr *factor, const Expr *change) {
  return apply_inside(graph, EXPR_MUL, change, factor);
}

static const Expr *negate(Graph *graph, const Expr *change) {
  return is_switched(change) ? chain(graph, expr_number(graph, -1), change)
                             : expr_neg(graph, change);
}

/* True where a change is switched on, and `otherwise` elsewhere. */
static const Expr *is_on_or(Graph *graph, const Expr *change, const Expr *otherwise) {
  const Expr *one = expr_number(graph, 1);
  return expr_is(change->args[2], 0) ? expr_select(graph, change->args[0], one, otherwise)
                                     : expr_select(graph, change->args[0], otherwise, one);
}

static const Expr *add(Graph *graph, const Expr *a, const Expr *b) {
  const Expr *sum = expr_add(graph, a, b), *zero = expr_number(graph, 0);
  if (!is_switched(a) || !is_switched(b)) return sum;
  return expr_select(graph, is_on_or(graph, a, is_on_or(graph, b, zero)), sum, zero);
}

/* ---- The rule for each kind of node ---- */

static const Expr *square(Graph *graph, const Expr *a) { return expr_mul(graph, a, a); }

static const Expr *inverse(Graph *graph, const Expr *a) {
  return expr_div(graph, expr_number(graph, 1), a);
}

/* constant + sign * a^2 */
static const Expr *quadratic(Graph *graph, double constant, double sign, const Expr *a) {
  const Expr *term = expr_scale(graph, sign, square(graph, a));
  return expr_add(graph, expr_number(graph, constant), term);
}

static const Expr *inverse_root(Graph *graph, const Expr *a) {
  return inverse(graph, expr_unary(graph, EXPR_SQRT, a));
}

/* f'(a), where e = f(a). */
static const Expr *slope(Graph *graph, const Expr *e) {
  const Expr *a = e->args[0];
  switch (e->kind) {
  case EXPR_SQRT: return expr_scale(graph, 0.5, inverse(graph, e));
  case EXPR_EXP: return e;
  case EXPR_LN: return inverse(graph, a);
  case EXPR_SIN: return expr_unary(graph, EXPR_COS, a);
  case EXPR_COS: return expr_neg(graph, expr_unary(graph, EXPR_SIN, a));
  case EXPR_TAN: return quadratic(graph, 1, 1, e);
  case EXPR_ASIN: return inverse_root(graph, quadratic(graph, 1, -1, a));
  case EXPR_ACOS: return expr_neg(graph, inverse_root(graph, quadratic(graph, 1, -1, a)));
  case EXPR_ATAN: return inverse(graph, quadratic(graph, 1, 1, a));
  case EXPR_SINH: return expr_unary(graph, EXPR_COSH, a);
  case EXPR_COSH: return expr_unary(graph, EXPR_SINH, a);
  case EXPR_TANH: return quadratic(graph, 1, -1, e);
  case EXPR_ASINH: return inverse_root(graph, quadratic(graph, 1, 1, a));
  case EXPR_ACOSH: return inverse_root(graph, quadratic(graph, -1, 1, a));
  case EXPR_ATANH: return inverse(graph, quadratic(graph, 1, -1, a));
  case EXPR_ERF:
    return expr_scale(graph, TWO_OVER_ROOT_PI,
                      expr_unary(graph, EXPR_EXP, quadratic(graph, 0, -1, a)));
  case EXPR_ABS: return expr_unary(graph, EXPR_SIGN, a);
  default: return expr_number(graph, 0);
  }
}

static const Expr *derive_product(Graph *graph, const Expr *e, const Expr *const *d) {
  const Expr *first = chain(graph, e->args[1], d[0]);
  return add(graph, first, chain(graph, e->args[0], d[1]));
}

static const Expr *derive_quotient(Graph *graph, const Expr *e, const Expr *const *d) {
  const Expr *numerator = add(graph, d[0], negate(graph, chain(graph, e, d[1])));
  return apply_inside(graph, EXPR_DIV, numerator, e->args[1]);
}

static const Expr *derive_power(Graph *graph, const Expr *e, const Expr *const *d) {
  const Expr *base = e->args[0], *exponent = e->args[1];
  const Expr *lower = expr_pow(graph, base, expr_add(graph, exponent, expr_number(graph, -1)));
  const Expr *by_base = chain(graph, expr_mul(graph, exponent, lower), d[0]);
  if (expr_is(d[1], 0)) return by_base;
  const Expr *growth = expr_mul(graph, e, expr_unary(graph, EXPR_LN, base));
  return add(graph, by_base, chain(graph, growth, d[1]));
}

static const Expr *derive_angle(Graph *graph, const Expr *e, const Expr *const *d) {
  const Expr *y = e->args[0], *x = e->args[1];
  const Expr *rise = expr_mul(graph, x, d[0]);
  const Expr *turn = expr_sub(graph, rise, expr_mul(graph, y, d[1]));
  const Expr *xx = square(graph, x);
  return expr_div(graph, turn, expr_add(graph, xx, square(graph, y)));
}

/* At a tie the constant side wins, so that max(u, 0) and max(0, u) both switch off at u = 0. */
static const Expr *derive_extremum(Graph *graph, const Expr *e, const Expr *const *d) {
  const int tie = expr_is(d[0], 0) ? 0 : 1, other = 1 - tie;
  const Expr *wins = e->kind == EXPR_MIN
                         ? expr_binary(graph, EXPR_LESS, e->args[other], e->args[tie])
                         : expr_binary(graph, EXPR_LESS, e->args[tie], e->args[other]);
  return expr_select(graph, wins, d[other], d[tie]);
}

/* The derivative of e from d, those of its arguments. */
static const Expr *combine(Graph *graph, const Expr *e, const Expr *const *d) {
  switch (e->kind) {
  case EXPR_ADD: return add(graph, d[0], d[1]);
  case EXPR_NEG: return negate(graph, d[0]);
  case EXPR_DT: return expr_with_args(graph, e, d);
  case EXPR_VARIABLE: return d[0];
  case EXPR_MUL: return derive_product(graph, e, d);
  case EXPR_DIV: return derive_quotient(graph, e, d);
  case EXPR_POW: return derive_power(graph, e, d);
  case EXPR_ATAN2: return derive_angle(graph, e, d);
  case EXPR_MIN:
  case EXPR_MAX: return derive_extremum(graph, e, d);
  case EXPR_SELECT: return expr_select(graph, e->args[0], d[1], d[2]);
  default: return chain(graph, slope(graph, e), d[0]);
  }
}

/* ---- The passes ---- */

const Expr *expr_derive(Graph *graph, const Expr *e, ExprMap *memo, ExprRule *rule, void *context) {
  const Expr *result = expr_map_get(memo, e);
  if (result) return result;
  if (rule) result = rule(graph, e, context);
  if (!result) {
    const Expr *zero = expr_number(graph, 0);
    const Expr *d[EXPR_MAX_ARGS] = {zero, zero, zero};
    bool constant = true;
    for (int n = 0; n < e->num_args; n++) {
      d[n] = expr_derive(graph, e->args[n], memo, rule, context);
      constant &= d[n] == zero;
    }
    result = constant ? zero : combine(graph, e, d);
  }
  expr_map_put(memo, e, result);
  return result;
}

static const Expr *dx_rule(Graph *graph, const Expr *e, void *context) {
  const int axis = *(const int *)context;
  if (!(e->symbols & (SYMBOLS_OF_FIELDS | 1U << SYMBOL_COORDINATE))) return expr_number(graph, 0);
  if (e->kind != EXPR_SYMBOL) return NULL;
  if (e->symbol.kind == SYMBOL_COORDINATE) return expr_number(graph, e->symbol.component == axis);
  Symbol symbol = e->symbol;
  symbol.derivatives[axis]++;
  return expr_symbol(graph, symbol);
}

const Expr *expr_dx(Graph *graph, const Expr *e, int axis) {
  ExprMap memo = {.arena = graph_arena(graph)};
  return expr_derive(graph, e, &memo, dx_rule, &axis);
}

/* A variable keeps its label, and so stays itself, when it is restricted or its value replaced. */
static const Expr *diff_rule(Graph *graph, const Expr *e, void *context) {
  const Expr *by = *(const Expr **)context;
  if (e == by) return expr_number(graph, 1);
  if (by->kind == EXPR_VARIABLE) {
    if (!e->has_variable) return expr_number(graph, 0);
    return e->kind == EXPR_VARIABLE && e->args[1] == by->args[1] ? expr_number(graph, 1) : NULL;
  }
  const bool cannot_hold_it = e->id < by->id || (by->symbols & ~e->symbols);
  return cannot_hold_it ? expr_number(graph, 0) : NULL;
}

const Expr *expr_diff(Graph *graph, const Expr *e, const Expr *by) {
  ExprMap memo = {.arena = graph_arena(graph)};
  return expr_derive(graph, e, &memo, diff_rule, (void *)&by);
}

/* `proven` holds the nodes found linear; the first that is not ends the search. */
static bool is_linear(const Expr *e, unsigned kinds, ExprMap *proven) {
  if (!(e->symbols & kinds)) return expr_is(e, 0);
  if (e->kind == EXPR_SYMBOL || expr_map_get(proven, e)) return true;
  expr_map_put(proven, e, e);
  const Expr *a = e->args[0], *b = e->args[1];
  switch (e->kind) {
  case EXPR_NEG:
  case EXPR_DT:
  case EXPR_VARIABLE: return is_linear(a, kinds, proven);
  case EXPR_ADD: return is_linear(a, kinds, proven) && is_linear(b, kinds, proven);
  case EXPR_MUL:
  case EXPR_DIV:
    if (!(b->symbols & kinds)) return is_linear(a, kinds, proven);
    return e->kind == EXPR_MUL && !(a->symbols & kinds) && is_linear(b, kinds, proven);
  case EXPR_SELECT:
    return !(a->symbols & kinds) && is_linear(b, kinds, proven) &&
           is_linear(e->args[2], kinds, proven);
  default: return false;
  }
}

bool expr_is_linear(Graph *graph, const Expr *e, unsigned kinds) {
  ExprMap proven = {.arena = graph_arena(graph)};
  return is_linear(e, kinds, &proven);
}
