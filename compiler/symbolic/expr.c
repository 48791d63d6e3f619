/* Nodes are kept in a normal form that lets equal products meet in the table: a sign stands
 * outermost, a number first, and commuting arguments in the order of their ids. */
#include "symbolic/expr.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

struct Graph {
  Arena *arena;
  const Expr **table; /* open addressing; at most half full */
  size_t capacity;
  int num_nodes, num_labels;
  bool overflowed;
  const Expr *zero;
};

/* ---- Interning ---- */

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 32;
}

enum { KEY_WORDS = 5 };

/* The words that tell a node from all others. */
static void make_key(const Expr *e, uint64_t key[KEY_WORDS]) {
  memset(key, 0, KEY_WORDS * sizeof *key);
  key[0] = e->kind;
  for (int n = 0; n < e->num_args; n++) key[1 + n] = (uint64_t)e->args[n]->id;
  if (e->kind == EXPR_NUMBER) memcpy(&key[1], &e->number, sizeof e->number);
  if (e->kind != EXPR_SYMBOL) return;
  const Symbol *s = &e->symbol;
  key[1] = (uint64_t)s->index << 32 | s->kind << 8 | s->side << 1 | s->reference;
  key[2] = (uint64_t)s->field << 32 | (uint32_t)s->component;
  key[3] = (uint64_t)s->derivatives[0] << 32 | (uint32_t)s->derivatives[1];
  key[4] = (uint64_t)s->derivatives[2];
}

static const Expr **find_place(const Graph *graph, const Expr *e) {
  uint64_t key[KEY_WORDS], other[KEY_WORDS], hash = 0;
  make_key(e, key);
  for (int n = 0; n < KEY_WORDS; n++) hash = mix(hash, key[n]);
  for (;; hash++) {
    const Expr **place = &graph->table[hash & (graph->capacity - 1)];
    if (!*place) return place;
    make_key(*place, other);
    if (memcmp(key, other, sizeof key) == 0) return place;
  }
}

static void grow_table(Graph *graph) {
  const Expr **old = graph->table;
  const size_t old_capacity = graph->capacity;
  graph->capacity = old_capacity ? 4 * old_capacity : 1024;
  graph->table = ARENA_NEW(graph->arena, const Expr *, graph->capacity);
  for (size_t n = 0; n < old_capacity; n++)
    if (old[n]) *find_place(graph, old[n]) = old[n];
}

static const Expr *intern(Graph *graph, Expr node) {
  const Expr **place = find_place(graph, &node);
  if (*place) return *place;
  node.symbols = node.kind == EXPR_SYMBOL ? 1U << node.symbol.kind : 0;
  node.has_dt = node.kind == EXPR_DT;
  node.has_variable = node.kind == EXPR_VARIABLE;
  for (int n = 0; n < node.num_args; n++) {
    const Expr *arg = node.args[n];
    node.symbols |= arg->symbols;
    node.has_dt |= arg->has_dt;
    node.has_variable |= arg->has_variable;
    if (node.depth <= arg->depth) node.depth = arg->depth + 1;
  }
  if (graph->num_nodes >= EXPR_MAX_NODES || node.depth > EXPR_MAX_DEPTH) {
    graph->overflowed = true;
    return graph->zero;
  }
  node.id = graph->num_nodes++;
  Expr *stored = ARENA_NEW(graph->arena, Expr, 1);
  *stored = node;
  *place = stored;
  if (2 * (size_t)graph->num_nodes > graph->capacity) grow_table(graph);
  return stored;
}

static const Expr *node1(Graph *graph, ExprKind kind, const Expr *a) {
  return intern(graph, (Expr){.kind = kind, .num_args = 1, .args = {a}});
}

static const Expr *node2(Graph *graph, ExprKind kind, const Expr *a, const Expr *b) {
  return intern(graph, (Expr){.kind = kind, .num_args = 2, .args = {a, b}});
}

static bool is_number(const Expr *e) { return e->kind == EXPR_NUMBER; }

