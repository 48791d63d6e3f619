/* Dense output: the solution inside the last step. */
#include "stepper/private.h"

bool irk_stepper_interpolates(const IrkStepper *stepper) {
  const IrkMethod *method = &stepper->scheme.method;
  return stepper->spec->tableau.collocation && method->has_rates && method->distinct_nodes &&
         !stepper->estimator.doubles;
}

/* Sets the solution by a step of its own from the last one's start, unless that fails. */
static PetscErrorCode step_aside(IrkStepper *stepper, const IrkStep *past, double time,
                                 bool *succeeded) {
  const IrkStep step = {past->t, time - past->t, past->from, stepper->solution, stepper->attempt};
  IrkSolveResult result;
  PetscFunctionBeginUser;
  PetscCall(irk_scheme_step(&stepper->scheme, NULL, &step, false, &result));
  *succeeded = result.converged;
  if (!result.converged)
    PetscCall(PetscFPrintf(stepper->comm, PETSC_STDERR,
                           "warning: the report at t = %g is less accurate than the tolerance, "
                           "since a step to that time failed: %s\n",
                           time, result.cause));
  PetscFunctionReturn(0);
}

/* The collocation polynomial serves, unless there is a tolerance and it misses that. */
static PetscErrorCode reconstruct(IrkStepper *stepper, const IrkStep *past, double time) {
  const double theta = (time - past->t) / past->dt;
  const bool consistent = stepper->spec->tableau.stiffly_accurate && stepper->counts.steps > 1;
  IrkScheme *scheme = &stepper->scheme;
  bool is_accurate = true, stepped = false;
  PetscFunctionBeginUser;
  if (stepper->spec->adaptivity.enabled && theta > 0)
    PetscCall(irk_estimator_vouch(&stepper->estimator, past, theta, consistent,
                                  irk_stepper_tolerance(stepper), &is_accurate));
  if (!is_accurate) PetscCall(step_aside(stepper, past, time, &stepped));
  if (stepped) PetscFunctionReturn(0);
  irk_method_interpolate(&scheme->method, scheme->space, past, theta, consistent,
                         stepper->solution);
  PetscCall(irk_space_update(scheme->space, 1, stepper->solution));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_look_back(IrkStepper *stepper, double time) {
  const IrkStep past = irk_stepper_past(stepper);
  const double now = stepper->values[stepper->spec->time_slot];
  const bool is_now = irk_stepper_is_now(stepper, time);
  const bool is_inside = past.dt > 0 && time < now && time >= past.t - past.dt / 1000;
  PetscFunctionBeginUser;
  PetscCheck(is_now || (is_inside && irk_stepper_interpolates(stepper)), stepper->comm,
             PETSC_ERR_ARG_OUTOFRANGE, "the solution at t = %g is not known at t = %g", time, now);
  stepper->now = now;
  stepper->looks_back = !is_now;
  stepper->observed = false;
  if (stepper->looks_back) {
    PetscCall(PetscArraycpy(stepper->next, stepper->solution, stepper->scheme.space->num_local));
    PetscCall(reconstruct(stepper, &past, time));
  }
  stepper->values[stepper->spec->time_slot] = time;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_look_ahead(IrkStepper *stepper) {
  PetscFunctionBeginUser;
  if (stepper->looks_back)
    PetscCall(PetscArraycpy(stepper->solution, stepper->next, stepper->scheme.space->num_local));
  stepper->values[stepper->spec->time_slot] = stepper->now;
  stepper->observed = stepper->looks_back = false;
  PetscFunctionReturn(0);
}
