#include "kernel/tidy.h"

#include <math.h>

enum { LARGEST_EXPANDED_POWER = 32, MAX_FACTORS = 16 };

typedef struct {
  Graph *graph;
  Places *places;
  ExprMap image, shared;
} Tidier;

/* ---- Powers and quotients ---- */

static const Expr *reciprocal(Graph *graph, const Expr *e) {
  return expr_div(graph, expr_number(graph, 1), e);
}

/* base^(halves / 2), by squaring. */
static const Expr *expand_power(Graph *graph, const Expr *base, int halves) {
  if (halves < 0) return reciprocal(graph, expand_power(graph, base, -halves));
  const Expr *product = halves % 2 ? expr_unary(graph, EXPR_SQRT, base) : expr_number(graph, 1);
  for (int n = halves / 2; n > 0; n /= 2) {
    if (n % 2) product = expr_mul(graph, product, base);
    base = expr_mul(graph, base, base);
  }
  return product;
}

static bool is_small_power(const Expr *e) {
  if (e->kind != EXPR_POW || e->args[1]->kind != EXPR_NUMBER) return false;
  const double exponent = e->args[1]->number;
  return fabs(exponent) <= LARGEST_EXPANDED_POWER && 2 * exponent == floor(2 * exponent);
}

static const Expr *lower_rule(Graph *graph, const Expr *e, void *context) {
  Tidier *tidier = context;
  const bool hoistable =
      e->kind == EXPR_DIV && place_of(tidier->places, e->args[1]) != place_of(tidier->places, e);
  if (!hoistable && !is_small_power(e)) return NULL;
  const Expr *a = expr_rewrite(graph, e->args[0], &tidier->image, lower_rule, tidier);
  const Expr *b = expr_rewrite(graph, e->args[1], &tidier->image, lower_rule, tidier);
  if (!hoistable) return expand_power(graph, a, (int)(2 * b->number));
  return expr_mul(graph, a, reciprocal(graph, b));
}

/* ---- Products ---- */

static void note_use(Tidier *tidier, ExprMap *used, const Expr *e) {
  expr_map_put(expr_map_get(used, e) ? &tidier->shared : used, e, e);
}

static void find_shared(Tidier *tidier, ExprList roots) {
  const ExprList nodes = expr_nodes(tidier->graph, roots.count, roots.items);
  ExprMap used = {.arena = graph_arena(tidier->graph)};
  for (int n = 0; n < roots.count; n++) note_use(tidier, &used, roots.items[n]);
  for (int n = 0; n < nodes.count; n++)
    for (int a = 0; a < nodes.items[n]->num_args; a++)
      note_use(tidier, &used, nodes.items[n]->args[a]);
}

typedef struct {
  int count;
  const Expr *list[MAX_FACTORS]; /* by rising place */
} Factors;

static const Expr *regroup_rule(Graph *graph, const Expr *e, void *context);

static void insert_factor(Tidier *tidier, Factors *factors, const Expr *e) {
  e = expr_rewrite(tidier->graph, e, &tidier->image, regroup_rule, tidier);
  const unsigned place = place_of(tidier->places, e);
  int n = factors->count++;
  for (; n > 0 && place_of(tidier->places, factors->list[n - 1]) > place; n--)
    factors->list[n] = factors->list[n - 1];
  factors->list[n] = e;
}

/* A product that others use too stays whole. `room` is how many factors e may still yield. */
static void collect_factors(Tidier *tidier, Factors *factors, const Expr *e, int room) {
  for (int n = 0; n < 2; n++) {
    const Expr *arg = e->args[n];
    const int before = factors->count, share = n == 0 ? room - 1 : room;
    if (arg->kind == EXPR_MUL && share > 1 && !expr_map_get(&tidier->shared, arg))
      collect_factors(tidier, factors, arg, share);
    else
      insert_factor(tidier, factors, arg);
    room -= factors->count - before;
  }
}

/* expr_mul would lift a number out of the inner product, into the inner loop. */
static const Expr *regroup_rule(Graph *graph, const Expr *e, void *context) {
  if (e->kind != EXPR_MUL) return NULL;
  Factors factors = {0};
  collect_factors(context, &factors, e, MAX_FACTORS);
  const Expr *product = factors.list[0];
  for (int n = 1; n < factors.count; n++)
    product = expr_mul_as_written(graph, product, factors.list[n]);
  return product;
}

static void rewrite_roots(Tidier *tidier, ExprList roots, ExprRule *rule) {
  tidier->image = (ExprMap){.arena = graph_arena(tidier->graph)};
  for (int n = 0; n < roots.count; n++)
    roots.items[n] = expr_rewrite(tidier->graph, roots.items[n], &tidier->image, rule, tidier);
}

void tidy(Graph *graph, Places *places, ExprList roots) {
  Tidier tidier = {.graph = graph, .places = places, .shared.arena = graph_arena(graph)};
  rewrite_roots(&tidier, roots, lower_rule);
  find_shared(&tidier, roots);
  rewrite_roots(&tidier, roots, regroup_rule);
}
