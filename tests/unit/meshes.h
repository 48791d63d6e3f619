/* Meshes for the tests of mesh/ and space/. */
#ifndef IRK_TESTS_MESHES_H
#define IRK_TESTS_MESHES_H

#include "suite.h"

#include "mesh/geometry.h"

#include <stdlib.h>
#include <unistd.h>

/** The box [0, 1] x [0, 2] x [0, 3], as far as the cell's dimension goes. */
typedef struct {
  IrkMeshSpec spec;
  double values[10];
} Box;

static inline Box box_of(IrkCellType cell, int count, int refinements) {
  return (Box){.spec = {.cell = cell,
                        .geometry = IRK_GEOMETRY_STRAIGHT,
                        .count_slots = {0, 1, 2},
                        .lower_slots = {3, 4, 5},
                        .upper_slots = {6, 7, 8},
                        .refinements_slot = 9,
                        .level = -1,
                        .where = "test"},
               .values = {count, count, count, 0, 0, 0, 1, 2, 3, refinements}};
}

static inline IrkMesh *build_box(MPI_Comm comm, const Box *box) {
  IrkMesh *mesh;
  ASSERT_OK(irk_mesh_create(comm, &box->spec, box->values, NULL, NULL, &mesh));
  return mesh;
}

static inline double sum_over_ranks(double value) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD);
  return value;
}

static inline int next_random(unsigned *state, int bound) {
  *state = *state * 1664525 + 1013904223;
  return (int)(*state >> 16) % bound;
}

/** A random symmetry of the cell, as a permutation of its vertices. */
static inline void random_symmetry(const IrkCell *cell, unsigned *state, int *order) {
  int shuffled[4] = {0, 1, 2, 3};
  const int count = cell->box ? cell->dim : cell->num_vertices;
  for (int n = 1; n < count; n++) {
    const int other = next_random(state, n + 1), kept = shuffled[n];
    shuffled[n] = shuffled[other];
    shuffled[other] = kept;
  }
  const int flips = next_random(state, 1 << cell->dim);
  for (int v = 0; v < cell->num_vertices; v++) {
    order[v] = cell->box ? flips : shuffled[v];
    for (int i = 0; cell->box && i < cell->dim; i++) order[v] ^= (v >> i & 1) << shuffled[i];
  }
}

static inline void write_shuffled(FILE *file, const IrkMesh *mesh) {
  static const int gmsh_types[] = {1, 2, 3, 4, 5}, gmsh_boxes[] = {0, 1, 3, 2, 4, 5, 7, 6};
  const IrkCell *cell = irk_cell(mesh->cell);
  const IrkIncidence *vertices = &mesh->entities[0];
  unsigned state = 7;
  fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", vertices->count);
  for (int n = 0, written = 0; written < vertices->count; n++) {
    if (vertices->of_cell[n] < written) continue;
    fprintf(file, "%d", ++written);
    for (int i = 0; i < 3; i++)
      fprintf(file, " %.17g", i < mesh->dim ? mesh->coordinates[n * mesh->dim + i] : 0);
    fputc('\n', file);
  }
  fprintf(file, "$EndNodes\n$Elements\n%d\n", mesh->num_cells);
  for (int c = 0; c < mesh->num_cells; c++) {
    int order[IRK_MAX_CELL_VERTICES] = {0};
    random_symmetry(cell, &state, order);
    fprintf(file, "%d %d 2 1 1", c + 1, gmsh_types[cell->type]);
    for (int v = 0; v < cell->num_vertices; v++)
      fprintf(file, " %d",
              1 + vertices->of_cell[c * cell->num_vertices + order[cell->box ? gmsh_boxes[v] : v]]);
    fputc('\n', file);
  }
  fputs("$EndElements\n", file);
}

/** The box, read back from a Gmsh file in which every cell is turned or mirrored at random. */
static inline IrkMesh *build_shuffled(MPI_Comm comm, const Box *box) {
  char path[] = "/tmp/irk-mesh-XXXXXX";
  Box plain = *box;
  plain.values[9] = 0;
  plain.spec.geometry = IRK_GEOMETRY_STRAIGHT;
  IrkMesh *mesh = build_box(PETSC_COMM_SELF, &plain);
  FILE *file = fdopen(mkstemp(path), "w");
  ck_assert_ptr_nonnull(file);
  write_shuffled(file, mesh);
  fclose(file);
  ASSERT_OK(irk_mesh_destroy(&mesh));
  ASSERT_OK(irk_mesh_create(comm, &box->spec, box->values, path, NULL, &mesh));
  unlink(path);
  return mesh;
}

static inline IrkChart chart_at(const IrkMesh *mesh, int cell, const double *X) {
  IrkShape shape;
  IrkChart chart;
  irk_geometry_shape(mesh->cell, mesh->geometry, X, &shape);
  irk_geometry_chart(&shape, irk_mesh_cell_nodes(mesh, cell), &chart);
  return chart;
}

#endif
