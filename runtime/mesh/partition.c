/* The finest level is cut into equal ranges of its global order. On the levels below, a cell
 * belongs to the owner of its first child. A rank keeps the ancestors of its finest cells, and two
 * layers of vertex neighbours around them. */
#include "mesh/draft.h"

enum { OWNED, NEAR, FAR, DROPPED };

/* Where a rank's range starts on the finest level, of which each cell here holds `brood` cells. */
static int64_t finest_start(const IrkMesh *mesh, int64_t brood, int rank, int size) {
  const int64_t total = brood * mesh->num_global;
  return total / size * rank + total % size * rank / size;
}

static PetscInt owned_start(const IrkMesh *mesh, int64_t brood, int rank, int size) {
  return (PetscInt)((finest_start(mesh, brood, rank, size) + brood - 1) / brood);
}

/* Puts the dropped cells that touch a kept one in a layer. */
static PetscErrorCode grow(const IrkMesh *draft, unsigned char layer, unsigned char *layers) {
  const int per_cell = draft->entities[0].per_cell;
  bool *touched;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(draft->entities[0].count, &touched));
  for (int cell = 0; cell < draft->num_cells; cell++)
    for (int v = 0; v < per_cell && layers[cell] != DROPPED; v++)
      touched[irk_mesh_cell_vertices(draft, cell)[v]] = true;
  for (int cell = 0; cell < draft->num_cells; cell++)
    for (int v = 0; v < per_cell && layers[cell] == DROPPED; v++)
      if (touched[irk_mesh_cell_vertices(draft, cell)[v]]) layers[cell] = layer;
  PetscCall(PetscFree(touched));
  PetscFunctionReturn(0);
}

/* Appends a layer's cells in rising global order. */
static PetscErrorCode append_layer(const IrkMesh *draft, const unsigned char *layers, int layer,
                                   int *cells, int *count) {
  PetscInt *keys, *members, size = 0;
  PetscBool sorted;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(draft->num_cells, &keys, draft->num_cells, &members));
  for (int cell = 0; cell < draft->num_cells; cell++) {
    if (layers[cell] != layer) continue;
    keys[size] = draft->global[cell];
    members[size++] = cell;
  }
  PetscCall(PetscSortedInt(size, keys, &sorted));
  if (!sorted) PetscCall(PetscIntSortSemiOrderedWithArray(size, keys, members));
  for (PetscInt n = 0; n < size; n++) cells[(*count)++] = (int)members[n];
  PetscCall(PetscFree2(keys, members));
  PetscFunctionReturn(0);
}

static PetscErrorCode connect_ghosts(IrkMesh *mesh, int64_t brood, int size) {
  const int num_ghosts = mesh->num_cells - mesh->num_owned;
  PetscSFNode *owners;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(num_ghosts, &owners));
  for (int n = 0; n < num_ghosts; n++) {
    const PetscInt global = mesh->global[mesh->num_owned + n];
    int low = 0; /* the last rank that starts no later */
    for (int high = size; high - low > 1;) {
      const int middle = (low + high) / 2;
      if (owned_start(mesh, brood, middle, size) <= global)
        low = middle;
      else
        high = middle;
    }
    owners[n] = (PetscSFNode){.rank = low, .index = global - owned_start(mesh, brood, low, size)};
  }
  PetscCall(PetscSFCreate(mesh->comm, &mesh->ghosts));
  PetscCall(PetscSFSetGraph(mesh->ghosts, mesh->num_owned, num_ghosts, NULL, PETSC_OWN_POINTER,
                            owners, PETSC_OWN_POINTER));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_draft_distribute(IrkMesh *draft, int levels_above) {
  const int64_t brood = (int64_t)1 << draft->dim * levels_above;
  PetscMPIInt rank, size;
  unsigned char *layers;
  int *cells, count = 0;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(draft->comm, &rank));
  PetscCallMPI(MPI_Comm_size(draft->comm, &size));
  const int64_t first_ancestor = finest_start(draft, brood, rank, size) / brood;
  const PetscInt end = owned_start(draft, brood, rank + 1, size);
  draft->first = owned_start(draft, brood, rank, size);

  PetscCall(PetscMalloc2(draft->num_cells, &layers, draft->num_cells, &cells));
  for (int cell = 0; cell < draft->num_cells; cell++) {
    const PetscInt global = draft->global[cell];
    layers[cell] = global >= draft->first ? OWNED : NEAR;
    if (global < first_ancestor || global >= end) layers[cell] = DROPPED;
  }
  for (int layer = NEAR; layer <= FAR && size > 1; layer++) PetscCall(grow(draft, layer, layers));
  PetscCall(append_layer(draft, layers, OWNED, cells, &count));
  draft->num_owned = count;
  PetscCall(append_layer(draft, layers, NEAR, cells, &count));
  draft->num_near = count;
  PetscCall(append_layer(draft, layers, FAR, cells, &count));
  PetscCall(irk_draft_select(draft, count, cells));
  PetscCall(PetscFree2(layers, cells));
  if (size > 1) PetscCall(connect_ghosts(draft, brood, size));
  PetscFunctionReturn(0);
}
