#include "emit/formula.h"

/* How tightly an expression binds. */
typedef enum { BINDS_SUM, BINDS_PRODUCT, BINDS_SIGN, BINDS_ATOM } Binding;

typedef struct {
  const char *text;
  Binding binding;
} Formula;

/* With no function for lanes, libm serves each lane. */
static const struct {
  const char *scalar, *lanes;
  bool single;
} functions[] = {
    [EXPR_POW] = {"pow", NULL, false},
    [EXPR_SQRT] = {"sqrt", "irk_sqrt", true},
    [EXPR_EXP] = {"exp", "irk_exp", false},
    [EXPR_LN] = {"log", "irk_log", false},
    [EXPR_SIN] = {"sin", "irk_sin", false},
    [EXPR_COS] = {"cos", "irk_cos", false},
    [EXPR_TAN] = {"tan", NULL, false},
    [EXPR_ASIN] = {"asin", NULL, false},
    [EXPR_ACOS] = {"acos", NULL, false},
    [EXPR_ATAN] = {"atan", NULL, false},
    [EXPR_SINH] = {"sinh", NULL, false},
    [EXPR_COSH] = {"cosh", NULL, false},
    [EXPR_TANH] = {"tanh", NULL, false},
    [EXPR_ASINH] = {"asinh", NULL, false},
    [EXPR_ACOSH] = {"acosh", NULL, false},
    [EXPR_ATANH] = {"atanh", NULL, false},
    [EXPR_ERF] = {"erf", NULL, false},
    [EXPR_ABS] = {"fabs", "irk_abs", true},
    [EXPR_SIGN] = {"irk_scalar_sign", "irk_sign", true},
    [EXPR_ATAN2] = {"atan2", NULL, false},
    [EXPR_MIN] = {"fmin", "irk_min", true},
    [EXPR_MAX] = {"fmax", "irk_max", true},
    [EXPR_LESS] = {"irk_scalar_less", "irk_less", true},
    [EXPR_LESS_EQUAL] = {"irk_scalar_less_equal", "irk_less_equal", true},
    [EXPR_EQUAL] = {"irk_scalar_equal", "irk_equal", true},
    [EXPR_SELECT] = {"irk_scalar_select", "irk_select", true},
};

bool formula_has_single_precision(ExprKind kind) {
  return !functions[kind].scalar || functions[kind].single;
}

static bool has_lanes(const Formulas *f, const Expr *e) {
  return schedule_step(f->schedule, e)->place & PLACE_CELL;
}

const char *formula_type(const Formulas *f, const Step *step) {
  return step->place & PLACE_CELL ? f->precision->lanes : "double";
}

const char *formula_variable(const Formulas *f, const Step *step) {
  return arena_printf(f->arena, "t%d", step->variable);
}

const char *formula_index(const Formulas *f, unsigned scope) {
  const unsigned axes = scope & PLACE_POINT;
  const int n = f->points_per_axis;
  if (!axes) return "stage";
  if (axes == (f->scope & PLACE_POINT)) return "q";
  if (axes == PLACE_AXIS) return arena_printf(f->arena, "q %% %d", n);
  if (axes == PLACE_AXIS << 1) return arena_printf(f->arena, "q / %d %% %d", n, n);
  return arena_printf(f->arena, "q / %d", n * n);
}

static const char *access(const Formulas *f, const Step *step) {
  const char *name = formula_variable(f, step);
  if (!step_is_stored(step)) return name;
  return arena_printf(f->arena, "%s[%s]", name, formula_index(f, step->scope));
}

static const char *at_least(const Formulas *f, Formula formula, Binding binding) {
  return formula.binding >= binding ? formula.text : arena_printf(f->arena, "(%s)", formula.text);
}

static Formula literal(const Formulas *f, double number, bool among_lanes) {
  const char *text =
      among_lanes ? f->precision->literal(f->arena, number) : c_double(f->arena, number);
  return (Formula){text, *text == '-' ? BINDS_SIGN : BINDS_ATOM};
}

