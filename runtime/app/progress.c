#include "app/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { BAR_WIDTH = 16, USUAL_COLUMNS = 80, LINE_SIZE = 160 };
static const double SECONDS_BETWEEN_DRAWINGS = 0.1;

/* Behind mpiexec a rank sees only a pipe, so irkc run passes on the width of its terminal. */
static int terminal_columns(void) {
  const char *passed = getenv("IRK_TERMINAL_COLUMNS");
  if (passed) return (int)strtol(passed, NULL, 10);
  if (!isatty(STDERR_FILENO)) return 0;
  struct winsize size = {0};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

void irk_progress_start(IrkProgress *progress, double start_time, double end_time, double clock) {
  *progress = (IrkProgress){.enabled = terminal_columns() > 0 && end_time > start_time,
                            .start_time = start_time,
                            .end_time = end_time,
                            .start_clock = clock};
}

void irk_progress_show(IrkProgress *progress, IrkProgressStep step, double clock) {
  if (!progress->enabled || (progress->visible && clock < progress->next_clock)) return;
  const double done =
      (step.time - progress->start_time) / (progress->end_time - progress->start_time);
  const long left = lround(fmin((clock - progress->start_clock) * (1 - done) / done, 1e9));
  char bar[BAR_WIDTH + 1] = {0}, line[LINE_SIZE];
  for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i + 0.5 < done * BAR_WIDTH ? '#' : '.';
  snprintf(line, sizeof line,
           "[%s] %3d%%  t %.4g  dt %.3g  iterations %lld/%lld  %ld:%02ld:%02ld left", bar,
           (int)(100 * done), step.time, step.dt, step.nonlinear_iterations, step.linear_iterations,
           left / 3600, left / 60 % 60, left % 60);
  fprintf(stderr, "%.*s\033[K\r", terminal_columns() - 1, line);
  progress->visible = true;
  progress->next_clock = clock + SECONDS_BETWEEN_DRAWINGS;
}

void irk_progress_hide(IrkProgress *progress) {
  if (progress->visible) fputs("\r\033[K", stderr);
  progress->visible = false;
}