static const Expr *commuting(Graph *graph, ExprKind kind, const Expr *a, const Expr *b) {
  const bool swap = is_number(b) || (!is_number(a) && b->id < a->id);
  return swap ? node2(graph, kind, b, a) : node2(graph, kind, a, b);
}

Graph *graph_create(Arena *arena) {
  Graph *graph = ARENA_NEW(arena, Graph, 1);
  graph->arena = arena;
  grow_table(graph);
  graph->zero = expr_number(graph, 0);
  return graph;
}

Arena *graph_arena(const Graph *graph) { return graph->arena; }

bool graph_overflowed(const Graph *graph) { return graph->overflowed; }

/* ---- Arithmetic ---- */

const Expr *expr_number(Graph *graph, double number) {
  return intern(graph, (Expr){.kind = EXPR_NUMBER, .number = number == 0 ? 0 : number});
}

const Expr *expr_symbol(Graph *graph, Symbol symbol) {
  return intern(graph, (Expr){.kind = EXPR_SYMBOL, .symbol = symbol});
}

/* Writes e as *factor times the result, which is NULL if e is a number. */
static const Expr *take_factor(const Expr *e, double *factor) {
  *factor = 1;
  if (e->kind == EXPR_NEG) {
    *factor = -1;
    e = e->args[0];
  }
  if (is_number(e)) {
    *factor *= e->number;
    return NULL;
  }
  if (e->kind != EXPR_MUL || !is_number(e->args[0])) return e;
  *factor *= e->args[0]->number;
  return e->args[1];
}

const Expr *expr_scale(Graph *graph, double factor, const Expr *a) {
  if (factor == 0 || expr_is(a, 0)) return graph->zero;
  double own;
  const Expr *rest = take_factor(a, &own);
  factor *= own;
  if (!rest || factor == 0) return expr_number(graph, factor);
  if (fabs(factor) != 1) rest = node2(graph, EXPR_MUL, expr_number(graph, fabs(factor)), rest);
  return factor < 0 && !expr_is(rest, 0) ? node1(graph, EXPR_NEG, rest) : rest;
}

const Expr *expr_neg(Graph *graph, const Expr *a) { return expr_scale(graph, -1, a); }

const Expr *expr_add(Graph *graph, const Expr *a, const Expr *b) {
  if (expr_is(a, 0)) return b;
  if (expr_is(b, 0)) return a;
  double fa, fb;
  const Expr *ra = take_factor(a, &fa), *rb = take_factor(b, &fb);
  if (ra == rb) return ra ? expr_scale(graph, fa + fb, ra) : expr_number(graph, fa + fb);
  if (a->kind == EXPR_NEG && b->kind == EXPR_NEG)
    return expr_neg(graph, commuting(graph, EXPR_ADD, a->args[0], b->args[0]));
  return commuting(graph, EXPR_ADD, a, b);
}

const Expr *expr_sub(Graph *graph, const Expr *a, const Expr *b) {
  return expr_add(graph, a, expr_neg(graph, b));
}

const Expr *expr_mul(Graph *graph, const Expr *a, const Expr *b) {
  if (is_number(a)) return expr_scale(graph, a->number, b);
  if (is_number(b)) return expr_scale(graph, b->number, a);
  double fa, fb;
  const Expr *ra = take_factor(a, &fa), *rb = take_factor(b, &fb);
  return expr_scale(graph, fa * fb, commuting(graph, EXPR_MUL, ra, rb));
}

const Expr *expr_mul_as_written(Graph *graph, const Expr *a, const Expr *b) {
  if (is_number(a) || is_number(b)) return expr_mul(graph, a, b);
  if (a->kind == EXPR_NEG) return expr_neg(graph, expr_mul_as_written(graph, a->args[0], b));
  if (b->kind == EXPR_NEG) return expr_neg(graph, expr_mul_as_written(graph, a, b->args[0]));
  return commuting(graph, EXPR_MUL, a, b);
}

