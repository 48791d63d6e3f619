#include "io/collective.h"

#include <errno.h>
#include <string.h>

bool irk_is_root(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank == 0;
}

PetscErrorCode irk_check_written(MPI_Comm comm, const char *path, int error) {
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(&error, 1, MPI_INT, 0, comm));
  PetscCheck(!error, comm, PETSC_ERR_FILE_WRITE, "cannot write '%s': %s", path,
             error == ENOENT ? "its folder does not exist" : strerror(error));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_check_complaint(MPI_Comm comm, PetscErrorCode code,
                                   char complaint[IRK_COMPLAINT_SIZE]) {
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(complaint, IRK_COMPLAINT_SIZE, MPI_CHAR, 0, comm));
  PetscCheck(!complaint[0], comm, code, "%s", complaint);
  PetscFunctionReturn(0);
}
