/* Runs a suite that needs no PETSc, each test in a process of its own. */
#include "suite.h"

#include <stdlib.h>

int main(void) {
  setenv("CK_DEFAULT_TIMEOUT", "120", 0); /* only to end a hang: no test is timed */
  SRunner *runner = srunner_create(test_suite());
  srunner_run_all(runner, CK_ENV);
  const int failures = srunner_ntests_failed(runner);
  srunner_free(runner);
  return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
