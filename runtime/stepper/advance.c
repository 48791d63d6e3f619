/* The clock: choosing a step, taking it, and only then making it part of the state. */
#include "stepper/private.h"

#include <float.h>
#include <math.h>

/* A remainder within this fraction of a step is rounding. */
static const double SLIVER = 1e-9;

static const double DEFAULT_TOLERANCE = 1e-3;

/* After this many rejections in a row, the step's start is suspected; and then the solver. */
enum { DOUBT_START = 2, DOUBT_SOLVER = 6 };

static double now(const IrkStepper *stepper) { return stepper->values[stepper->spec->time_slot]; }

static double slot_or(const IrkStepper *stepper, int slot, double otherwise) {
  return slot >= 0 ? stepper->values[slot] : otherwise;
}

IrkTolerance irk_stepper_tolerance(const IrkStepper *stepper) {
  const IrkAdaptivity *given = &stepper->spec->adaptivity;
  return (IrkTolerance){slot_or(stepper, given->rtol_slot, DEFAULT_TOLERANCE),
                        slot_or(stepper, given->atol_slot, DEFAULT_TOLERANCE)};
}

/* A step must move the time by more than its rounding. */
static double least_step(double t) { return 16 * DBL_EPSILON * fabs(t); }

/* A solver whose matrices never change is set up only when dt does; any other is renewed from time
 * to time anyway. */
static IrkControl control_of(const IrkStepper *stepper) {
  const IrkAdaptivity *given = &stepper->spec->adaptivity;
  const double dtmin = slot_or(stepper, given->dtmin_slot, 1e-15 * fmin(1, stepper->model_dt));
  return (IrkControl){.dtmin = fmax(dtmin, fmax(DBL_MIN, least_step(now(stepper)))),
                      .dtmax = slot_or(stepper, given->dtmax_slot, DBL_MAX),
                      .power = stepper->estimator.power,
                      .change_cost = stepper->spec->stages->linear ? 2 : 0.5};
}

PetscErrorCode irk_stepper_check_parameters(const IrkStepper *stepper, bool lenient) {
  const IrkAdaptivity *given = &stepper->spec->adaptivity;
  const double dt = stepper->values[stepper->spec->step_slot];
  PetscFunctionBeginUser;
  PetscCheck((dt > 0 && isfinite(dt)) || (lenient && isnan(dt)), stepper->comm,
             PETSC_ERR_USER_INPUT, "the time step must be a positive number, but dt = %g", dt);
  if (!given->enabled) PetscFunctionReturn(0);
  const IrkTolerance tol = irk_stepper_tolerance(stepper);
  const double dtmin = slot_or(stepper, given->dtmin_slot, 0);
  const double dtmax = slot_or(stepper, given->dtmax_slot, DBL_MAX);
  if (lenient && isnan(tol.relative + tol.absolute + dtmin + dtmax)) PetscFunctionReturn(0);
  PetscCheck(tol.relative >= 0 && tol.absolute >= 0 && tol.relative + tol.absolute > 0,
             stepper->comm, PETSC_ERR_USER_INPUT,
             "adaptive_parameters: the tolerance must be positive, but rtol = %g and atol = %g",
             tol.relative, tol.absolute);
  PetscCheck(dtmin >= 0 && dtmax > 0 && dtmin <= dtmax, stepper->comm, PETSC_ERR_USER_INPUT,
             "adaptive_parameters: need 0 <= dtmin <= dtmax and dtmax > 0, but dtmin = %g and "
             "dtmax = %g",
             dtmin, dtmax);
  PetscFunctionReturn(0);
}

/* How far apart two times near `time` may be, and be the same. */
static double slack(double time, double dt) { return SLIVER * dt + least_step(time) / 4; }

double irk_stepper_step_size(const IrkStepper *stepper) {
  return stepper->values[stepper->spec->step_slot];
}

