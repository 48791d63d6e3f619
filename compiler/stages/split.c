#include "stages/split.h"

#include "symbolic/rewrite.h"

typedef struct {
  Graph *graph;
  ExprMap known;
  /* Whether e may multiply both parts of a sum. */
  bool (*is_coefficient)(const Expr *e);
  /* What is taken of an e that is not looked into: NULL if nothing. */
  const Expr *(*take)(const Expr *e);
} Splitter;

/* A node's arguments, as bits. */
enum { FIRST = 1, SECOND = 2, THIRD = 4 };

static Split split(Splitter *splitter, const Expr *e);

/* Splits the arguments whose bits are set; e is linear in those. */
static Split split_arguments(Splitter *splitter, const Expr *e, unsigned which) {
  const Expr *taken[EXPR_MAX_ARGS] = {0}, *rest[EXPR_MAX_ARGS] = {0};
  for (int n = 0; n < e->num_args; n++) {
    const Split parts =
        which >> n & 1U ? split(splitter, e->args[n]) : (Split){e->args[n], e->args[n]};
    taken[n] = parts.taken;
    rest[n] = parts.rest;
  }
  const Expr *first = expr_with_args(splitter->graph, e, taken);
  return (Split){first, expr_with_args(splitter->graph, e, rest)};
}

static unsigned linear_arguments(const Splitter *splitter, const Expr *e) {
  switch (e->kind) {
  case EXPR_NEG: return FIRST;
  case EXPR_ADD: return FIRST | SECOND;
  case EXPR_DIV: return splitter->is_coefficient(e->args[1]) ? FIRST : 0;
  case EXPR_SELECT: return splitter->is_coefficient(e->args[0]) ? SECOND | THIRD : 0;
  case EXPR_MUL:
    if (splitter->is_coefficient(e->args[1])) return FIRST;
    return splitter->is_coefficient(e->args[0]) ? SECOND : 0;
  default: return 0;
  }
}

static Split split(Splitter *splitter, const Expr *e) {
  const Split *known = expr_map_get(&splitter->known, e);
  if (known) return *known;
  const Expr *zero = expr_number(splitter->graph, 0), *taken = splitter->take(e);
  const unsigned which = splitter->is_coefficient(e) ? 0 : linear_arguments(splitter, e);
  Split *parts = ARENA_NEW(splitter->known.arena, Split, 1);
  if (taken)
    *parts = (Split){taken, zero};
  else
    *parts = which ? split_arguments(splitter, e, which) : (Split){zero, e};
  expr_map_put(&splitter->known, e, parts);
  return *parts;
}

static bool is_data(const Expr *e) { return !(e->symbols & SYMBOLS_OF_UNKNOWN); }

static const Expr *take_data(const Expr *e) { return is_data(e) ? e : NULL; }

Split split_source(Graph *graph, const Expr *e) {
  Splitter splitter = {graph, {.arena = graph_arena(graph)}, is_data, take_data};
  return split(&splitter, e);
}

static bool is_steady(const Expr *e) { return is_data(e) && !expr_has(e, SYMBOL_TIME); }

static const Expr *take_conserved(const Expr *e) {
  return e->kind == EXPR_DT && !is_data(e) ? e->args[0] : NULL;
}

Split split_conserved(Graph *graph, const Expr *e) {
  Splitter splitter = {graph, {.arena = graph_arena(graph)}, is_steady, take_conserved};
  return split(&splitter, e);
}
