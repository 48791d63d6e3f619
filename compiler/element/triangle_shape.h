/* What the per-cell matrices of elements on triangles are made of. */
#ifndef IRKC_ELEMENT_TRIANGLE_SHAPE_H
#define IRKC_ELEMENT_TRIANGLE_SHAPE_H

#include "element/element.h"

/** For an edge's reference tangent t, and n = t turned clockwise:
 *  J^T J t = stretch (t + shear n). A map that keeps angles has no shear. */
typedef struct {
  const Expr *stretch, *shear;
} EdgeMetric;

EdgeMetric triangle_edge_metric(Graph *graph, const CellShape *shape, int edge);

const Expr *triangle_determinant(Graph *graph, const CellShape *shape);

#endif
