/* Runs a suite on PETSC_COMM_WORLD. MPI neither forks nor restarts, so tests share a process. */
#include "suite.h"

#include <petscsys.h>
#include <stdlib.h>

/* AddressSanitizer reads this. Open MPI leaks. */
const char *__asan_default_options(void);
const char *__asan_default_options(void) { return "detect_leaks=0"; }

int main(int argc, char **argv) {
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscMPIInt rank;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));

  SRunner *runner = srunner_create(test_suite());
  srunner_set_fork_status(runner, CK_NOFORK);
  srunner_run_all(runner, rank == 0 ? CK_ENV : CK_SILENT);
  const int failures = srunner_ntests_failed(runner);
  if (failures && rank > 0) srunner_print(runner, CK_NORMAL);
  srunner_free(runner);
  if (failures) return EXIT_FAILURE; /* without PetscFinalize, which is collective */
  PetscCall(PetscFinalize());
  return EXIT_SUCCESS;
}
