/* When a run ends, and at which times it reports. */
#include "app/run.h"
#include "io/text.h"

#include <float.h>
#include <math.h>

static PetscErrorCode set_end_time(IrkProgram *run) {
  const int slot = run->model->stepper.end_slot;
  PetscFunctionBeginUser;
  PetscCheck(slot >= 0, run->comm, PETSC_ERR_ARG_WRONGSTATE,
             "the model has no end time: add stepper.run(T)");
  const double now = irk_run_time(run), end = run->level->data.values[slot];
  PetscCheck(isfinite(end), run->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "the end time is %g; it must be a finite number", end);
  PetscCheck(end >= now - 4 * DBL_EPSILON * fabs(now), run->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "the end time %s lies before the %s, t = %s", irk_numeral(end).text,
             run->arguments->restart ? "checkpoint" : "start", irk_numeral(now).text);
  run->end_time = end;
  PetscFunctionReturn(0);
}

/* Keeps the times that are still to come, each once. The start is reported in any case, and what
 * precedes a restart has been. */
static void keep_reachable_times(IrkProgram *run) {
  IrkNumbers *times = &run->report_times;
  const double slack = 4 * DBL_EPSILON * fabs(run->end_time);
  int kept = 0;
  for (int i = 0; i < times->count; i++) {
    const bool late = times->list[i] > run->end_time + slack;
    const bool early = times->list[i] < irk_run_time(run) && !run->arguments->restart;
    if ((early || late) && run->root)
      fprintf(stderr, "%s: warning: no report at t = %g, which lies outside the run\n",
              run->program, times->list[i]);
    const double time = fmin(times->list[i], run->end_time);
    if (late || irk_stepper_has_reached(run->stepper, time)) continue;
    if (kept == 0 || time > times->list[kept - 1]) times->list[kept++] = time;
  }
  times->count = kept;
}

PetscErrorCode irk_schedule_create(IrkProgram *run) {
  const IrkStepperSpec *spec = &run->model->stepper;
  const IrkNumbers given = run->arguments->times;
  IrkNumbers *times = &run->report_times;
  PetscFunctionBeginUser;
  PetscCall(set_end_time(run));
  times->count = given.count ? given.count : spec->num_report_times;
  if (times->count == 0) PetscFunctionReturn(0);
  PetscCall(PetscMalloc1(times->count, &times->list));
  for (int i = 0; i < times->count; i++) {
    times->list[i] = given.count ? given.list[i] : run->level->data.values[spec->report_slots[i]];
    PetscCheck(isfinite(times->list[i]), run->comm, PETSC_ERR_ARG_OUTOFRANGE,
               "a report time is %g; it must be a finite number", times->list[i]);
  }
  PetscCall(PetscSortReal(times->count, times->list));
  keep_reachable_times(run);
  PetscFunctionReturn(0);
}
