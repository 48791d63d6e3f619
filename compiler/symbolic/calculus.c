#include "symbolic/calculus.h"

#include "symbolic/algebra.h"
#include "symbolic/derivative.h"

/* ---- In space ---- */

const Tensor *tensor_dx(Algebra *algebra, const Tensor *a, int axis) {
  Tensor *derivative = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++) {
    algebra->count(algebra->owner, 1);
    derivative->entries[n] = expr_dx(algebra->graph, a->entries[n], axis);
  }
  return derivative;
}

const Tensor *tensor_nabla_grad(Algebra *algebra, const Tensor *a) {
  const Tensor *derivatives[3];
  for (int axis = 0; axis < algebra->dim; axis++) derivatives[axis] = tensor_dx(algebra, a, axis);
  return tensor_stack(algebra, algebra->dim, derivatives);
}

const Tensor *tensor_grad(Algebra *algebra, const Tensor *a) {
  const int dim = algebra->dim;
  Tensor *gradient = tensor_create(algebra, shape_join(algebra, a->shape, shape_of_vector(dim)));
  for (int axis = 0; axis < dim; axis++) {
    const Tensor *derivative = tensor_dx(algebra, a, axis);
    for (int n = 0; n < a->size; n++) gradient->entries[n * dim + axis] = derivative->entries[n];
  }
  return gradient;
}

static const Tensor *divergence(Algebra *algebra, const Tensor *a, int tensor_axis) {
  if (!a->shape.rank || a->shape.extents[tensor_axis] != algebra->dim)
    algebra_refuse(algebra,
                   "a divergence on this mesh needs an axis of shape (%d,), but this has shape %s",
                   algebra->dim, shape_text(algebra, a->shape));
  const Tensor *sum = tensor_create(algebra, shape_without(a->shape, tensor_axis));
  for (int axis = 0; axis < algebra->dim; axis++) {
    const Tensor *part = tensor_pick(algebra, a, tensor_axis, axis);
    sum = tensor_add(algebra, sum, tensor_dx(algebra, part, axis));
  }
  return sum;
}

const Tensor *tensor_div(Algebra *algebra, const Tensor *a) {
  return divergence(algebra, a, a->shape.rank - 1);
}

const Tensor *tensor_nabla_div(Algebra *algebra, const Tensor *a) {
  return divergence(algebra, a, 0);
}

/* d a_j / d x_i - d a_i / d x_j */
static const Expr *rotation(Graph *graph, const Tensor *a, int i, int j) {
  const Expr *first = expr_dx(graph, a->entries[j], i);
  return expr_sub(graph, first, expr_dx(graph, a->entries[i], j));
}

const Tensor *tensor_curl(Algebra *algebra, const Tensor *a) {
  const int dim = algebra->dim;
  if (dim == 2 && !a->shape.rank)
    return tensor_scale(algebra, -1, tensor_perp(algebra, tensor_grad(algebra, a)));
  const bool is_vector = a->shape.rank == 1 && dim > 1;
  if (is_vector && dim == 2 && a->size == 2)
    return tensor_scalar(algebra, rotation(algebra->graph, a, 0, 1));
  if (!is_vector || a->size != 3)
    algebra_refuse(algebra, "curl is not defined for shape %s in dimension %d",
                   shape_text(algebra, a->shape), dim);
  /* On a plane mesh nothing varies along z. */
  Tensor *curl = tensor_create(algebra, a->shape);
  if (dim == 2) {
    const Tensor *planar = tensor_curl(algebra, tensor_scalar(algebra, a->entries[2]));
    for (int i = 0; i < 2; i++) curl->entries[i] = planar->entries[i];
  }
  for (int i = dim == 2 ? 2 : 0; i < 3; i++)
    curl->entries[i] = rotation(algebra->graph, a, (i + 1) % 3, (i + 2) % 3);
  return curl;
}

/* ---- In time ---- */

static const Expr *time_derivative(Graph *graph, const Expr *e) {
  const bool may_vary = expr_has(e, SYMBOL_SLOT) || expr_has(e, SYMBOL_FUNCTION);
  return may_vary ? expr_unary(graph, EXPR_DT, e) : expr_number(graph, 0);
}

