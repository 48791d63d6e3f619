#include "stages/separate.h"

#include "stages/time.h"
#include "symbolic/rewrite.h"

#include <math.h>

static const Products inseparable = {0};

/* Returns false if there is no room. */
static bool add_product(Graph *graph, Products *sum, Product product) {
  for (int n = 0; n < sum->count; n++)
    if (sum->list[n].amplitude == product.amplitude) {
      sum->list[n].shape = expr_add(graph, sum->list[n].shape, product.shape);
      return true;
    }
  if (sum->count == MAX_PRODUCTS) return false;
  sum->list[sum->count++] = product;
  return true;
}

static Products add(Graph *graph, Products a, Products b) {
  for (int n = 0; n < b.count; n++)
    if (!add_product(graph, &a, b.list[n])) return inseparable;
  return a;
}

/* Multiplies out a product, or a quotient. */
static Products distribute(Graph *graph, ExprKind kind, Products a, Products b) {
  Products result = {0};
  for (int i = 0; i < a.count; i++)
    for (int j = 0; j < b.count; j++) {
      const Expr *amplitude = expr_binary(graph, kind, a.list[i].amplitude, b.list[j].amplitude);
      const Expr *shape = expr_binary(graph, kind, a.list[i].shape, b.list[j].shape);
      if (!add_product(graph, &result, (Product){amplitude, shape})) return inseparable;
    }
  return result;
}

static Products single(const Expr *amplitude, const Expr *shape) {
  return (Products){1, {{amplitude, shape}}};
}

static Products combine(Graph *graph, const Expr *e, Products a, Products b) {
  const Expr *one = expr_number(graph, 1);
  if (!a.count || !b.count) return inseparable;
  switch (e->kind) {
  case EXPR_ADD: return add(graph, a, b);
  case EXPR_NEG: return distribute(graph, EXPR_MUL, a, single(one, expr_neg(graph, one)));
  case EXPR_MUL: return distribute(graph, EXPR_MUL, a, b);
  case EXPR_DIV: return b.count == 1 ? distribute(graph, EXPR_DIV, a, b) : inseparable;
  case EXPR_POW: {
    const Expr *n = e->args[1];
    const bool distributes =
        a.count == 1 && n->kind == EXPR_NUMBER && n->number == floor(n->number);
    return distributes ? distribute(graph, EXPR_POW, a, single(n, n)) : inseparable;
  }
  default: return inseparable;
  }
}

static Products separate(Graph *graph, const Expr *e, ExprMap *known) {
  const Expr *one = expr_number(graph, 1);
  if (!expr_has(e, SYMBOL_TIME)) return single(one, e);
  /* Constant factors go to the shape, so that amplitudes that differ only by them meet. */
  const bool scalar = !(e->symbols & ~(1U << SYMBOL_TIME | 1U << SYMBOL_SLOT));
  if (scalar && e->kind != EXPR_MUL && e->kind != EXPR_NEG) return single(e, one);
  const Products *found = expr_map_get(known, e);
  if (found) return *found;
  const Products first = separate(graph, e->args[0], known);
  Products *result = ARENA_NEW(known->arena, Products, 1);
  *result = combine(graph, e, first, e->num_args == 2 ? separate(graph, e->args[1], known) : first);
  expr_map_put(known, e, result);
  return *result;
}

Products separate_term(const Model *model, const Term *term) {
  if (term->differenced || time_variation(model, term->integrand) & ~IRK_VARIES_WITH_TIME)
    return inseparable;
  ExprMap known = {.arena = graph_arena(model->graph)};
  return separate(model->graph, term->integrand, &known);
}