bool irk_stepper_is_now(const IrkStepper *stepper, double time) {
  /* Before the first step the model's dt may dwarf the whole run. */
  const double dt = stepper->counts.steps > 0 ? irk_stepper_step_size(stepper) : 0;
  return fabs(time - now(stepper)) <= slack(now(stepper), dt);
}

bool irk_stepper_has_reached(const IrkStepper *stepper, double time) {
  return time < now(stepper) || irk_stepper_is_now(stepper, time);
}

/* The size of a step that would like to be dt, and whether it ends at the limit. One that misses
 * the limit by rounding keeps its size, so that the solver keeps its set-up. */
static double fit(const IrkStepper *stepper, double dt, double limit, bool *lands) {
  const double left = limit - now(stepper), margin = isfinite(limit) ? slack(limit, dt) : 0;
  *lands = left <= dt + margin;
  return left < dt - margin ? left : dt;
}

/* Takes a step into `next` and `attempt`, with an estimate of its error if there is a trial. */
static PetscErrorCode try_step(IrkStepper *stepper, double dt, const IrkTrial *trial,
                               IrkSolveResult *result, double *error) {
  const IrkStep step = {now(stepper), dt, stepper->solution, stepper->next, stepper->attempt};
  const IrkStep last = irk_stepper_past(stepper), *past = last.dt > 0 ? &last : NULL;
  double *shown = &stepper->values[stepper->spec->step_slot];
  const double shown_before = *shown;
  PetscFunctionBeginUser;
  PetscCheck(step.t + dt > step.t, stepper->comm, PETSC_ERR_USER_INPUT,
             "dt = %g is too small to advance the time from t = %g", dt, step.t);
  PetscCall(PetscLogEventBegin(stepper->step_event, 0, 0, 0, 0));
  *shown = dt;
  locale_t host_locale = uselocale(stepper->c_locale);
  const PetscErrorCode code =
      trial ? irk_estimator_step(&stepper->estimator, past, &step, *trial, result, error)
            : irk_scheme_step(&stepper->scheme, past, &step, false, result);
  uselocale(host_locale);
  *shown = shown_before;
  PetscCall(PetscLogEventEnd(stepper->step_event, 0, 0, 0, 0));
  PetscCall(code);
  PetscFunctionReturn(0);
}

static void swap(double **a, double **b) {
  double *const old = *a;
  *a = *b;
  *b = old;
}

/* `end` is the new time, or NULL to add dt to the old one by Kahan's summation. */
static PetscErrorCode commit(IrkStepper *stepper, double dt, const double *end) {
  const int n = stepper->scheme.space->num_local;
  const double t = now(stepper), increment = dt + stepper->carry, sum = t + increment;
  PetscFunctionBeginUser;
  PetscCall(PetscArraycpy(stepper->previous, stepper->solution, n));
  PetscCall(PetscArraycpy(stepper->solution, stepper->next, n));
  swap(&stepper->slopes, &stepper->attempt);
  stepper->past_dt = stepper->values[stepper->spec->step_slot] = dt;
  stepper->values[stepper->spec->time_slot] = end ? *end : sum;
  stepper->carry = end ? 0 : increment - (sum - t);
  stepper->counts.steps++;
  stepper->observed = false;
  PetscFunctionReturn(0);
}

/* What to tell the user about a fixed step that has failed. */
static PetscErrorCode choose_advice(const IrkStepper *stepper, const char **advice) {
  const IrkStepperSpec *spec = stepper->spec;
  SNESConvergedReason reason;
  PetscFunctionBeginUser;
  PetscCall(SNESGetConvergedReason(irk_solver_snes(stepper->scheme.stages.solver), &reason));
  if (reason == SNES_DIVERGED_LINEAR_SOLVE && spec->solver_options.count > 0)
    *advice = spec->stages->num_stages > 1
                  ? "Check solver_parameters, or leave them out; coupled stages are not symmetric, "
                    "so cg, icc and cholesky do not apply"
                  : "Check solver_parameters, or leave them out";
  else if (spec->stage_type == IRK_STAGE_EXPLICIT)
    *advice = "Check that the model is defined there, or try a smaller dt, an implicit method or "
              "adaptive_parameters";
  else
    *advice = "Check that the model is defined there, or try a smaller dt or adaptive_parameters";
  PetscFunctionReturn(0);
}

