#include "app/interrupt.h"

#include <signal.h>
#include <time.h>

static volatile sig_atomic_t caught;
static struct timespec caught_at; /* the handler's alone */

/* Launchers and `timeout` can deliver one request twice in quick succession. */
static void note(int signal_number) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  if (!caught) {
    caught = signal_number;
    caught_at = now;
  } else if (signal_number == SIGINT &&
             now.tv_sec - caught_at.tv_sec > (now.tv_nsec < caught_at.tv_nsec)) {
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
  }
}

void irk_interrupt_catch(int signal_number) {
  struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
  sigfillset(&action.sa_mask);
  sigaction(signal_number, &action, NULL);
}

PetscErrorCode irk_interrupt_poll(MPI_Comm comm, int *signal_number) {
  const int own = caught;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allreduce(&own, signal_number, 1, MPI_INT, MPI_MAX, comm));
  PetscFunctionReturn(0);
}
