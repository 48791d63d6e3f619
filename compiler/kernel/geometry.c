#include "kernel/geometry.h"

#include "model/queries.h"

const Expr *geometry_input(const Geometry *g, CellInput which, int component) {
  const Symbol symbol = {SYMBOL_CELL_INPUT, .index = which, .component = component,
                         .side = g->side};
  return expr_symbol(g->graph, symbol);
}

static const Expr *node(const Geometry *g, int n, int axis) {
  return geometry_input(g, INPUT_NODE, n * g->cell->dim + axis);
}

/* An aligned cell is known from the nodes 1, 2 and 4, which lie along the axes from node 0. */
const Expr *geometry_offset(const Geometry *g, int n, int axis) {
  if (g->mesh->geometry == IRK_GEOMETRY_ALIGNED) n &= 1 << axis;
  return n ? geometry_input(g, INPUT_OFFSET, n * g->cell->dim + axis) : expr_number(g->graph, 0);
}

static const Expr *cofactor(const Geometry *g, const Metric *m, int i, int j) {
  if (g->cell->dim == 1) return expr_number(g->graph, 1);
  if (g->cell->dim == 2) return expr_scale(g->graph, i == j ? 1 : -1, m->jacobian[1 - i][1 - j]);
  const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
  const Expr *first = expr_mul(g->graph, m->jacobian[i1][j1], m->jacobian[i2][j2]);
  return expr_sub(g->graph, first, expr_mul(g->graph, m->jacobian[i1][j2], m->jacobian[i2][j1]));
}

void geometry_invert(const Geometry *g, Metric *m) {
  Graph *graph = g->graph;
  m->determinant = expr_number(graph, 0);
  for (int j = 0; j < g->cell->dim; j++)
    m->determinant =
        expr_add_product(graph, m->determinant, m->jacobian[0][j], cofactor(g, m, 0, j));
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
    g->metric.jacobian[axis][j] = geometry_offset(g, end, axis);
    if (expr_is(g->metric.jacobian[axis][j], 0)) continue;
    const Symbol symbol = {SYMBOL_POINT_INPUT, .component = j, .side = g->side};
    const Expr *X = expr_symbol(graph, symbol);
    weight_of_first = expr_sub(graph, weight_of_first, X);
    x = expr_add_product(graph, x, X, node(g, end, axis));
  }
  g->x[axis] = expr_add_product(graph, x, weight_of_first, node(g, 0, axis));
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
  geometry_invert(&g, &g.metric);
  return g;
}

Metric geometry_metric_at(const Geometry *g, const double *point) {
  if (mesh_is_affine(g->mesh)) return g->metric;
  Metric m = {0};
  for (int j = 0; j < g->cell->dim; j++) {
    const int derivatives[3] = {j == 0, j == 1, j == 2};
    const double *slopes =
        element_tabulate(graph_arena(g->graph), g->element, 0, derivatives, 1, point);
    for (int i = 0; i < g->cell->dim; i++) {
      const Expr *sum = expr_number(g->graph, 0);
      for (int n = 1; n < g->element->data.num_dofs; n++)
        sum = expr_add(g->graph, sum, expr_scale(g->graph, slopes[n], geometry_offset(g, n, i)));
      m.jacobian[i][j] = sum;
    }
  }
  geometry_invert(g, &m);
  return m;
}

ElementMatrices geometry_element_matrices(const Geometry *g, const Element *element) {
  CellShape shape = {0};
  for (int i = 0; i < g->cell->dim; i++)
    for (int j = 0; j < g->cell->dim; j++) shape.jacobian[i][j] = g->metric.jacobian[i][j];
  for (int v = 0; v <= g->cell->dim; v++)
    shape.vertex_sizes[v] = geometry_input(g, INPUT_VERTEX_SIZE, v);

  const int size = element->data.num_dofs * element->data.num_functions;
  Arena *arena = graph_arena(g->graph);
  const ElementMatrices matrices = {ARENA_NEW(arena, const Expr *, size),
                                    ARENA_NEW(arena, const Expr *, size)};
  for (int n = 0; n < size; n++) matrices.basis[n] = matrices.dual[n] = expr_number(g->graph, 0);
  element->cell_matrices(g->graph, &element->data, &shape, matrices.basis, matrices.dual);
  return matrices;
}
