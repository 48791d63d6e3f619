#include "mesh/geometry.h"

#include <math.h>

/* The Lagrange polynomial on [0, 1] that is one at `node`: 0, 1 or, if curved, 1/2. */
static void factor(bool curved, double node, double x, double *value, double *slope) {
  if (node == 0.5) {
    *value = 4 * x * (1 - x);
    *slope = 4 - 8 * x;
    return;
  }
  const double sign = node == 1 ? 1 : -1, hat = node == 1 ? x : 1 - x;
  *value = curved ? hat * (2 * hat - 1) : hat;
  *slope = curved ? sign * (4 * hat - 1) : sign;
}

static void box_shape(const IrkCell *cell, bool curved, const double *X, IrkShape *shape) {
  for (int n = 0; n < shape->num_nodes; n++) {
    double node[3], values[3] = {1, 1, 1}, slopes[3] = {0};
    irk_cell_node_point(cell, n, node);
    for (int i = 0; i < cell->dim; i++) factor(curved, node[i], X[i], &values[i], &slopes[i]);
    shape->values[n] = values[0] * values[1] * values[2];
    for (int i = 0; i < 3; i++)
      shape->gradients[n][i] = slopes[i] * values[(i + 1) % 3] * values[(i + 2) % 3];
  }
}

static void simplex_shape(const IrkCell *cell, bool curved, const double *X, IrkShape *shape) {
  double lambda[4] = {1}, slopes[4][3] = {{0}};
  for (int i = 0; i < cell->dim; i++) {
    lambda[0] -= X[i];
    lambda[i + 1] = X[i];
    slopes[0][i] = -1;
    slopes[i + 1][i] = 1;
  }
  for (int v = 0; v <= cell->dim; v++) {
    double slope;
    factor(curved, 1, lambda[v], &shape->values[v], &slope);
    for (int i = 0; i < 3; i++) shape->gradients[v][i] = slope * slopes[v][i];
  }
  for (int n = cell->num_vertices; n < shape->num_nodes; n++) {
    const int *ends = cell->entity_vertices[1][n - cell->num_vertices], a = ends[0], b = ends[1];
    shape->values[n] = 4 * lambda[a] * lambda[b];
    for (int i = 0; i < 3; i++)
      shape->gradients[n][i] = 4 * (slopes[a][i] * lambda[b] + lambda[a] * slopes[b][i]);
  }
}

void irk_geometry_shape(IrkCellType cell, IrkGeometry geometry, const double *X, IrkShape *shape) {
  const IrkCell *reference = irk_cell(cell);
  const bool curved = geometry == IRK_GEOMETRY_CURVED;
  shape->dim = reference->dim;
  shape->num_nodes = irk_cell_num_nodes(reference, geometry);
  if (reference->box)
    box_shape(reference, curved, X, shape);
  else
    simplex_shape(reference, curved, X, shape);
}

void irk_geometry_chart(const IrkShape *shape, const double *nodes, IrkChart *chart) {
  const int dim = shape->dim;
  *chart = (IrkChart){0};
  for (int i = dim; i < 3; i++) chart->jacobian[i][i] = 1;
  for (int n = 0; n < shape->num_nodes; n++)
    for (int i = 0; i < dim; i++) {
      const double x = nodes[n * dim + i];
      chart->x[i] += shape->values[n] * x;
      for (int j = 0; j < dim; j++) chart->jacobian[i][j] += shape->gradients[n][j] * x;
    }
  irk_chart_invert(chart);
}

void irk_chart_invert(IrkChart *chart) {
  double(*J)[3] = chart->jacobian, cofactors[3][3];
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
      cofactors[i][j] = J[i1][j1] * J[i2][j2] - J[i1][j2] * J[i2][j1];
    }
  chart->determinant = 0;
  for (int j = 0; j < 3; j++) chart->determinant += J[0][j] * cofactors[0][j];
  const double scale = 1 / chart->determinant;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) chart->inverse[i][j] = scale * cofactors[j][i];
}

void irk_geometry_centroid(IrkCellType cell, double X[3]) {
  const IrkCell *reference = irk_cell(cell);
  X[0] = X[1] = X[2] = reference->simplex ? 1.0 / (reference->dim + 1) : 0.5;
}

IrkChart irk_placement_chart(const IrkPlacement *placement) {
  IrkChart chart;
  memcpy(chart.x, placement->origin, sizeof chart.x);
  memcpy(chart.jacobian, placement->jacobian, sizeof chart.jacobian);
  irk_chart_invert(&chart);
  return chart;
}

void irk_placement_apply(const IrkPlacement *placement, int dim, const double *X, double *parent) {
  for (int i = 0; i < dim; i++) {
    parent[i] = placement->origin[i];
    for (int j = 0; j < dim; j++) parent[i] += placement->jacobian[i][j] * X[j];
  }
}

double irk_geometry_excess(IrkCellType cell, const double *X) {
  const IrkCell *reference = irk_cell(cell);
  double excess = -1, sum = 0;
  for (int i = 0; i < reference->dim; i++) {
    excess = fmax(excess, fmax(-X[i], X[i] - 1));
    sum += X[i];
  }
  return reference->simplex ? fmax(excess, sum - 1) : excess;
}

void irk_mesh_cell_centre(const IrkMesh *mesh, int cell, double centre[3]) {
  const int num_vertices = irk_cell(mesh->cell)->num_vertices;
  const double *nodes = irk_mesh_cell_nodes(mesh, cell);
  centre[0] = centre[1] = centre[2] = 0;
  for (int i = 0; i < mesh->dim; i++) {
    for (int v = 0; v < num_vertices; v++) centre[i] += nodes[v * mesh->dim + i];
    centre[i] /= num_vertices;
  }
}

double irk_mesh_cell_diameter(const IrkMesh *mesh, int cell) {
  const int dim = mesh->dim, num_vertices = irk_cell(mesh->cell)->num_vertices;
  const double *nodes = irk_mesh_cell_nodes(mesh, cell);
  double largest = 0;
  for (int a = 1; a < num_vertices; a++)
    for (int b = 0; b < a; b++) {
      double square = 0;
      for (int i = 0; i < dim; i++) square += PetscSqr(nodes[a * dim + i] - nodes[b * dim + i]);
      largest = PetscMax(largest, square);
    }
  return sqrt(largest);
}
