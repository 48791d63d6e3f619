/* The map from the reference cell to a cell of the mesh, and back. */
#ifndef IRK_MESH_GEOMETRY_H
#define IRK_MESH_GEOMETRY_H

#include "common/cell.h"
#include "mesh/mesh.h"

/** The coordinate basis at one reference point. */
typedef struct {
  int dim, num_nodes;
  double values[IRK_MAX_CELL_NODES], gradients[IRK_MAX_CELL_NODES][3];
} IrkShape;

/** x(X) and J = dx/dX. Beyond the mesh's dimension, x is zero and the matrices are the identity. */
typedef struct {
  double x[3], jacobian[3][3], inverse[3][3], determinant;
} IrkChart;

void irk_geometry_shape(IrkCellType cell, IrkGeometry geometry, const double *X, IrkShape *shape);

/** `nodes` is one cell's row of the coordinates. */
void irk_geometry_chart(const IrkShape *shape, const double *nodes, IrkChart *chart);

/** Fills the chart's inverse and determinant from its Jacobian. */
void irk_chart_invert(IrkChart *chart);

/** The centroid of the reference cell; all three entries are set. */
void irk_geometry_centroid(IrkCellType cell, double X[3]);

/** A placement's Jacobian with its inverse and determinant; x is its origin. */
IrkChart irk_placement_chart(const IrkPlacement *placement);

/** The reference point of a child, seen from its parent. */
void irk_placement_apply(const IrkPlacement *placement, int dim, const double *X, double *parent);

/** How far X lies outside the reference cell: positive outside, zero on its boundary. */
double irk_geometry_excess(IrkCellType cell, const double *X);

/** The mean of a cell's vertices. */
void irk_mesh_cell_centre(const IrkMesh *mesh, int cell, double centre[3]);

/** The largest distance between two of a cell's vertices. */
double irk_mesh_cell_diameter(const IrkMesh *mesh, int cell);

static inline double *irk_mesh_cell_nodes(const IrkMesh *mesh, int cell) {
  return mesh->coordinates + (size_t)cell * mesh->nodes_per_cell * mesh->dim;
}

#endif