static PetscErrorCode step_fixed(IrkStepper *stepper, double dt, const double *end) {
  IrkSolveResult result;
  const char *advice = NULL;
  PetscFunctionBeginUser;
  PetscCall(try_step(stepper, dt, NULL, &result, NULL));
  if (!result.converged) PetscCall(choose_advice(stepper, &advice));
  PetscCheck(result.converged, stepper->comm, PETSC_ERR_NOT_CONVERGED,
             "the step from t = %.10g with dt = %g failed: %s. %s", now(stepper), dt, result.cause,
             advice);
  PetscCall(commit(stepper, dt, end));
  PetscFunctionReturn(0);
}

/* Works on a copy of the controller, which a run that stops leaves as it was. */
static PetscErrorCode step_adaptively(IrkStepper *stepper, double limit) {
  const IrkControl control = control_of(stepper);
  const bool can_lower_dtmin =
      slot_or(stepper, stepper->spec->adaptivity.dtmin_slot, 0) == control.dtmin;
  IrkController controller = stepper->controller;
  PetscFunctionBeginUser;
  if (controller.proposal == 0) controller.proposal = stepper->model_dt;
  controller.proposal = fmax(control.dtmin, fmin(control.dtmax, controller.proposal));
  for (int rejections = 0;; rejections++) {
    bool lands;
    const double dt = fit(stepper, controller.proposal, limit, &lands);
    const bool is_last_resort = dt <= control.dtmin;
    const IrkTrial trial = {.tolerance = irk_stepper_tolerance(stepper),
                            .retried = rejections < DOUBT_SOLVER && !is_last_resort,
                            .stuck = rejections >= DOUBT_START};
    IrkSolveResult result;
    double error;
    PetscCall(try_step(stepper, dt, &trial, &result, &error));
    if (result.converged && error <= 1) {
      irk_controller_accept(&controller, control, dt, error, rejections);
      stepper->controller = controller;
      PetscCall(commit(stepper, dt, lands ? &limit : NULL));
      if (stepper->estimator.doubles) stepper->past_dt = 0;
      PetscFunctionReturn(0);
    }
    stepper->counts.rejected_steps++;
    PetscCheck(!is_last_resort, stepper->comm, PETSC_ERR_NOT_CONVERGED,
               "the step from t = %.10g would have to be shorter than dtmin = %g: %s. The solution "
               "may be singular there; if not, %sraise the tolerance",
               now(stepper), control.dtmin,
               result.converged ? "its error stays above the tolerance" : result.cause,
               can_lower_dtmin ? "lower dtmin or " : "");
    irk_controller_reject(&controller, control, dt, result.converged ? error : INFINITY);
  }
}

PetscErrorCode irk_stepper_advance(IrkStepper *stepper, double dt) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  PetscCheck(dt > 0 && isfinite(dt), stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "the time step must be a positive number, but dt = %g", dt);
  PetscCall(step_fixed(stepper, dt, NULL));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_advance_towards(IrkStepper *stepper, double limit) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  if (irk_stepper_is_now(stepper, limit)) PetscFunctionReturn(0);
  PetscCheck(limit > now(stepper), stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "cannot step from t = %g back to t = %g", now(stepper), limit);
  if (stepper->spec->adaptivity.enabled) {
    PetscCall(step_adaptively(stepper, limit));
  } else {
    bool lands;
    const double dt = fit(stepper, stepper->model_dt, limit, &lands);
    PetscCall(step_fixed(stepper, dt, lands ? &limit : NULL));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_advance_to(IrkStepper *stepper, double end) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  PetscCheck(isfinite(end), stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "the end time must be a finite number, not %g", end);
  do PetscCall(irk_stepper_advance_towards(stepper, end));
  while (!irk_stepper_has_reached(stepper, end));
  PetscFunctionReturn(0);
}
