/* The hash by which a checkpoint knows its mesh: a sum over cells, so that ranks do not matter. */
#include "mesh/geometry.h"
#include "mesh/rounding.h"

/* Nodes count to about a millionth of their cell's size. */
enum { BITS_KEPT = 20 };

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 29;
}

static uint64_t hash_cell(const IrkMesh *mesh, int cell) {
  const double *x = irk_mesh_cell_nodes(mesh, cell);
  const int exponent = irk_rounded_exponent(irk_mesh_cell_diameter(mesh, cell));
  const double scale = ldexp(1, BITS_KEPT - exponent);
  uint64_t hash = mix(mix(1, (uint64_t)mesh->global[cell]), (uint64_t)exponent);
  for (int n = 0; n < mesh->nodes_per_cell * mesh->dim; n++)
    hash = mix(hash, (uint64_t)llround(x[n] * scale + IRK_ROUNDING_OFFSET));
  return hash;
}

PetscErrorCode irk_mesh_fingerprint(const IrkMesh *mesh, uint64_t *fingerprint) {
  uint64_t sum = 0;
  PetscFunctionBeginUser;
  for (int cell = 0; cell < mesh->num_owned; cell++) sum += hash_cell(mesh, cell);
  PetscCallMPI(MPI_Allreduce(&sum, fingerprint, 1, MPI_UINT64_T, MPI_SUM, mesh->comm));
  PetscFunctionReturn(0);
}
