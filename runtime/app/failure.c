#include "app/failure.h"

#include "io/collective.h"

#include <ctype.h>
#include <stdlib.h>
#include <time.h>

/* How long a rank waits for the others to fail too. Higher ranks wait a little longer, so that the
 * lowest one that failed speaks. */
static const double SECONDS_IF_LOCAL = 3, SECONDS_IF_COLLECTIVE = 30, SECONDS_PER_RANK = 0.25;
enum { STAGGERED_RANKS = 40 };

static void describe(IrkFailure *failure, PetscErrorCode code, const char *function,
                     const char *message) {
  const size_t size = sizeof failure->message;
  const char *generic = NULL;
  if (code == PETSC_ERR_MEM) {
    snprintf(failure->message, size, "out of memory; use a coarser mesh, or more machines");
  } else if (message && message[strspn(message, " ")]) {
    snprintf(failure->message, size, "%s", message);
  } else {
    (void)PetscErrorMessage(code, &generic, NULL);
    snprintf(failure->message, size, "%s failed: %s", function,
             generic ? generic : "no cause is known");
  }
}

static PetscErrorCode record(MPI_Comm comm, int line, const char *function, const char *file,
                             PetscErrorCode code, PetscErrorType type, const char *message,
                             void *context) {
  IrkFailure *failure = context;
  if (!failure->message[0]) {
    int size = 1;
    MPI_Comm_size(comm, &size);
    failure->collective = size > 1;
    describe(failure, code, function, message);
  }
  if (!failure->trace) return code;
  return PetscTraceBackErrorHandler(comm, line, function, file, code, type, message, NULL);
}

void irk_failure_watch(IrkFailure *failure, const char *program, bool trace) {
  *failure = (IrkFailure){.program = program, .trace = trace};
  MPI_Comm_dup(MPI_COMM_WORLD, &failure->comm);
  (void)PetscPushErrorHandler(record, failure);
}

static bool all_ranks_arrive(const IrkFailure *failure) {
  int rank = 0, arrived = 0;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Comm_rank(failure->comm, &rank);
  const double deadline = MPI_Wtime() + SECONDS_PER_RANK * PetscMin(rank, STAGGERED_RANKS) +
                          (failure->collective ? SECONDS_IF_COLLECTIVE : SECONDS_IF_LOCAL);
  MPI_Ibarrier(failure->comm, &request);
  while (MPI_Test(&request, &arrived, MPI_STATUS_IGNORE) == MPI_SUCCESS && !arrived &&
         MPI_Wtime() < deadline)
    nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  return arrived;
}

/* The length of the "file:line:column" that a message starts with, or 0. */
static int place_length(const char *message) {
  const char *end = strstr(message, ": "), *next = end;
  for (int numbers = 0; end && numbers < 2; numbers++) {
    const char *last = next;
    while (next > message && isdigit((unsigned char)next[-1])) next--;
    if (next == last || next == message || *--next != ':') return 0;
  }
  return end ? (int)(end - message) : 0;
}

static void print(const IrkFailure *failure) {
  const char *message = failure->message;
  const int place = place_length(message);
  if (place)
    fprintf(stderr, "%.*s: error%s\n", place, message, message + place);
  else
    fprintf(stderr, "%s: error: %s\n", failure->program, message);
}

void irk_failure_report(IrkFailure *failure) {
  const bool together = all_ranks_arrive(failure);
  if (!together || irk_is_root(failure->comm)) print(failure);
  if (!together) MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
}

void irk_failure_destroy(IrkFailure *failure) { MPI_Comm_free(&failure->comm); }
