#include "kernel/geometry.h"

#include "stages/degree.h"

static const Expr *input(const Geometry *g, CellInput which, int component) {
  const Symbol symbol = {SYMBOL_CELL_INPUT, .index = which, .component = component,
                         .side = g->side};
  return expr_symbol(g->graph, symbol);
}

static const Expr *node(const Geometry *g, int n, int axis) {
  return input(g, INPUT_NODE, n * g->cell->dim + axis);
}

/* An aligned cell is known from the nodes 1, 2 and 4, which lie along the axes from node 0. */
static const Expr *offset(const Geometry *g, int n, int axis) {
  if (g->mesh->geometry == IRK_GEOMETRY_ALIGNED) n &= 1 << axis;
  return n ? input(g, INPUT_OFFSET, n * g->cell->dim + axis) : expr_number(g->graph, 0);
}

static const Expr *add_product(Graph *graph, const Expr *sum, const Expr *a, const Expr *b) {
  return expr_add(graph, sum, expr_mul(graph, a, b));
}

static const Expr *length(const Geometry *g, const Expr *const *v) {
  const Expr *sum = expr_number(g->graph, 0);
  for (int i = 0; i < g->cell->dim; i++) sum = add_product(g->graph, sum, v[i], v[i]);
  return expr_unary(g->graph, EXPR_SQRT, sum);
}

/* ---- The map ---- */

static const Expr *cofactor(const Geometry *g, const Metric *m, int i, int j) {
  if (g->cell->dim == 1) return expr_number(g->graph, 1);
  if (g->cell->dim == 2) return expr_scale(g->graph, i == j ? 1 : -1, m->jacobian[1 - i][1 - j]);
  const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
  const Expr *first = expr_mul(g->graph, m->jacobian[i1][j1], m->jacobian[i2][j2]);
  return expr_sub(g->graph, first, expr_mul(g->graph, m->jacobian[i1][j2], m->jacobian[i2][j1]));
}

static void invert(const Geometry *g, Metric *m) {
  Graph *graph = g->graph;
  m->determinant = expr_number(graph, 0);
  for (int j = 0; j < g->cell->dim; j++)
    m->determinant = add_product(graph, m->determinant, m->jacobian[0][j], cofactor(g, m, 0, j));
  const Expr *reciprocal = expr_div(graph, expr_number(graph, 1), m->determinant);
  for (int i = 0; i < g->cell->dim; i++)
    for (int j = 0; j < g->cell->dim; j++)
      m->inverse[j][i] = expr_mul(graph, cofactor(g, m, i, j), reciprocal);
}

/* x is a weighted mean of nodes, so that it is exact at each of them. */
static void map_affinely(Geometry *g, int axis) {
  Graph *graph = g->graph;
  const Expr *weight_of_first = expr_number(graph, 1), *x = expr_number(graph, 0);
  for (int j = 0; j < g->cell->dim; j++) {
    const int end = g->cell->simplex ? j + 1 : 1 << j;
    g->metric.jacobian[axis][j] = offset(g, end, axis);
    if (expr_is(g->metric.jacobian[axis][j], 0)) continue;
    const Symbol symbol = {SYMBOL_POINT_INPUT, .component = j, .side = g->side};
    const Expr *X = expr_symbol(graph, symbol);
    weight_of_first = expr_sub(graph, weight_of_first, X);
    x = add_product(graph, x, X, node(g, end, axis));
  }
  g->x[axis] = add_product(graph, x, weight_of_first, node(g, 0, axis));
}

static void map_by_field(Geometry *g, int axis) {
  const Symbol value = {SYMBOL_COORDINATE, .component = axis, .side = g->side, .reference = true};
  g->x[axis] = expr_add(g->graph, node(g, 0, axis), expr_symbol(g->graph, value));
  for (int j = 0; j < g->cell->dim; j++) {
    Symbol slope = value;
    slope.derivatives[j] = 1;
    g->metric.jacobian[axis][j] = expr_symbol(g->graph, slope);
  }
}

Geometry geometry_create(Graph *graph, const IrkMeshSpec *mesh, const Element *element, Side side) {
  Geometry g = {
      .graph = graph, .mesh = mesh, .cell = irk_cell(mesh->cell), .element = element, .side = side};
  for (int axis = 0; axis < g.cell->dim; axis++) {
    if (mesh_is_affine(mesh))
      map_affinely(&g, axis);
    else
      map_by_field(&g, axis);
  }
  invert(&g, &g.metric);
  return g;
}