/* A quotient stays one: 49 * (1 / 49) is not 1, and may be a mesh's size. */
const Expr *expr_div(Graph *graph, const Expr *a, const Expr *b) {
  if (is_number(a) && is_number(b)) return expr_number(graph, a->number / b->number);
  if (expr_is(a, 0) || expr_is(b, 1)) return a;
  if (a->kind == EXPR_NEG) return expr_neg(graph, expr_div(graph, a->args[0], b));
  if (b->kind == EXPR_NEG) return expr_neg(graph, expr_div(graph, a, b->args[0]));
  return node2(graph, EXPR_DIV, a, b);
}

const Expr *expr_pow(Graph *graph, const Expr *a, const Expr *b) {
  if (is_number(a) && is_number(b)) return expr_number(graph, pow(a->number, b->number));
  if (expr_is(b, 0)) return expr_number(graph, 1);
  if (expr_is(b, 1)) return a;
  if (expr_is(b, 0.5)) return expr_unary(graph, EXPR_SQRT, a);
  return node2(graph, EXPR_POW, a, b);
}

const Expr *expr_select(Graph *graph, const Expr *condition, const Expr *yes, const Expr *no) {
  if (is_number(condition)) return condition->number != 0 ? yes : no;
  if (yes == no) return yes;
  return intern(graph, (Expr){.kind = EXPR_SELECT, .num_args = 3, .args = {condition, yes, no}});
}

/* ---- Functions ---- */

static double sign(double x) { return x > 0 ? 1 : x < 0 ? -1 : x; }

static double (*const unary_functions[])(double) = {
    [EXPR_SQRT] = sqrt,   [EXPR_EXP] = exp,     [EXPR_LN] = log,      [EXPR_SIN] = sin,
    [EXPR_COS] = cos,     [EXPR_TAN] = tan,     [EXPR_ASIN] = asin,   [EXPR_ACOS] = acos,
    [EXPR_ATAN] = atan,   [EXPR_SINH] = sinh,   [EXPR_COSH] = cosh,   [EXPR_TANH] = tanh,
    [EXPR_ASINH] = asinh, [EXPR_ACOSH] = acosh, [EXPR_ATANH] = atanh, [EXPR_ERF] = erf,
    [EXPR_ABS] = fabs,    [EXPR_SIGN] = sign,
};

const Expr *expr_unary(Graph *graph, ExprKind kind, const Expr *a) {
  if (kind == EXPR_NEG) return expr_neg(graph, a);
  if (!is_number(a)) return node1(graph, kind, a);
  return expr_number(graph, kind == EXPR_DT ? 0 : unary_functions[kind](a->number));
}

static double fold_binary(ExprKind kind, double a, double b) {
  switch (kind) {
  case EXPR_ATAN2: return atan2(a, b);
  case EXPR_MIN: return fmin(a, b);
  case EXPR_MAX: return fmax(a, b);
  case EXPR_LESS: return a < b;
  case EXPR_LESS_EQUAL: return a <= b;
  default: return a == b;
  }
}

const Expr *expr_binary(Graph *graph, ExprKind kind, const Expr *a, const Expr *b) {
  switch (kind) {
  case EXPR_ADD: return expr_add(graph, a, b);
  case EXPR_MUL: return expr_mul(graph, a, b);
  case EXPR_DIV: return expr_div(graph, a, b);
  case EXPR_POW: return expr_pow(graph, a, b);
  case EXPR_VARIABLE: return node2(graph, kind, a, b);
  default: break;
  }
  if (!is_number(a) || !is_number(b)) return node2(graph, kind, a, b);
  return expr_number(graph, fold_binary(kind, a->number, b->number));
}

const Expr *expr_variable(Graph *graph, const Expr *a) {
  return node2(graph, EXPR_VARIABLE, a, expr_number(graph, ++graph->num_labels));
}

const Expr *expr_with_args(Graph *graph, const Expr *e, const Expr *const *args) {
  bool same = true;
  for (int n = 0; n < e->num_args; n++) same &= args[n] == e->args[n];
  if (same) return e;
  if (e->num_args == 1) return expr_unary(graph, e->kind, args[0]);
  if (e->num_args == 2) return expr_binary(graph, e->kind, args[0], args[1]);
  return expr_select(graph, args[0], args[1], args[2]);
}
