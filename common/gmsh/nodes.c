/* From the file's nodes to the mesh's: their numbers, their coordinates and the cells' shapes. */
#include "common/gmsh/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int compare_nodes(const void *a, const void *b) {
  const IrkMshNode *first = a, *second = b;
  return (first->tag > second->tag) - (first->tag < second->tag);
}

static void sort_nodes(IrkMshFile *file) {
  IrkMshNode *nodes = file->nodes.items;
  if (!nodes) {
    irk_scan_fail(&file->in, NULL, "the file has no nodes");
    return;
  }
  qsort(nodes, (size_t)file->nodes.count, sizeof *nodes, compare_nodes);
  for (int n = 1; n < file->nodes.count; n++)
    if (nodes[n].tag == nodes[n - 1].tag)
      irk_scan_fail(&file->in, NULL, "node %lld is defined twice", (long long)nodes[n].tag);
}

/* The node's place among the sorted ones, or -1. Most files number theirs 1, 2, 3, ... */
static int find_node(const IrkMshFile *file, int64_t tag) {
  const IrkMshNode *nodes = file->nodes.items, key = {.tag = tag};
  if (tag >= 1 && tag <= file->nodes.count && nodes[tag - 1].tag == tag) return (int)tag - 1;
  const IrkMshNode *found =
      bsearch(&key, nodes, (size_t)file->nodes.count, sizeof *nodes, compare_nodes);
  return found ? (int)(found - nodes) : -1;
}

typedef enum { UNUSED, MIDDLE, VERTEX } Role;

/* Replaces the elements' node tags by places among the sorted nodes. */
static void find_roles(IrkMshFile *file, int dim, Role *roles) {
  for (int e = 0; e < file->elements.count; e++) {
    const IrkMshElement *element = &file->elements.items[e];
    int64_t *nodes = file->element_nodes.items + element->first_node;
    for (int n = 0; n < element->type->num_nodes; n++) {
      const int node = find_node(file, nodes[n]);
      if (node < 0) {
        irk_scan_fail(&file->in, element->place,
                      "element %lld uses node %lld, which the file does not define",
                      (long long)element->tag, (long long)nodes[n]);
        return;
      }
      nodes[n] = node;
      const Role role = n < element->type->num_vertices ? VERTEX : MIDDLE;
      if (element->type->dim == dim && role > roles[node]) roles[node] = role;
    }
  }
}

/* The coordinates that are dropped must be the same for all nodes. */
static void check_coordinates(IrkMshFile *file, int dim, const Role *roles) {
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int n = 0; n < file->nodes.count; n++) {
    const IrkMshNode *node = &file->nodes.items[n];
    for (int axis = 0; axis < 3 && roles[n] != UNUSED; axis++) {
      if (!isfinite(node->x[axis]))
        irk_scan_fail(&file->in, NULL, "node %lld has the coordinate %g", (long long)node->tag,
                      node->x[axis]);
      low[axis] = fmin(low[axis], node->x[axis]);
      high[axis] = fmax(high[axis], node->x[axis]);
    }
  }
  double extent = 0;
  for (int axis = 0; axis < dim; axis++) extent = fmax(extent, high[axis] - low[axis]);
  for (int axis = dim; axis < 3; axis++)
    if (high[axis] - low[axis] > 1e-9 * extent)
      irk_scan_fail(&file->in, NULL,
                    "the cells are %dD, but %c is not constant: manifolds are not supported. If "
                    "the file should have cells of a higher dimension, mesh in it (gmsh -%d) and "
                    "put them in a Physical %s",
                    dim, "xyz"[axis], dim + 1, dim == 1 ? "Surface" : "Volume");
}

static void add_nodes(const IrkMshFile *file, const Role *roles, Role role, int *numbers,
                      IrkGmsh *mesh) {
  for (int n = 0; n < file->nodes.count; n++) {
    if (roles[n] != role) continue;
    memcpy(mesh->coordinates + (size_t)mesh->num_nodes * mesh->dimension, file->nodes.items[n].x,
           mesh->dimension * sizeof(double));
    numbers[n] = mesh->num_nodes++;
  }
}