/* The metric at one given point, written in the nodes. */
static Metric metric_at(const Geometry *g, const double *point) {
  if (mesh_is_affine(g->mesh)) return g->metric;
  Metric m = {0};
  for (int j = 0; j < g->cell->dim; j++) {
    const int derivatives[3] = {j == 0, j == 1, j == 2};
    const double *slopes =
        element_tabulate(graph_arena(g->graph), g->element, 0, derivatives, 1, point);
    for (int i = 0; i < g->cell->dim; i++) {
      const Expr *sum = expr_number(g->graph, 0);
      for (int n = 1; n < g->element->data.num_dofs; n++)
        sum = expr_add(g->graph, sum, expr_scale(g->graph, slopes[n], offset(g, n, i)));
      m.jacobian[i][j] = sum;
    }
  }
  invert(g, &m);
  return m;
}

/* ---- Normals and measures ---- */

/* J^-T N, for the reference normal N of a facet; -1 stands for the one that the kernel is on. */
static void map_normal(const Geometry *g, const Metric *m, int facet, const Expr **normal) {
  for (int i = 0; i < g->cell->dim; i++) {
    normal[i] = expr_number(g->graph, 0);
    for (int j = 0; j < g->cell->dim; j++) {
      const Expr *N =
          facet < 0 ? input(g, INPUT_NORMAL, j) : expr_number(g->graph, g->cell->normals[facet][j]);
      normal[i] = add_product(g->graph, normal[i], m->inverse[j][i], N);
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

const Expr *geometry_scale(const Geometry *g, bool on_facet) {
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
    const Metric m = metric_at(g, rule_point(&rule, q));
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
    const Metric m = metric_at(g, points + (size_t)q * g->cell->dim);
    sum = expr_add(g->graph, sum, expr_scale(g->graph, rule.weights[q], facet_scale(g, &m, facet)));
  }
  return sum;
}

static const Expr *facet_area(const Geometry *g) {
  if (mesh_is_affine(g->mesh))
    return expr_scale(g->graph, irk_cell(g->cell->facet_type)->volume, geometry_scale(g, true));
  const Expr *area = area_of_facet(g, 0);
  for (int facet = 1; facet < g->cell->num_facets; facet++) {
    const Expr *number = expr_number(g->graph, facet);
    const Expr *is_it = expr_binary(g->graph, EXPR_EQUAL, input(g, INPUT_FACET, 0), number);
    area = expr_select(g->graph, is_it, area_of_facet(g, facet), area);
  }
  return area;
}

static const Expr *distance(const Geometry *g, int a, int b) {
  const Expr *edge[3] = {0};
  for (int i = 0; i < g->cell->dim; i++)
    edge[i] = expr_sub(g->graph, offset(g, b, i), offset(g, a, i));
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
    for (int k = 0; k < g->cell->dim; k++) m.jacobian[i][k] = offset(g, k + 1, i);
  invert(g, &m);
  const Expr *centre[3] = {0};
  for (int i = 0; i < g->cell->dim; i++) {
    centre[i] = expr_number(g->graph, 0);
    for (int k = 0; k < g->cell->dim; k++) {
      const Expr *edge = distance(g, 0, k + 1);
      centre[i] = add_product(g->graph, centre[i], m.inverse[k][i], expr_mul(g->graph, edge, edge));
    }
  }
  return expr_scale(g->graph, 0.5, length(g, centre));
}

const Expr *geometry_quantity(const Geometry *g, const Symbol *symbol) {
  switch (symbol->kind) {
  case SYMBOL_COORDINATE: return g->x[symbol->component];
  case SYMBOL_NORMAL: return unit_normal(g, symbol->component);
  case SYMBOL_CELL_VOLUME: return cell_volume(g);
  case SYMBOL_FACET_AREA: return facet_area(g);
  case SYMBOL_CIRCUMRADIUS: return circumradius(g);
  default: return diameter(g);
  }
}

ElementMatrices geometry_element_matrices(const Geometry *g, const Element *element) {
  CellShape shape = {0};
  for (int i = 0; i < g->cell->dim; i++)
    for (int j = 0; j < g->cell->dim; j++) shape.jacobian[i][j] = g->metric.jacobian[i][j];
  for (int v = 0; v <= g->cell->dim; v++) shape.vertex_sizes[v] = input(g, INPUT_VERTEX_SIZE, v);

  const int size = element->data.num_dofs * element->data.num_functions;
  Arena *arena = graph_arena(g->graph);
  const ElementMatrices matrices = {ARENA_NEW(arena, const Expr *, size),
                                    ARENA_NEW(arena, const Expr *, size)};
  for (int n = 0; n < size; n++) matrices.basis[n] = matrices.dual[n] = expr_number(g->graph, 0);
  element->cell_matrices(g->graph, &element->data, &shape, matrices.basis, matrices.dual);
  return matrices;
}