static Formula compute(const Formulas *f, const Expr *e);

static Formula value(const Formulas *f, const Expr *e, bool among_lanes) {
  if (e->kind == EXPR_NUMBER) return literal(f, e->number, among_lanes);
  const Step *step = schedule_step(f->schedule, e);
  Formula formula = {NULL, BINDS_ATOM};
  if (e->kind == EXPR_SYMBOL)
    formula.text = f->symbol(f, e);
  else if (step->variable >= 0)
    formula.text = access(f, step);
  else
    formula = compute(f, e);
  if (!among_lanes || has_lanes(f, e) || !*f->precision->cast) return formula;
  const char *operand = at_least(f, formula, BINDS_ATOM);
  return (Formula){arena_printf(f->arena, "%s%s", f->precision->cast, operand), BINDS_SIGN};
}

/* The right operand keeps its parentheses, as rounding depends on the order. */
static Formula infix(const Formulas *f, Formula a, char sign, Formula b) {
  const Binding binding = sign == '+' || sign == '-' ? BINDS_SUM : BINDS_PRODUCT;
  const char *left = at_least(f, a, binding), *right = at_least(f, b, binding + 1);
  return (Formula){arena_printf(f->arena, "%s %c %s", left, sign, right), binding};
}

static bool is_negative(const Expr *e) {
  return e->kind == EXPR_NEG || (e->kind == EXPR_NUMBER && e->number < 0);
}

static Formula sum(const Formulas *f, const Expr *a, const Expr *b, bool lanes) {
  if (!is_negative(b) && is_negative(a)) return sum(f, b, a, lanes);
  const Formula first = value(f, a, lanes);
  if (!is_negative(b)) return infix(f, first, '+', value(f, b, lanes));
  if (b->kind == EXPR_NUMBER) return infix(f, first, '-', literal(f, -b->number, lanes));
  return infix(f, first, '-', value(f, b->args[0], lanes));
}

static Formula call(const Formulas *f, const Expr *e, bool lanes) {
  Text text = {.arena = f->arena};
  const char *scalar = functions[e->kind].scalar, *vector = functions[e->kind].lanes;
  if (!lanes)
    text_printf(&text, "%s(", scalar);
  else if (vector)
    text_printf(&text, "%s%s(", vector, f->precision->suffix);
  else
    text_printf(&text, "%s(%s, ", e->num_args == 1 ? "irk_each" : "irk_each_pair", scalar);
  for (int n = 0; n < e->num_args; n++)
    text_printf(&text, "%s%s", lanes ? formula_lanes(f, e->args[n]) : formula_value(f, e->args[n]),
                n + 1 < e->num_args ? ", " : ")");
  return (Formula){text_string(&text), BINDS_ATOM};
}

static Formula compute(const Formulas *f, const Expr *e) {
  const bool lanes = has_lanes(f, e);
  if (e->kind == EXPR_ADD) return sum(f, e->args[0], e->args[1], lanes);
  if (functions[e->kind].scalar) return call(f, e, lanes);
  const Formula first = value(f, e->args[0], lanes);
  if (e->kind == EXPR_NEG)
    return (Formula){arena_printf(f->arena, "-%s", at_least(f, first, BINDS_ATOM)), BINDS_SIGN};
  return infix(f, first, e->kind == EXPR_MUL ? '*' : '/', value(f, e->args[1], lanes));
}

const char *formula_value(const Formulas *f, const Expr *e) { return value(f, e, false).text; }

const char *formula_lanes(const Formulas *f, const Expr *e) {
  const char *text = value(f, e, true).text;
  if (has_lanes(f, e)) return text;
  return arena_printf(f->arena, "irk_splat%s(%s)", f->precision->suffix, text);
}

void formula_write_step(const Formulas *f, Writer *w, const Step *step) {
  const char *formula = compute(f, step->node).text;
  if (step_is_stored(step))
    write_line(w, "%s = %s;", access(f, step), formula);
  else
    write_line(w, "const %s %s = %s;", formula_type(f, step), access(f, step), formula);
}
