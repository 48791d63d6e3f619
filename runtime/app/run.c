/* A run from its arguments to its summary. */
#include "app/run.h"

#include "app/interrupt.h"

#include <signal.h>

static PetscErrorCode apply_settings(const IrkProgram *run) {
  const IrkArguments *arguments = run->arguments;
  PetscFunctionBeginUser;
  for (int i = 0; i < run->model->num_constants; i++) {
    const IrkNumbers setting = arguments->settings[i];
    if (setting.count > 0)
      PetscCall(irk_stepper_set_constant_array(run->stepper, run->model->constants[i].name,
                                               setting.count, setting.list));
  }
  if (arguments->mesh) PetscCall(irk_stepper_set_mesh_file(run->stepper, arguments->mesh));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_up(IrkProgram *run) {
  PetscFunctionBeginUser;
  PetscCall(irk_phase_begin(run, IRK_PHASE_SETUP));
  PetscCall(irk_paths_check(run));
  if (run->arguments->restart) PetscCall(irk_restart_load(run));
  PetscCall(apply_settings(run));
  PetscCall(irk_stepper_set_up(run->stepper));
  run->level = irk_stepper_level(run->stepper);
  if (run->arguments->restart) PetscCall(irk_restart_restore(run));
  PetscCall(irk_stepper_get_statistics(run->stepper, &run->statistics));
  PetscCall(irk_schedule_create(run));
  PetscCall(irk_views_create(run));
  PetscCall(irk_phase_end(run, IRK_PHASE_SETUP));
  PetscFunctionReturn(0);
}

static bool has_ended(const IrkProgram *run) {
  return irk_stepper_has_reached(run->stepper, run->end_time);
}

/* Takes one step, and describes it for the progress bar. */
static PetscErrorCode advance(IrkProgram *run, IrkProgressStep *step) {
  const IrkStatistics before = run->statistics;
  const bool lands =
      run->next_report < run->report_times.count && !irk_stepper_interpolates(run->stepper);
  const double limit = lands ? run->report_times.list[run->next_report] : run->end_time;
  PetscFunctionBeginUser;
  PetscCall(irk_phase_begin(run, IRK_PHASE_STEPPING));
  PetscCall(irk_stepper_advance_towards(run->stepper, limit));
  PetscCall(irk_phase_end(run, IRK_PHASE_STEPPING));
  PetscCall(irk_stepper_get_statistics(run->stepper, &run->statistics));
  *step = (IrkProgressStep){irk_run_time(run), irk_stepper_step_size(run->stepper),
                            run->statistics.nonlinear_iterations - before.nonlinear_iterations,
                            run->statistics.linear_iterations - before.linear_iterations};
  PetscFunctionReturn(0);
}

static PetscErrorCode report_step(IrkProgram *run) {
  const IrkNumbers times = run->report_times;
  PetscFunctionBeginUser;
  if (!times.list) PetscCall(irk_report_state(run, has_ended(run)));
  while (times.list && run->next_report < times.count &&
         irk_stepper_has_reached(run->stepper, times.list[run->next_report])) {
    PetscCall(irk_stepper_look_back(run->stepper, times.list[run->next_report++]));
    PetscCall(irk_report_state(run, run->next_report == times.count));
    PetscCall(irk_stepper_look_ahead(run->stepper));
  }
  PetscFunctionReturn(0);
}

/* A checkpoint follows its step's reports, so the files are never behind it. */
static PetscErrorCode step_to_the_end(IrkProgram *run) {
  const bool saves = run->arguments->checkpoint != NULL;
  PetscFunctionBeginUser;
  if (run->talks) irk_progress_start(&run->progress, irk_run_time(run), run->end_time, MPI_Wtime());
  while (!has_ended(run)) {
    IrkProgressStep step;
    PetscCall(irk_interrupt_poll(run->comm, &run->signal_number));
    if (run->signal_number) break;
    if (saves && irk_run_is_due(run, run->statistics.steps, 1)) PetscCall(irk_restart_save(run));
    PetscCall(advance(run, &step));
    PetscCall(report_step(run));
    irk_progress_show(&run->progress, step, MPI_Wtime());
  }
  irk_progress_hide(&run->progress);
  if (saves) PetscCall(irk_restart_save(run));
  PetscFunctionReturn(0);
}

static PetscErrorCode simulate(IrkProgram *run) {
  PetscFunctionBeginUser;
  if (run->arguments->checkpoint) {
    irk_interrupt_catch(SIGTERM);
    irk_interrupt_catch(SIGUSR1); /* which mpiexec passes on without killing the ranks */
  }
  PetscCall(irk_phases_register(run));
  PetscCall(set_up(run));
  irk_interrupt_catch(SIGINT);
  PetscCall(irk_report_open(run));
  if (run->arguments->restart)
    PetscCall(irk_views_resume(run));
  else
    PetscCall(irk_report_state(run, has_ended(run)));
  const PetscInt64 steps_before = run->statistics.steps;
  PetscCall(step_to_the_end(run));
  PetscCall(irk_report_close(run));
  if (run->statistics.steps > steps_before)
    PetscCall(irk_stepper_warn_of_unread_options(run->stepper));
  PetscCall(irk_summary_write(run));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_run_execute(IrkProgram *run) {
  const IrkModel *model = run->model;
  PetscFunctionBeginUser;
  run->talks = run->root && !run->arguments->quiet;
  run->history = (IrkHistory){.num_monitors = model->num_monitors, .monitors = model->monitors};
  PetscCall(irk_stepper_create(run->comm, model, &run->stepper));
  if (run->arguments->help)
    PetscCall(irk_help_print(run));
  else
    PetscCall(simulate(run));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_run_destroy(IrkProgram *run) {
  PetscFunctionBeginUser;
  if (run->csv) fclose(run->csv);
  irk_history_destroy(&run->history);
  irk_checkpoint_destroy(&run->restart);
  PetscCall(PetscFree(run->report_times.list));
  PetscCall(irk_gather_destroy(&run->dofs));
  PetscCall(irk_views_destroy(run));
  PetscCall(irk_stepper_destroy(&run->stepper));
  PetscFunctionReturn(0);
}
