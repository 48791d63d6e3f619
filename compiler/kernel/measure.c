#include "kernel/measure.h"

#include "model/queries.h"

static const Expr *length(const Geometry *g, const Expr *const *v) {
  const Expr *sum = expr_number(g->graph, 0);
  for (int i = 0; i < g->cell->dim; i++) sum = expr_add_product(g->graph, sum, v[i], v[i]);
  return expr_unary(g->graph, EXPR_SQRT, sum);
}

/* J^-T N, for the reference normal N of a facet; -1 stands for the one that the kernel is on. */
static void map_normal(const Geometry *g, const Metric *m, int facet, const Expr **normal) {
  for (int i = 0; i < g->cell->dim; i++) {
    normal[i] = expr_number(g->graph, 0);
    for (int j = 0; j < g->cell->dim; j++) {
      const Expr *N = facet < 0 ? geometry_input(g, INPUT_NORMAL, j)
                                : expr_number(g->graph, g->cell->normals[facet][j]);
      normal[i] = expr_add_product(g->graph, normal[i], m->inverse[j][i], N);
    }
  }
}

static const Expr *cell_scale(const Geometry *g, const Metric *m) {
  return expr_unary(g->graph, EXPR_ABS, m->determinant);
}

/* Nanson's formula. */
static const Expr *facet_scale(const Geometry *g, const Metric *m, int facet) {
  if (g->cell->dim == 1) return expr_number(g->graph, 1);
  const Expr *normal[3] = {0};
  map_normal(g, m, facet, normal);
  return expr_mul(g->graph, cell_scale(g, m), length(g, normal));
}

const Expr *measure_scale(const Geometry *g, bool on_facet) {
  return on_facet ? facet_scale(g, &g->metric, -1) : cell_scale(g, &g->metric);
}

static const Expr *unit_normal(const Geometry *g, int component) {
  const Expr *normal[3] = {0};
  map_normal(g, &g->metric, -1, normal);
  return expr_div(g->graph, normal[component], length(g, normal));
}

/* Exact for det J; a curved facet's measure is no polynomial. */
static int measure_degree(const Geometry *g) {
  return mesh_is_affine(g->mesh) ? 0 : g->element->data.degree * g->cell->dim - 1;
}

static const Expr *cell_volume(const Geometry *g) {
  const Rule rule = quadrature_on_cell(graph_arena(g->graph), g->cell->type, measure_degree(g));
  const Expr *sum = expr_number(g->graph, 0);
  for (int q = 0; q < rule.num_points; q++) {
    const Metric m = geometry_metric_at(g, rule_point(&rule, q));
    sum = expr_add(g->graph, sum, expr_scale(g->graph, rule.weights[q], cell_scale(g, &m)));
  }
  return sum;
}

static const Expr *area_of_facet(const Geometry *g, int facet) {
  Arena *arena = graph_arena(g->graph);
  const Rule rule = quadrature_on_facets(arena, g->cell->type, measure_degree(g));
  const double *points = quadrature_facet_points(arena, g->cell->type, facet, &rule);
  const Expr *sum = expr_number(g->graph, 0);
  for (int q = 0; q < rule.num_points; q++) {
    const Metric m = geometry_metric_at(g, points + (size_t)q * g->cell->dim);
    sum = expr_add(g->graph, sum, expr_scale(g->graph, rule.weights[q], facet_scale(g, &m, facet)));
  }
  return sum;
}

static const Expr *facet_area(const Geometry *g) {
  if (mesh_is_affine(g->mesh))
    return expr_scale(g->graph, irk_cell(g->cell->facet_type)->volume, measure_scale(g, true));
  const Expr *area = area_of_facet(g, 0);
  for (int facet = 1; facet < g->cell->num_facets; facet++) {
    const Expr *number = expr_number(g->graph, facet);
    const Expr *is_it =
        expr_binary(g->graph, EXPR_EQUAL, geometry_input(g, INPUT_FACET, 0), number);
    area = expr_select(g->graph, is_it, area_of_facet(g, facet), area);
  }
  return area;
}

static const Expr *distance(const Geometry *g, int a, int b) {
  const Expr *edge[3] = {0};
  for (int i = 0; i < g->cell->dim; i++)
    edge[i] = expr_sub(g->graph, geometry_offset(g, b, i), geometry_offset(g, a, i));
  return length(g, edge);
}

static const Expr *diameter(const Geometry *g) {
  const int last = g->cell->num_vertices - 1;
  const Expr *longest = distance(g, 0, last);
  if (g->mesh->geometry == IRK_GEOMETRY_ALIGNED) return longest;
  for (int b = 1; b <= last; b++)
    for (int a = b == last; a < b; a++)
      longest = expr_binary(g->graph, EXPR_MAX, longest, distance(g, a, b));
  return longest;
}

/* The centre c of the sphere through a simplex's vertices solves 2 e_k . c = |e_k|^2 for the edges
 * e_k from vertex 0. */
static const Expr *circumradius(const Geometry *g) {
  Metric m = {0};
  for (int i = 0; i < g->cell->dim; i++)
    for (int k = 0; k < g->cell->dim; k++) m.jacobian[i][k] = geometry_offset(g, k + 1, i);
  geometry_invert(g, &m);
  const Expr *centre[3] = {0};
  for (int i = 0; i < g->cell->dim; i++) {
    centre[i] = expr_number(g->graph, 0);
    for (int k = 0; k < g->cell->dim; k++) {
      const Expr *edge = distance(g, 0, k + 1);
      centre[i] =
          expr_add_product(g->graph, centre[i], m.inverse[k][i], expr_mul(g->graph, edge, edge));
    }
  }
  return expr_scale(g->graph, 0.5, length(g, centre));
}

const Expr *measure_quantity(const Geometry *g, const Symbol *symbol) {
  switch (symbol->kind) {
  case SYMBOL_COORDINATE: return g->x[symbol->component];
  case SYMBOL_NORMAL: return unit_normal(g, symbol->component);
  case SYMBOL_CELL_VOLUME: return cell_volume(g);
  case SYMBOL_FACET_AREA: return facet_area(g);
  case SYMBOL_CIRCUMRADIUS: return circumradius(g);
  default: return diameter(g);
  }
}
