/* The map from the reference cell to a cell of the mesh, and back. */
#ifndef IRK_MESH_GEOMETRY_H
#define IRK_MESH_GEOMETRY_H

#include "mesh/mesh.h"

enum { IRK_MAX_NODES = 27 };

/** The coordinate basis at one reference point. */
typedef struct {
  int dim, num_nodes;
  double values[IRK_MAX_NODES], gradients[IRK_MAX_NODES][3];
} IrkShape;

/** x(X) and J = dx/dX. Beyond the mesh's dimension, x is zero and the matrices are the identity. */
typedef struct {
  double x[3], jacobian[3][3], inverse[3][3], determinant;
} IrkChart;

/** The number of nodes of a straight or a curved cell. */
int irk_geometry_num_nodes(IrkCellType cell, bool curved);

/** A node's reference point, times two. Vertices come first, then the middles of edges and, on
 *  quadrilaterals and hexahedra, of faces and volumes. */
void irk_geometry_node(IrkCellType cell, int node, int doubled[3]);

/** The inverse of irk_geometry_node. */
int irk_geometry_node_at(IrkCellType cell, const int doubled[3]);

void irk_geometry_shape(IrkCellType cell, bool curved, const double *X, IrkShape *shape);

/** `nodes` is one cell's row of the coordinates. */
void irk_geometry_chart(const IrkShape *shape, const double *nodes, IrkChart *chart);

/** Fills the chart's inverse and determinant from its Jacobian. */
void irk_chart_invert(IrkChart *chart);

static inline const double *irk_mesh_cell_nodes(const IrkMesh *mesh, int cell) {
  return mesh->coordinates + (size_t)cell * mesh->nodes_per_cell * mesh->dim;
}

#endif
