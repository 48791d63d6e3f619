#include "element/triangle_shape.h"

#include "common/cell.h"

/* (J a) . (J b) */
static const Expr *mapped_product(Graph *graph, const CellShape *shape, const double a[2],
                                  const double b[2]) {
  const Expr *sum = expr_number(graph, 0);
  for (int i = 0; i < 2; i++) {
    const Expr *const *row = shape->jacobian[i];
    const Expr *left = expr_scale(graph, a[0], row[0]), *right = expr_scale(graph, b[0], row[0]);
    left = expr_add(graph, left, expr_scale(graph, a[1], row[1]));
    right = expr_add(graph, right, expr_scale(graph, b[1], row[1]));
    sum = expr_add(graph, sum, expr_mul(graph, left, right));
  }
  return sum;
}

EdgeMetric triangle_edge_metric(Graph *graph, const CellShape *shape, int edge) {
  double t[2];
  irk_cell_entity_tangent(irk_cell(IRK_TRIANGLE), 1, edge, 0, t);
  const double n[2] = {t[1], -t[0]};
  const Expr *along = mapped_product(graph, shape, t, t);
  const Expr *across = mapped_product(graph, shape, t, n);
  return (EdgeMetric){.stretch = expr_scale(graph, 1 / (t[0] * t[0] + t[1] * t[1]), along),
                      .shear = expr_div(graph, across, along)};
}

const Expr *triangle_determinant(Graph *graph, const CellShape *shape) {
  const Expr *diagonal = expr_mul(graph, shape->jacobian[0][0], shape->jacobian[1][1]);
  const Expr *across = expr_mul(graph, shape->jacobian[0][1], shape->jacobian[1][0]);
  return expr_sub(graph, diagonal, across);
}
