/* One cell's map from the reference cell, in symbols.
 *
 * An affine map is written in the cell's nodes, so all that follows from it is the same at every
 * point. Any other is a field like the rest: a reference SYMBOL_COORDINATE, whose dofs are the
 * offsets of the nodes from the first. */
#ifndef IRKC_KERNEL_GEOMETRY_H
#define IRKC_KERNEL_GEOMETRY_H

#include "common/cell.h"
#include "element/element.h"

/** The `index` of a SYMBOL_CELL_INPUT. */
typedef enum {
  INPUT_NODE,        /* an entry of the cell's row of IrkData.coordinates */
  INPUT_OFFSET,      /* the same less the first node's, which keeps its digits in a float */
  INPUT_VERTEX_SIZE, /* an entry of its row of IrkData.vertex_sizes */
  INPUT_FACET,       /* the number of the facet; the same for all cells of a call */
  INPUT_NORMAL       /* a component of that reference facet's normal; likewise */
} CellInput;

/** A Jacobian, [physical axis][reference axis], and what follows from it. */
typedef struct {
  const Expr *jacobian[3][3], *inverse[3][3], *determinant;
} Metric;

typedef struct {
  Graph *graph;
  const IrkMeshSpec *mesh;
  const IrkCell *cell;
  const Element *element; /* of the coordinates */
  Side side;
  const Expr *x[3];
  Metric metric;
} Geometry;

/** `element` is element_for_geometry's. A SYMBOL_POINT_INPUT is a reference coordinate. */
Geometry geometry_create(Graph *graph, const IrkMeshSpec *mesh, const Element *element, Side side);

const Expr *geometry_input(const Geometry *geometry, CellInput which, int component);

/** One coordinate of node n less that of node 0. */
const Expr *geometry_offset(const Geometry *geometry, int n, int axis);

/** Completes a metric whose Jacobian is set. */
void geometry_invert(const Geometry *geometry, Metric *metric);

/** The metric at one given reference point, written in the nodes. */
Metric geometry_metric_at(const Geometry *geometry, const double *point);

/** An element's per-cell matrices, as IrkElement lays them out. */
typedef struct {
  const Expr **basis, **dual;
} ElementMatrices;

ElementMatrices geometry_element_matrices(const Geometry *geometry, const Element *element);

#endif
