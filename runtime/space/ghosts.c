/* Communication between owned dofs and their ghosts. */
#include "space/space.h"

/* The MPI type of one row. A few are kept, since making one costs as much as a small exchange. */
static PetscErrorCode find_unit(IrkSpace *space, size_t bytes, MPI_Datatype *unit) {
  PetscFunctionBeginUser;
  int u = 0;
  while (u < IRK_SPACE_UNITS && space->units[u].bytes != (int)bytes) u++;
  if (u == IRK_SPACE_UNITS) {
    u = space->next_unit;
    space->next_unit = (u + 1) % IRK_SPACE_UNITS;
    if (space->units[u].bytes) PetscCallMPI(MPI_Type_free(&space->units[u].type));
    space->units[u].bytes = (int)bytes;
    PetscCallMPI(MPI_Type_contiguous((int)bytes, MPI_BYTE, &space->units[u].type));
    PetscCallMPI(MPI_Type_commit(&space->units[u].type));
  }
  *unit = space->units[u].type;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_update_bytes(IrkSpace *space, size_t bytes, void *local) {
  MPI_Datatype unit;
  PetscFunctionBeginUser;
  if (!space->ghosts) PetscFunctionReturn(0);
  char *ghosts = local ? (char *)local + space->num_owned * bytes : NULL;
  PetscCall(find_unit(space, bytes, &unit));
  PetscCall(PetscSFBcastBegin(space->ghosts, unit, local, ghosts, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(space->ghosts, unit, local, ghosts, MPI_REPLACE));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_update(IrkSpace *space, int columns, double *local) {
  return irk_space_update_bytes(space, columns * sizeof *local, local);
}

PetscErrorCode irk_space_update_float(IrkSpace *space, int columns, float *local) {
  return irk_space_update_bytes(space, columns * sizeof *local, local);
}

PetscErrorCode irk_space_localise(IrkSpace *space, int columns, Vec vector, double *local) {
  const PetscScalar *owned;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayRead(vector, &owned));
  PetscCall(PetscArraycpy(local, owned, (size_t)space->num_owned * columns));
  PetscCall(VecRestoreArrayRead(vector, &owned));
  PetscCall(irk_space_update(space, columns, local));
  PetscFunctionReturn(0);
}

/* PetscSF cannot add floats, so each ghost is sent to a place of its own, and added from there. */
static PetscErrorCode prepare_returns(IrkSpace *space) {
  const PetscInt *degrees;
  PetscFunctionBeginUser;
  PetscCall(PetscSFComputeDegreeBegin(space->ghosts, &degrees));
  PetscCall(PetscSFComputeDegreeEnd(space->ghosts, &degrees));
  size_t count = 0;
  for (int dof = 0; dof < space->num_owned; dof++) count += degrees[dof];
  PetscCall(PetscMalloc1(count, &space->shared));
  for (int dof = 0; dof < space->num_owned; dof++)
    for (PetscInt k = 0; k < degrees[dof]; k++) space->shared[space->num_shared++] = dof;
  PetscCall(PetscSFGetMultiSF(space->ghosts, &space->returns));
  PetscCall(PetscObjectReference((PetscObject)space->returns));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_accumulate_float(IrkSpace *space, int columns, float *local) {
  const size_t width = columns;
  MPI_Datatype unit;
  float *returned;
  PetscFunctionBeginUser;
  if (!space->ghosts) PetscFunctionReturn(0);
  if (!space->returns) PetscCall(prepare_returns(space));
  const float *ghosts = local ? local + space->num_owned * width : NULL;
  PetscCall(find_unit(space, width * sizeof *local, &unit));
  PetscCall(PetscMalloc1(space->num_shared * width, &returned));
  PetscCall(PetscSFReduceBegin(space->returns, unit, ghosts, returned, MPI_REPLACE));
  PetscCall(PetscSFReduceEnd(space->returns, unit, ghosts, returned, MPI_REPLACE));
  for (int n = 0; local && n < space->num_shared; n++)
    for (size_t k = 0; k < width; k++)
      local[space->shared[n] * width + k] += returned[n * width + k];
  PetscCall(PetscFree(returned));
  PetscFunctionReturn(0);
}
