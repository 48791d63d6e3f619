#include "base/zeros.h"

#include <stdlib.h>

PetscErrorCode irk_zeros_create(size_t count, double **zeros) {
  PetscFunctionBeginUser;
  *zeros = calloc(count + 1, sizeof **zeros);
  PetscCheck(*zeros, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for %zu numbers", count);
  PetscFunctionReturn(0);
}
