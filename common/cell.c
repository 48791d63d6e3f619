#include "common/cell.h"

static const IrkCell cells[IRK_NUM_CELL_TYPES] = {
    {.type = IRK_INTERVAL,
     .name = "interval",
     .dim = 1,
     .simplex = true,
     .box = true,
     .facet_type = IRK_INTERVAL,
     .num_vertices = 2,
     .num_facets = 2,
     .num_entities = {2, 1},
     .entity_num_vertices = {1, 2},
     .entity_vertices = {{{0}, {1}}, {{0, 1}}},
     .vertices = {{0}, {1}},
     .normals = {{-1}, {1}},
     .volume = 1},
    {.type = IRK_TRIANGLE,
     .name = "triangle",
     .dim = 2,
     .simplex = true,
     .facet_type = IRK_INTERVAL,
     .num_vertices = 3,
     .num_facets = 3,
     .num_entities = {3, 3, 1},
     .entity_num_vertices = {1, 2, 3},
     .entity_vertices = {{{0}, {1}, {2}}, {{1, 2}, {0, 2}, {0, 1}}, {{0, 1, 2}}},
     .vertices = {{0, 0}, {1, 0}, {0, 1}},
     .normals = {{1, 1}, {-1, 0}, {0, -1}},
     .volume = 1.0 / 2},
    {.type = IRK_QUADRILATERAL,
     .name = "quadrilateral",
     .dim = 2,
     .box = true,
     .facet_type = IRK_INTERVAL,
     .num_vertices = 4,
     .num_facets = 4,
     .num_entities = {4, 4, 1},
     .entity_num_vertices = {1, 2, 4},
     .entity_vertices = {{{0}, {1}, {2}, {3}}, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, {{0, 1, 2, 3}}},
     .vertices = {{0, 0}, {1, 0}, {0, 1}, {1, 1}},
     .normals = {{0, -1}, {-1, 0}, {1, 0}, {0, 1}},
     .volume = 1},
    {.type = IRK_TETRAHEDRON,
     .name = "tetrahedron",
     .dim = 3,
     .simplex = true,
     .facet_type = IRK_TRIANGLE,
     .num_vertices = 4,
     .num_facets = 4,
     .num_entities = {4, 6, 4, 1},
     .entity_num_vertices = {1, 2, 3, 4},
     .entity_vertices = {{{0}, {1}, {2}, {3}},
                         {{2, 3}, {1, 3}, {1, 2}, {0, 3}, {0, 2}, {0, 1}},
                         {{1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}},
                         {{0, 1, 2, 3}}},
     .vertices = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
     .normals = {{1, 1, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
     .volume = 1.0 / 6},
    {.type = IRK_HEXAHEDRON,
     .name = "hexahedron",
     .dim = 3,
     .box = true,
     .facet_type = IRK_QUADRILATERAL,
     .num_vertices = 8,
     .num_facets = 6,
     .num_entities = {8, 12, 6, 1},
     .entity_num_vertices = {1, 2, 4, 8},
     /* clang-format off */
     .entity_vertices = {{{0}, {1}, {2}, {3}, {4}, {5}, {6}, {7}},
                         {{0, 1}, {0, 2}, {0, 4}, {1, 3}, {1, 5}, {2, 3},
                          {2, 6}, {3, 7}, {4, 5}, {4, 6}, {5, 7}, {6, 7}},
                         {{0, 1, 2, 3}, {0, 1, 4, 5}, {0, 2, 4, 6},
                          {1, 3, 5, 7}, {2, 3, 6, 7}, {4, 5, 6, 7}},
                         {{0, 1, 2, 3, 4, 5, 6, 7}}},
     .vertices = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0},
                  {0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {1, 1, 1}},
     /* clang-format on */
     .normals = {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
     .volume = 1},
};

const IrkCell *irk_cell(IrkCellType type) { return &cells[type]; }

const IrkCell *irk_cell_of_entities(const IrkCell *cell, int dim) {
  if (dim == cell->dim) return cell;
  return irk_cell(dim == 1 ? IRK_INTERVAL : cell->facet_type);
}

unsigned irk_cell_entity_mask(const IrkCell *cell, int dim, int entity) {
  unsigned mask = 0;
  for (int k = 0; k < cell->entity_num_vertices[dim]; k++)
    mask |= 1U << cell->entity_vertices[dim][entity][k];
  return mask;
}

bool irk_cell_facet_contains(const IrkCell *cell, int facet, int dim, int entity) {
  const unsigned outside = ~irk_cell_entity_mask(cell, cell->dim - 1, facet);
  return (irk_cell_entity_mask(cell, dim, entity) & outside) == 0;
}

void irk_cell_entity_tangent(const IrkCell *cell, int dim, int entity, int axis, double *tangent) {
  const int *vertices = cell->entity_vertices[dim][entity];
  const int end = vertices[cell->simplex ? axis + 1 : 1 << axis];
  for (int i = 0; i < cell->dim; i++)
    tangent[i] = cell->vertices[end][i] - cell->vertices[vertices[0]][i];
}

void irk_cell_entity_point(const IrkCell *cell, int dim, int entity, const double *local,
                           double *point) {
  const double *origin = cell->vertices[cell->entity_vertices[dim][entity][0]];
  for (int i = 0; i < cell->dim; i++) point[i] = origin[i];
  for (int axis = 0; axis < dim; axis++) {
    double tangent[3];
    irk_cell_entity_tangent(cell, dim, entity, axis, tangent);
    for (int i = 0; i < cell->dim; i++) point[i] += local[axis] * tangent[i];
  }
}

int irk_cell_num_nodes(const IrkCell *cell, IrkGeometry geometry) {
  const int *count = cell->num_entities;
  if (geometry != IRK_GEOMETRY_CURVED) return count[0];
  return count[0] + count[1] + (cell->box ? count[2] + count[3] : 0);
}

void irk_cell_node_entity(const IrkCell *cell, int node, int *dim, int *entity) {
  *dim = 0;
  *entity = node;
  while (*entity >= cell->num_entities[*dim]) *entity -= cell->num_entities[(*dim)++];
}

void irk_cell_node_point(const IrkCell *cell, int node, double *point) {
  const double middle[3] = {0.5, 0.5, 0.5};
  int dim, entity;
  irk_cell_node_entity(cell, node, &dim, &entity);
  irk_cell_entity_point(cell, dim, entity, middle, point);
}
