/* --output and stepper.output: fields on their way to ParaView. */
#include "app/run.h"
#include "io/collective.h"

#include <math.h>

static PetscErrorCode add_view(IrkProgram *run, IrkOutput spec) {
  IrkView *view = &run->views[run->num_views++];
  IrkPictureField *fields = NULL;
  PetscFunctionBeginUser;
  view->spec = spec;
  view->series.path = spec.path;
  view->series.durable = run->arguments->checkpoint != NULL;
  PetscCall(PetscMalloc1(spec.num_fields, &fields));
  for (int i = 0; i < spec.num_fields; i++) {
    const IrkOutputField field = spec.fields[i];
    fields[i] = (IrkPictureField){field.name, irk_run_space(run, field.function), field.field};
  }
  PetscCall(irk_picture_create(spec.num_fields, fields, &view->picture));
  PetscCall(PetscFree(fields));
  PetscFunctionReturn(0);
}

static PetscErrorCode add_view_of_unknown(IrkProgram *run) {
  const int unknown = run->model->stepper.unknown;
  const int num_fields = irk_run_space(run, unknown)->spec->num_fields;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(num_fields, &run->unknown_fields));
  for (int i = 0; i < num_fields; i++)
    run->unknown_fields[i] =
        (IrkOutputField){run->model->functions[unknown].field_names[i], unknown, i};
  PetscCall(add_view(run, (IrkOutput){.path = run->arguments->output,
                                      .every = 1,
                                      .num_fields = num_fields,
                                      .fields = run->unknown_fields}));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_views_create(IrkProgram *run) {
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(run->model->num_outputs + 1, &run->views));
  for (int i = 0; i < run->model->num_outputs; i++)
    PetscCall(add_view(run, run->model->outputs[i]));
  if (run->arguments->output) PetscCall(add_view_of_unknown(run));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_views_destroy(IrkProgram *run) {
  PetscFunctionBeginUser;
  for (int i = 0; i < run->num_views; i++) {
    PetscCall(irk_picture_destroy(&run->views[i].picture));
    irk_series_destroy(&run->views[i].series);
  }
  PetscCall(PetscFree(run->views));
  PetscCall(PetscFree(run->unknown_fields));
  PetscFunctionReturn(0);
}

static PetscErrorCode write_frame(IrkProgram *run, IrkView *view) {
  const char *culprit = view->spec.path;
  PetscFunctionBeginUser;
  PetscCall(irk_phase_begin(run, IRK_PHASE_OUTPUT));
  PetscCall(irk_stepper_perform(run->stepper, view->spec.refresh));
  for (int i = 0; i < view->spec.num_fields; i++)
    PetscCall(
        irk_picture_sample(view->picture, i, run->level->functions[view->spec.fields[i].function]));
  const int error = run->root ? irk_series_add(&view->series, irk_picture_vtu(view->picture),
                                               irk_run_time(run), &culprit)
                              : 0;
  PetscCall(irk_check_written(run->comm, culprit, error));
  PetscCall(irk_phase_end(run, IRK_PHASE_OUTPUT));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_views_write(IrkProgram *run, PetscInt64 n, bool last) {
  PetscFunctionBeginUser;
  for (IrkView *view = run->views; view < run->views + run->num_views; view++)
    if (last || irk_run_is_due(run, n, view->spec.every)) PetscCall(write_frame(run, view));
  PetscFunctionReturn(0);
}

/* A report's time may lie a rounding error beyond the step that gave it. */
static double latest_time(const IrkProgram *run) {
  const IrkHistory *history = &run->history;
  if (history->num_rows == 0) return irk_run_time(run);
  return fmax(irk_run_time(run), irk_history_row(history, history->num_rows - 1)[IRK_COLUMN_TIME]);
}

/* A series that is new to this run starts with the restored state. */
PetscErrorCode irk_views_resume(IrkProgram *run) {
  PetscFunctionBeginUser;
  for (IrkView *view = run->views; view < run->views + run->num_views; view++) {
    const int error = run->root ? irk_series_resume(&view->series, latest_time(run)) : 0;
    int is_new = view->series.num_frames == 0;
    PetscCall(irk_check_written(run->comm, view->spec.path, error));
    PetscCallMPI(MPI_Bcast(&is_new, 1, MPI_INT, 0, run->comm));
    if (is_new) PetscCall(write_frame(run, view));
  }
  PetscFunctionReturn(0);
}
