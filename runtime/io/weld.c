#include "io/weld.h"

#include "common/cell.h"
#include "space/space.h"

#include <math.h>

/* The value of a vertex's linear or multilinear function at a node, times a power of the degree. */
static int vertex_weight(const IrkCell *cell, int vertex, IrkLatticeNode node, int degree) {
  if (cell->simplex)
    return vertex > 0 ? node.index[vertex - 1]
                      : degree - node.index[0] - node.index[1] - node.index[2];
  int weight = 1;
  for (int axis = 0; axis < cell->dim; axis++)
    weight *= cell->vertices[vertex][axis] > 0 ? node.index[axis] : degree - node.index[axis];
  return weight;
}

/* One round of SplitMix64. */
static uint64_t scramble(uint64_t bits) {
  bits += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31);
}

PetscErrorCode irk_weld_keys(IrkMesh *mesh, int degree, const IrkLatticeNode *nodes,
                             uint64_t *keys) {
  /* A space with one dof at each vertex gives the vertices global numbers. */
  const IrkCell *reference = irk_cell(mesh->cell);
  const IrkElement element = {.family = "CG",
                              .cell = mesh->cell,
                              .degree = 1,
                              .sobolev = IRK_H1,
                              .value_size = 1,
                              .num_dofs = reference->num_vertices,
                              .entity_dofs = {1}};
  const IrkField field = {.element = &element, .copies = 1};
  const IrkSpaceSpec spec = {1, &field};
  const int num_nodes = irk_lattice_size(mesh->cell, degree);
  IrkSpace *vertices = NULL;
  PetscFunctionBeginUser;
  PetscCall(irk_space_create(mesh, &spec, &vertices));
  for (int cell = 0; cell < mesh->num_owned; cell++) {
    const int *dofs = irk_space_cell_dofs(vertices, cell);
    for (int node = 0; node < num_nodes; node++) {
      uint64_t key = 0;
      for (int vertex = 0; vertex < reference->num_vertices; vertex++) {
        const int weight = vertex_weight(reference, vertex, nodes[node], degree);
        if (weight > 0) key += scramble(scramble(vertices->global[dofs[vertex]]) + weight);
      }
      keys[(size_t)cell * num_nodes + node] = key;
    }
  }
  PetscCall(irk_space_destroy(&vertices));
  PetscFunctionReturn(0);
}

static bool coincide(const double *x, const double *y, double tolerance) {
  return fabs(x[0] - y[0]) + fabs(x[1] - y[1]) + fabs(x[2] - y[2]) <= tolerance;
}

PetscErrorCode irk_weld(int64_t count, const uint64_t *keys, const double *positions,
                        int64_t *point_of, int64_t *num_points) {
  const size_t size = 2 * (size_t)count + 1;
  int64_t *table = NULL; /* open addressing: each point's first node, or -1 */
  double tolerance = 0;
  PetscFunctionBeginUser;
  for (int64_t i = 0; i < 3 * count; i++) tolerance = fmax(tolerance, 1e-12 * fabs(positions[i]));
  PetscCall(PetscMalloc1(size, &table));
  for (size_t slot = 0; slot < size; slot++) table[slot] = -1;
  *num_points = 0;
  for (int64_t node = 0; node < count; node++) {
    size_t slot = keys[node] % size;
    while (table[slot] >= 0 &&
           !(keys[table[slot]] == keys[node] &&
             coincide(positions + 3 * table[slot], positions + 3 * node, tolerance)))
      slot = (slot + 1) % size;
    if (table[slot] < 0) table[slot] = node;
    point_of[node] = table[slot] == node ? (*num_points)++ : point_of[table[slot]];
  }
  PetscCall(PetscFree(table));
  PetscFunctionReturn(0);
}