void irk_msh_number_nodes(IrkMshFile *file, IrkGmsh *mesh) {
  IrkScanner *in = &file->in;
  sort_nodes(file);
  const size_t count = (size_t)file->nodes.count;
  Role *roles = irk_scan_allocate(in, count, sizeof *roles);
  int *numbers = irk_scan_allocate(in, count, sizeof *numbers);
  mesh->coordinates = irk_scan_allocate(in, count * mesh->dimension, sizeof(double));
  if (!in->failed) find_roles(file, mesh->dimension, roles);
  if (!in->failed) check_coordinates(file, mesh->dimension, roles);
  if (!in->failed) {
    add_nodes(file, roles, VERTEX, numbers, mesh);
    mesh->num_vertices = mesh->num_nodes;
    add_nodes(file, roles, MIDDLE, numbers, mesh);
    for (int n = 0; n < file->element_nodes.count; n++) {
      int64_t *node = &file->element_nodes.items[n];
      *node = roles[*node] == UNUSED ? -1 : numbers[*node];
    }
  }
  free(roles);
  free(numbers);
}

/* At the centre of a square, the serendipity map weighs vertices by -1/4 and the midpoints of edges
 * by 1/2; at the centre of a cube, by -1/4 and 1/4. */
static void add_centre(const IrkCell *cell, int *nodes, int centre, IrkGmsh *mesh) {
  int dim, entity;
  irk_cell_node_entity(cell, centre, &dim, &entity);
  const unsigned closure = irk_cell_entity_mask(cell, dim, entity);
  double *x = mesh->coordinates + (size_t)mesh->num_nodes * cell->dim;
  for (int n = 0; n < cell->num_entities[0] + cell->num_entities[1]; n++) {
    int part_dim, part;
    irk_cell_node_entity(cell, n, &part_dim, &part);
    if (irk_cell_entity_mask(cell, part_dim, part) & ~closure) continue;
    const double weight = part_dim == 0 ? -0.25 : dim == 2 ? 0.5 : 0.25;
    for (int axis = 0; axis < cell->dim; axis++)
      x[axis] += weight * mesh->coordinates[(size_t)nodes[n] * cell->dim + axis];
  }
  nodes[centre] = mesh->num_nodes++;
}

void irk_msh_complete_cells(IrkScanner *in, const IrkMshType *type, IrkGmsh *mesh) {
  const size_t added = (size_t)mesh->num_cells * (mesh->nodes_per_cell - type->num_nodes);
  if (added == 0) return;
  const size_t row = mesh->dimension * sizeof(double);
  double *coordinates = irk_scan_allocate(in, mesh->num_nodes + added, row);
  if (!coordinates) return;
  memcpy(coordinates, mesh->coordinates, mesh->num_nodes * row);
  free(mesh->coordinates);
  mesh->coordinates = coordinates;
  for (int c = 0; c < mesh->num_cells; c++)
    for (int n = type->num_nodes; n < mesh->nodes_per_cell; n++)
      add_centre(irk_cell(mesh->cell), mesh->cells + (size_t)c * mesh->nodes_per_cell, n, mesh);
}

/* The Jacobian of the straight cell at its centre, with columns of length 1, is singular. */
bool irk_msh_cell_is_flat(const IrkGmsh *mesh, int cell) {
  const IrkCell *reference = irk_cell(mesh->cell);
  const int dim = reference->dim, *nodes = mesh->cells + (size_t)cell * mesh->nodes_per_cell;
  const double *origin = mesh->coordinates + (size_t)nodes[0] * dim;
  double J[3][3] = {{0}};
  for (int j = dim; j < 3; j++) J[j][j] = 1;
  for (int j = 0; j < dim; j++) {
    for (int v = 1; v < reference->num_vertices; v++) {
      const double X = reference->vertices[v][j], weight = reference->simplex ? X : 2 * X - 1;
      for (int i = 0; i < dim; i++)
        J[j][i] += weight * (mesh->coordinates[(size_t)nodes[v] * dim + i] - origin[i]);
    }
    const double length = hypot(hypot(J[j][0], J[j][1]), J[j][2]);
    if (length == 0) return true;
    for (int i = 0; i < dim; i++) J[j][i] /= length;
  }
  const double det = J[0][0] * (J[1][1] * J[2][2] - J[1][2] * J[2][1]) -
                     J[0][1] * (J[1][0] * J[2][2] - J[1][2] * J[2][0]) +
                     J[0][2] * (J[1][0] * J[2][1] - J[1][1] * J[2][0]);
  return !(fabs(det) > 1e-14);
}
