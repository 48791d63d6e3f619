#include "space/halo.h"

#include "mesh/row.h"

PetscErrorCode irk_halo_create(PetscLayout owners, int num_local, const PetscInt *global,
                               IrkHalo *halo) {
  PetscInt num_owned;
  PetscFunctionBeginUser;
  PetscCall(PetscLayoutGetLocalSize(owners, &num_owned));
  *halo = (IrkHalo){.num_owned = (int)num_owned, .num_local = num_local};
  if (owners->size == 1) PetscFunctionReturn(0);
  PetscCall(PetscSFCreate(owners->comm, &halo->copies));
  PetscCall(PetscSFSetGraphLayout(halo->copies, owners, num_local - num_owned, NULL,
                                  PETSC_OWN_POINTER, global ? global + num_owned : NULL));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_halo_destroy(IrkHalo *halo) {
  PetscFunctionBeginUser;
  PetscCall(PetscSFDestroy(&halo->copies));
  PetscCall(PetscSFDestroy(&halo->returns));
  PetscCall(PetscFree(halo->shared));
  for (int u = 0; u < IRK_HALO_UNITS; u++)
    if (halo->units[u].bytes) PetscCallMPI(MPI_Type_free(&halo->units[u].type));
  PetscFunctionReturn(0);
}

/* The MPI type of one row. A few are kept, since making one costs as much as a small exchange. */
static PetscErrorCode find_unit(IrkHalo *halo, size_t bytes, MPI_Datatype *unit) {
  PetscFunctionBeginUser;
  int u = 0;
  while (u < IRK_HALO_UNITS && halo->units[u].bytes != (int)bytes) u++;
  if (u == IRK_HALO_UNITS) {
    u = halo->next_unit;
    halo->next_unit = (u + 1) % IRK_HALO_UNITS;
    if (halo->units[u].bytes) PetscCallMPI(MPI_Type_free(&halo->units[u].type));
    halo->units[u].bytes = (int)bytes;
    PetscCall(irk_row_type_create(bytes, &halo->units[u].type));
  }
  *unit = halo->units[u].type;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_halo_update(IrkHalo *halo, size_t bytes, void *local) {
  MPI_Datatype unit;
  PetscFunctionBeginUser;
  if (!halo->copies) PetscFunctionReturn(0);
  char *ghosts = local ? (char *)local + halo->num_owned * bytes : NULL;
  PetscCall(find_unit(halo, bytes, &unit));
  PetscCall(PetscSFBcastBegin(halo->copies, unit, local, ghosts, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(halo->copies, unit, local, ghosts, MPI_REPLACE));
  PetscFunctionReturn(0);
}

/* PetscSF cannot add floats, so each ghost is sent to a place of its own, and added from there. */
static PetscErrorCode prepare_returns(IrkHalo *halo) {
  const PetscInt *degrees;
  PetscFunctionBeginUser;
  PetscCall(PetscSFComputeDegreeBegin(halo->copies, &degrees));
  PetscCall(PetscSFComputeDegreeEnd(halo->copies, &degrees));
  size_t count = 0;
  for (int dof = 0; dof < halo->num_owned; dof++) count += degrees[dof];
  PetscCall(PetscMalloc1(count, &halo->shared));
  for (int dof = 0; dof < halo->num_owned; dof++)
    for (PetscInt k = 0; k < degrees[dof]; k++) halo->shared[halo->num_shared++] = dof;
  PetscCall(PetscSFGetMultiSF(halo->copies, &halo->returns));
  PetscCall(PetscObjectReference((PetscObject)halo->returns));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_halo_collect(IrkHalo *halo, int columns, float *local) {
  const size_t width = columns;
  MPI_Datatype unit;
  float *returned;
  PetscFunctionBeginUser;
  if (!halo->copies) PetscFunctionReturn(0);
  if (!halo->returns) PetscCall(prepare_returns(halo));
  float *ghosts = local + halo->num_owned * width;
  PetscCall(find_unit(halo, width * sizeof *local, &unit));
  PetscCall(PetscMalloc1(halo->num_shared * width, &returned));
  PetscCall(PetscSFReduceBegin(halo->returns, unit, ghosts, returned, MPI_REPLACE));
  PetscCall(PetscSFReduceEnd(halo->returns, unit, ghosts, returned, MPI_REPLACE));
  for (int n = 0; n < halo->num_shared; n++)
    for (size_t k = 0; k < width; k++)
      local[halo->shared[n] * width + k] += returned[n * width + k];
  PetscCall(PetscFree(returned));
  PetscCall(PetscArrayzero(ghosts, (halo->num_local - halo->num_owned) * width));
  PetscFunctionReturn(0);
}
