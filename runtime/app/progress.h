/* The progress bar, on standard error if that is a terminal. Needs no PETSc. */
#ifndef IRK_APP_PROGRESS_H
#define IRK_APP_PROGRESS_H

#include <stdbool.h>

/** All zeros is a bar that never shows. Clocks are in seconds. */
typedef struct {
  bool enabled, visible;
  double start_time, end_time;
  double start_clock, next_clock;
} IrkProgress;

/** The step that has just been taken. */
typedef struct {
  double time, dt;
  long long nonlinear_iterations, linear_iterations;
} IrkProgressStep;

void irk_progress_start(IrkProgress *progress, double start_time, double end_time, double clock);

/** Redraws the bar if it is hidden, and otherwise ten times a second at most. */
void irk_progress_show(IrkProgress *progress, IrkProgressStep step, double clock);

/** Clears the bar's line for other text. */
void irk_progress_hide(IrkProgress *progress);

#endif
