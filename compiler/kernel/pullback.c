#include "kernel/pullback.h"

#include "kernel/measure.h"
#include "model/queries.h"
#include "symbolic/derivative.h"

Pullback *pullback_create(const Model *model) {
  Arena *arena = graph_arena(model->graph);
  const Element *element = element_for_geometry(arena, model->mesh.cell, model->mesh.geometry);
  Pullback *p = ARENA_NEW(arena, Pullback, 1);
  p->model = model;
  p->sides[0] = geometry_create(model->graph, &model->mesh, element, SIDE_NONE);
  p->sides[1] = geometry_create(model->graph, &model->mesh, element, SIDE_MINUS);
  p->image = p->slopes[0] = p->slopes[1] = p->slopes[2] = (ExprMap){.arena = arena};
  return p;
}

const Element *pullback_element(const Pullback *p, const Symbol *symbol) {
  if (symbol->kind == SYMBOL_COORDINATE) return p->sides[0].element;
  return symbol_field(p->model, symbol)->element;
}

/* The degree that is left of a reference symbol along an axis; below zero, it vanishes. */
static int degree_left(const Pullback *p, const Symbol *symbol, int axis) {
  const int taken = p->sides[0].cell->simplex ? symbol_order(symbol) : symbol->derivatives[axis];
  return pullback_element(p, symbol)->data.span_degree - taken;
}

bool pullback_is_constant(const Pullback *p, const Symbol *symbol) {
  if (p->sides[0].cell->simplex) return degree_left(p, symbol, 0) == 0;
  return pullback_element(p, symbol)->data.span_degree == 0;
}

typedef struct {
  const Pullback *pullback;
  int axis;
} Direction;

static const Expr *slope_rule(Graph *graph, const Expr *e, void *context) {
  const Direction *along = context;
  if (e->kind != EXPR_SYMBOL) return NULL;
  Symbol symbol = e->symbol;
  if (symbol.kind == SYMBOL_POINT_INPUT) return expr_number(graph, symbol.component == along->axis);
  if (!symbol.reference || degree_left(along->pullback, &symbol, along->axis) == 0)
    return expr_number(graph, 0);
  symbol.derivatives[along->axis]++;
  return expr_symbol(graph, symbol);
}

const Expr *pullback_slope(Pullback *p, const Expr *e, int axis) {
  Direction along = {p, axis};
  return expr_derive(p->model->graph, e, &p->slopes[axis], slope_rule, &along);
}

/* The weight of reference component j in physical component i. */
static const Expr *piola(Graph *graph, const Metric *metric, IrkMap map, int i, int j) {
  if (map == IRK_MAP_COVARIANT) return metric->inverse[j][i];
  const Expr *reciprocal = expr_div(graph, expr_number(graph, 1), metric->determinant);
  return expr_mul(graph, metric->jacobian[i][j], reciprocal);
}

static const Expr *field_value(const Pullback *p, const Geometry *geometry, Symbol symbol) {
  Graph *graph = p->model->graph;
  const IrkElement *element = &pullback_element(p, &symbol)->data;
  symbol.reference = true;
  symbol.side = geometry->side;
  if (element->map == IRK_MAP_IDENTITY) return expr_symbol(graph, symbol);
  const int i = symbol.component % element->value_size, first = symbol.component - i;
  const Expr *sum = expr_number(graph, 0);
  for (int j = 0; j < element->value_size; j++) {
    symbol.component = first + j;
    const Expr *weight = piola(graph, &geometry->metric, element->map, i, j);
    sum = expr_add_product(graph, sum, weight, expr_symbol(graph, symbol));
  }
  return sum;
}

/* d/dx_i = sum_j (J^-1)_ji d/dX_j, one derivative at a time. */
static const Expr *field_derivative(Pullback *p, const Geometry *geometry, Symbol symbol) {
  Graph *graph = p->model->graph;
  int i = 0;
  while (i < 3 && !symbol.derivatives[i]) i++;
  if (i == 3) return field_value(p, geometry, symbol);
  symbol.derivatives[i]--;
  const Expr *lower = pullback(p, expr_symbol(graph, symbol)), *sum = expr_number(graph, 0);
  for (int j = 0; j < geometry->cell->dim; j++) {
    const Expr *weight = geometry->metric.inverse[j][i];
    if (!expr_is(weight, 0))
      sum = expr_add_product(graph, sum, weight, pullback_slope(p, lower, j));
  }
  return sum;
}

static const Expr *pullback_rule(Graph *graph, const Expr *e, void *context) {
  Pullback *p = context;
  if (e->kind != EXPR_SYMBOL) return NULL;
  const Symbol *symbol = &e->symbol;
  const bool minus = symbol->side == SIDE_MINUS;
  if (e->symbols & SYMBOLS_OF_FIELDS) return field_derivative(p, &p->sides[minus], *symbol);
  switch (symbol->kind) {
  case SYMBOL_SLOT: return e;
  case SYMBOL_TIME:
  case SYMBOL_START_TIME: return expr_symbol(graph, (Symbol){.kind = symbol->kind});
  case SYMBOL_NORMAL: return expr_scale(graph, minus ? -1 : 1, measure_quantity(p->sides, symbol));
  case SYMBOL_FACET_AREA: return measure_quantity(p->sides, symbol);
  default: return measure_quantity(&p->sides[minus], symbol);
  }
}

const Expr *pullback(Pullback *p, const Expr *e) {
  return expr_rewrite(p->model->graph, e, &p->image, pullback_rule, p);
}

void pullback_values(Pullback *p, const Element *element, const Expr *const *values,
                     const Expr **reference) {
  Graph *graph = p->model->graph;
  const Metric *metric = &p->sides[0].metric;
  const IrkMap map = element->data.map;
  for (int j = 0; j < element->data.value_size; j++) {
    reference[j] = map == IRK_MAP_IDENTITY ? pullback(p, values[j]) : expr_number(graph, 0);
    for (int i = 0; map != IRK_MAP_IDENTITY && i < element->data.value_size; i++) {
      const Expr *weight = map == IRK_MAP_COVARIANT
                               ? metric->jacobian[i][j]
                               : expr_mul(graph, metric->determinant, metric->inverse[j][i]);
      reference[j] = expr_add_product(graph, reference[j], weight, pullback(p, values[i]));
    }
  }
}
