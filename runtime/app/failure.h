/* Turns PETSc's errors, and the runtime's own, into one message with no stack trace. */
#ifndef IRK_APP_FAILURE_H
#define IRK_APP_FAILURE_H

#include "base/compat.h"

#include <stdbool.h>

typedef struct {
  const char *program;
  bool trace;    /* let PETSc print its trace as well */
  MPI_Comm comm; /* carries nothing else, so that ranks which fail at different places can meet */
  bool collective;
  char message[2048]; /* of the first error */
} IrkFailure;

/** Installs the error handler, which keeps a pointer to `failure`. Collective; call it between
 *  MPI_Init and PetscInitialize. */
void irk_failure_watch(IrkFailure *failure, const char *program, bool trace);

/** Prints the message, once, and returns when every rank has called it. If some never do, because
 *  they met no error and wait for this one, it ends them all with status 1. */
void irk_failure_report(IrkFailure *failure);

/** Collective. */
void irk_failure_destroy(IrkFailure *failure);

#endif
