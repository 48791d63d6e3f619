/* Sending rows of any type as single items. */
#ifndef IRK_MESH_ROW_H
#define IRK_MESH_ROW_H

#include "base/compat.h"

/** The MPI type of a row of that many bytes. The caller frees it with MPI_Type_free. */
static inline PetscErrorCode irk_row_type_create(size_t bytes, MPI_Datatype *row) {
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Type_contiguous((int)bytes, MPI_BYTE, row));
  PetscCallMPI(MPI_Type_commit(row));
  PetscFunctionReturn(0);
}

#endif
