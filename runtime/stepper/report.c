/* What a stepper tells of itself: its monitors, its statistics and its solver. */
#include "stepper/names.h"
#include "stepper/private.h"

IrkLevel *irk_stepper_level(const IrkStepper *stepper) { return stepper->instance.level; }

PetscErrorCode irk_stepper_perform(IrkStepper *stepper, IrkActions actions) {
  locale_t host_locale = uselocale(stepper->c_locale);
  const PetscErrorCode code = irk_instance_perform(&stepper->instance, actions);
  uselocale(host_locale);
  return code;
}

PetscErrorCode irk_stepper_observe(IrkStepper *stepper) {
  PetscFunctionBeginUser;
  if (stepper->observed) PetscFunctionReturn(0);
  PetscCall(PetscLogEventBegin(stepper->observe_event, 0, 0, 0, 0));
  PetscCall(irk_stepper_perform(stepper, stepper->model->observe));
  PetscCall(PetscLogEventEnd(stepper->observe_event, 0, 0, 0, 0));
  stepper->observed = true;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_monitor(IrkStepper *stepper, const char *name, double *value) {
  int index;
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  PetscCall(irk_names_find(stepper->comm, stepper->model, IRK_NAMED_MONITOR, name, &index));
  PetscCall(irk_stepper_observe(stepper));
  *value = stepper->values[stepper->model->monitors[index].slot];
  PetscFunctionReturn(0);
}

IrkStatistics irk_stepper_statistics(const IrkStepper *stepper) {
  const IrkSolver *const solvers[] = {stepper->scheme.stages.solver, stepper->scheme.update.solver};
  IrkStatistics totals = stepper->counts;
  for (int n = 0; n < 2 && solvers[n]; n++) {
    const IrkSolverCounts counts = irk_solver_counts(solvers[n]);
    totals.nonlinear_solves += counts.solves;
    totals.nonlinear_iterations += counts.nonlinear_iterations;
    totals.linear_iterations += counts.linear_iterations;
  }
  return totals;
}

PetscErrorCode irk_stepper_get_statistics(IrkStepper *stepper, IrkStatistics *statistics) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  *statistics = irk_stepper_statistics(stepper);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_snes(IrkStepper *stepper, SNES *snes) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  *snes = irk_solver_snes(stepper->scheme.stages.solver);
  PetscFunctionReturn(0);
}

const char *irk_stepper_solver_name(const IrkStepper *stepper) {
  return irk_solver_name(stepper->scheme.stages.solver);
}

PetscErrorCode irk_stepper_warn_of_unread_options(IrkStepper *stepper) {
  PetscFunctionBeginUser;
  PetscCall(irk_solver_warn_of_unread_options(stepper->scheme.stages.solver));
  if (stepper->scheme.update.solver)
    PetscCall(irk_solver_warn_of_unread_options(stepper->scheme.update.solver));
  else if (stepper->spec->update_options.count > 0)
    PetscCall(PetscFPrintf(stepper->comm, PETSC_STDERR,
                           "warning: update_solver_parameters were not used, since this method's "
                           "update needs no solve\n"));
  PetscFunctionReturn(0);
}
