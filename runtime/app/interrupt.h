/* Signals that ask a run to stop after its step. */
#ifndef IRK_APP_INTERRUPT_H
#define IRK_APP_INTERRUPT_H

#include "base/compat.h"

/** From now on the signal is only noted. A second SIGINT, a second or more after the first, still
 *  ends the program at once. */
void irk_interrupt_catch(int signal_number);

/** The signal that any rank has caught, or 0. Collective. */
PetscErrorCode irk_interrupt_poll(MPI_Comm comm, int *signal_number);

#endif