/* Dt (sum of f_k v_k) = sum of (Dt f_k) v_k */
static const Expr *tested_time_derivative(Algebra *algebra, const Expr *e) {
  Graph *graph = algebra->graph;
  if (!expr_has(e, SYMBOL_FUNCTION))
    algebra_refuse(algebra, "Dt needs an unknown or known data, but this is a test function");
  if (!expr_is_linear(graph, e, 1U << SYMBOL_TEST))
    algebra_refuse(algebra, "what stands under this Dt is not linear in the test function");
  const ExprList tests = expr_symbols(graph, e, 1U << SYMBOL_TEST);
  const Expr *sum = expr_number(graph, 0);
  for (int k = 0; k < tests.count; k++) {
    algebra->count(algebra->owner, 1);
    const Expr *rate = time_derivative(graph, expr_diff(graph, e, tests.items[k]));
    sum = expr_add(graph, sum, expr_mul(graph, rate, tests.items[k]));
  }
  return sum;
}

const Tensor *tensor_dt(Algebra *algebra, const Tensor *a) {
  Tensor *rate = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++) {
    const Expr *e = a->entries[n];
    rate->entries[n] = expr_has(e, SYMBOL_TEST) ? tested_time_derivative(algebra, e)
                                                : time_derivative(algebra->graph, e);
  }
  return rate;
}

/* ---- By variables ---- */

const Tensor *tensor_variable(Algebra *algebra, const Tensor *a) {
  Tensor *variable = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++)
    variable->entries[n] = expr_variable(algebra->graph, a->entries[n]);
  return variable;
}

const Tensor *tensor_diff(Algebra *algebra, const Tensor *a, const Tensor *b) {
  Graph *graph = algebra->graph;
  Tensor *derivative = tensor_create(algebra, shape_join(algebra, a->shape, b->shape));
  for (int n = 0; n < derivative->size; n++) {
    const Expr *e = a->entries[n / b->size], *by = b->entries[n % b->size];
    if (by->kind != EXPR_VARIABLE && by->kind != EXPR_SYMBOL)
      algebra_refuse(algebra, "diff needs a variable(...), a Constant, a Function or a coordinate "
                              "to differentiate by");
    algebra->count(algebra->owner, 1);
    const bool is_spatial = by->kind == EXPR_SYMBOL && by->symbol.kind == SYMBOL_COORDINATE;
    derivative->entries[n] =
        is_spatial ? expr_dx(graph, e, by->symbol.component) : expr_diff(graph, e, by);
  }
  return derivative;
}

/* ---- By fields ---- */

void tensor_pair(Algebra *algebra, ExprMap *pairs, const Tensor *symbols, const Tensor *images) {
  tensor_match(algebra, "putting one expression for another", symbols, images);
  for (int n = 0; n < symbols->size; n++) {
    const Expr *e = symbols->entries[n];
    if (e->kind != EXPR_SYMBOL || e->symbol.side || symbol_order(&e->symbol))
      algebra_refuse(algebra,
                     "this needs a Function or a Constant itself, not an expression of it");
    expr_map_put(pairs, e, images->entries[n]);
  }
}

/* A symbol's image, differentiated and restricted as the symbol is. */
static const Expr *image_rule(Graph *graph, const Expr *e, void *context) {
  if (e->kind != EXPR_SYMBOL) return NULL;
  const Symbol *symbol = &e->symbol;
  const Symbol bare = {.kind = symbol->kind,
                       .index = symbol->index,
                       .field = symbol->field,
                       .component = symbol->component};
  const Expr *image = expr_map_get(context, expr_symbol(graph, bare));
  if (!image) return NULL;
  for (int axis = 0; axis < 3; axis++)
    for (int n = 0; n < symbol->derivatives[axis]; n++) image = expr_dx(graph, image, axis);
  return symbol->side ? expr_restrict(graph, image, symbol->side) : image;
}

const Expr *expr_gateaux(Graph *graph, const Expr *e, const ExprMap *pairs) {
  ExprMap memo = {.arena = graph_arena(graph)};
  return expr_derive(graph, e, &memo, image_rule, (void *)pairs);
}

const Expr *expr_substitute_fields(Graph *graph, const Expr *e, const ExprMap *pairs) {
  return expr_apply(graph, e, image_rule, (void *)pairs);
}
