/* Lets the ranks behind mpiexec finish their step when the user stops them.
 *
 * Open MPI's mpiexec answers SIGINT and SIGTERM by killing its ranks within two seconds, but passes
 * SIGUSR1 on, and a program with --checkpoint takes that as the same request. */
#ifndef IRKC_DRIVER_RELAY_H
#define IRKC_DRIVER_RELAY_H

/** Like execv, it returns only in a process that could not run the command, with errno set.
 *  Otherwise this process stays to relay signals, and exits when the command does. */
void relay_execute(char *const *words);

#endif
