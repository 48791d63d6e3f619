#include "mesh/memory.h"

#include <unistd.h>

PetscErrorCode irk_check_memory(MPI_Comm comm, double bytes, const char *where, const char *what) {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const double installed = (double)pages * (double)sysconf(_SC_PAGESIZE);
  double excessive = pages > 0 && bytes > installed ? bytes : 0;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &excessive, 1, MPI_DOUBLE, MPI_MAX, comm));
  PetscCheck(excessive == 0, comm, PETSC_ERR_USER_INPUT,
             "%s: %s is too large: it would take about %.0f GB on one rank, which is more memory "
             "than the machine has",
             where, what, excessive / 1e9);
  PetscFunctionReturn(0);
}
