#include "driver/relay.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

enum { EXIT_SIGNAL = 128 };

/* Returns the exit status. A second SIGINT, unless it is the first one's echo, ends the ranks. */
static int relay(pid_t child, const sigset_t *awaited) {
  int request = 0, status = 0;
  time_t requested_at = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    int number = 0;
    if (sigwait(awaited, &number) != 0 || number == SIGCHLD) continue;
    if (!request) {
      request = number;
      requested_at = time(NULL);
      kill(child, SIGUSR1);
    } else if (number == SIGINT && time(NULL) > requested_at + 1) {
      kill(child, SIGHUP);
    }
  }
  const int code = WIFEXITED(status) ? WEXITSTATUS(status) : EXIT_SIGNAL + WTERMSIG(status);
  return request && code == EXIT_SIGNAL + SIGUSR1 ? EXIT_SIGNAL + request : code;
}

void relay_execute(char *const *words) {
  sigset_t passed;
  sigemptyset(&passed);
  sigaddset(&passed, SIGCHLD);
  sigaddset(&passed, SIGUSR1);
  sigset_t awaited = passed;
  sigaddset(&awaited, SIGINT);
  sigaddset(&awaited, SIGTERM);
  signal(SIGCHLD, SIG_DFL);
  sigprocmask(SIG_BLOCK, &awaited, NULL);
  const pid_t child = fork();
  if (child > 0) exit(relay(child, &awaited));
  if (child < 0) return;
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL); /* killing irkc must not leave the run going */
#endif
  /* The command keeps SIGINT and SIGTERM blocked, for a terminal signals the whole group. */
  sigprocmask(SIG_UNBLOCK, &passed, NULL);
  execv(words[0], words);
}
