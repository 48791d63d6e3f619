/* The Gmsh reader either refuses a file with a message, or returns a mesh that can be indexed. */
#include "target.h"

#include "common/gmsh.h"

#include <math.h>

static void check_indices(const int *indices, size_t count, int bound) {
  for (size_t i = 0; i < count; i++) assert(indices[i] >= 0 && indices[i] < bound);
}

static void check_groups(IrkGmshGroups groups, int bound) {
  for (int i = 0; i < groups.count; i++) {
    assert(groups.list[i].count > 0);
    check_indices(groups.list[i].members, groups.list[i].count, bound);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  IrkGmsh mesh;
  IrkGmshError error = {""};
  if (!irk_gmsh_parse("fuzz.msh", (const char *)data, size, &mesh, &error)) {
    assert(error.message[0]);
    return 0;
  }
  assert(mesh.num_cells > 0 && mesh.num_vertices <= mesh.num_nodes);
  for (int i = 0; i < mesh.num_nodes * mesh.dimension; i++) assert(isfinite(mesh.coordinates[i]));
  check_indices(mesh.cells, (size_t)mesh.num_cells * mesh.nodes_per_cell, mesh.num_nodes);
  check_indices(mesh.facets, (size_t)mesh.num_facets * mesh.vertices_per_facet, mesh.num_vertices);
  check_groups(mesh.cell_groups, mesh.num_cells);
  check_groups(mesh.facet_groups, mesh.num_facets);
  irk_gmsh_destroy(&mesh);
  return 0;
}
