#include "io/gather.h"

#include "io/collective.h"
#include "mesh/row.h"

/* Owned item i is item places[i] of rank 0's. */
static PetscErrorCode create(MPI_Comm comm, int num_owned, const PetscInt *places, PetscInt total,
                             IrkGather *gather) {
  PetscSFNode *remote = NULL;
  PetscFunctionBeginUser;
  gather->count = irk_is_root(comm) ? total : 0;
  PetscCall(PetscMalloc1(num_owned, &remote));
  for (int i = 0; i < num_owned; i++) remote[i] = (PetscSFNode){.rank = 0, .index = places[i]};
  PetscCall(PetscSFCreate(comm, &gather->sf));
  PetscCall(PetscSFSetGraph(gather->sf, gather->count, num_owned, NULL, PETSC_OWN_POINTER, remote,
                            PETSC_OWN_POINTER));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gather_create_for_cells(const IrkMesh *mesh, IrkGather *gather) {
  return create(mesh->comm, mesh->num_owned, mesh->global, mesh->num_global, gather);
}

/* Replaces each owned cell's count by the sum of the counts of all cells with lower numbers. */
static PetscErrorCode sum_over_earlier_cells(const IrkMesh *mesh, PetscInt *counts) {
  IrkGather cells;
  PetscInt *all = NULL;
  PetscFunctionBeginUser;
  PetscCall(irk_gather_create_for_cells(mesh, &cells));
  PetscCall(PetscMalloc1(cells.count, &all));
  PetscCall(irk_gather(&cells, sizeof *counts, counts, all));
  for (PetscInt cell = 0, sum = 0; cell < cells.count; cell++) {
    const PetscInt count = all[cell];
    all[cell] = sum;
    sum += count;
  }
  PetscCall(irk_scatter(&cells, sizeof *counts, all, counts));
  PetscCall(PetscFree(all));
  PetscCall(irk_gather_destroy(&cells));
  PetscFunctionReturn(0);
}

/* Each owned dof takes next[cell]++ from the first cell that has it. That is also its first cell in
 * the whole mesh, because the owner of that cell is the owner of the dof. */
static void place_dofs(const IrkSpace *space, PetscInt *next, PetscInt *places) {
  for (int dof = 0; dof < space->num_owned; dof++) places[dof] = -1;
  for (int cell = 0; cell < space->mesh->num_owned; cell++) {
    const int *dofs = irk_space_cell_dofs(space, cell);
    for (int i = 0; i < space->dofs_per_cell; i++)
      if (dofs[i] < space->num_owned && places[dofs[i]] < 0) places[dofs[i]] = next[cell]++;
  }
}

PetscErrorCode irk_gather_create_for_dofs(const IrkSpace *space, IrkGather *gather) {
  const IrkMesh *mesh = space->mesh;
  PetscInt *next = NULL, *places = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(mesh->num_owned, &next, space->num_owned, &places));
  place_dofs(space, next, places); /* this first walk only counts */
  PetscCall(sum_over_earlier_cells(mesh, next));
  place_dofs(space, next, places);
  PetscCall(create(mesh->comm, space->num_owned, places, space->num_global, gather));
  PetscCall(PetscFree2(next, places));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gather_destroy(IrkGather *gather) { return PetscSFDestroy(&gather->sf); }

PetscErrorCode irk_gather(const IrkGather *gather, size_t bytes, const void *owned, void *all) {
  MPI_Datatype item = MPI_DATATYPE_NULL;
  PetscFunctionBeginUser;
  PetscCall(irk_row_type_create(bytes, &item));
  PetscCall(PetscSFReduceBegin(gather->sf, item, owned, all, MPI_REPLACE));
  PetscCall(PetscSFReduceEnd(gather->sf, item, owned, all, MPI_REPLACE));
  PetscCallMPI(MPI_Type_free(&item));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scatter(const IrkGather *gather, size_t bytes, const void *all, void *owned) {
  MPI_Datatype item = MPI_DATATYPE_NULL;
  PetscFunctionBeginUser;
  PetscCall(irk_row_type_create(bytes, &item));
  PetscCall(PetscSFBcastBegin(gather->sf, item, all, owned, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(gather->sf, item, all, owned, MPI_REPLACE));
  PetscCallMPI(MPI_Type_free(&item));
  PetscFunctionReturn(0);
}
