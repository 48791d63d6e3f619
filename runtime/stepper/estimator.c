/* An embedded estimate dt M^-1 r, for the defect r of embedded.c, grows without bound on stiff
 * modes. It is filtered by the solver that the step has just used: the estimate is how far the
 * stage values would move if r were added to every stage's F,
 *
 *   dt A (M + dt A K)^-1 r,
 *
 * which is dt c M^-1 r on slow modes and K^-1 r on stiff ones. This needs no real eigenvalue of A,
 * no second factorisation and no invertible M. For a triangular tableau A is its last a_ii. */
#include "stepper/estimator.h"

#include <math.h>
#include <stdlib.h>

PetscErrorCode irk_estimator_create(IrkScheme *scheme, IrkEstimator *estimator) {
  PetscFunctionBeginUser;
  estimator->scheme = scheme;
  estimator->formula = irk_embedded_formula(&scheme->method);
  estimator->doubles = estimator->formula.order == 0;
  estimator->power =
      1 + (estimator->doubles ? scheme->method.spec->tableau.order : estimator->formula.order);
  PetscCall(irk_norm_create(&scheme->method, scheme->stages.layout, &estimator->norm));
  if (estimator->doubles) {
    PetscCall(irk_zeros_create(scheme->space->num_local, &estimator->whole));
    PetscCall(irk_zeros_create(scheme->space->num_local, &estimator->middle));
  } else {
    PetscCall(irk_operator_create_vector(scheme->stages.op, &estimator->defect));
    PetscCall(irk_operator_create_vector(scheme->stages.op, &estimator->response));
    PetscCall(VecZeroEntries(estimator->defect));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_estimator_destroy(IrkEstimator *estimator) {
  PetscFunctionBeginUser;
  PetscCall(irk_norm_destroy(&estimator->norm));
  PetscCall(VecDestroy(&estimator->defect));
  PetscCall(VecDestroy(&estimator->response));
  free(estimator->whole);
  free(estimator->middle);
  *estimator = (IrkEstimator){0};
  PetscFunctionReturn(0);
}

/* Sets the owned rows of scheme->value, and all of scheme->rate, to the u and Dt u of a probe.
 * `consistent` is as for irk_method_interpolate. */
static PetscErrorCode place(const IrkEstimator *estimator, const IrkStep *step,
                            const IrkProbe *probe, bool consistent) {
  IrkScheme *scheme = estimator->scheme;
  const size_t n = scheme->space->num_owned, s = scheme->method.s;
  PetscFunctionBeginUser;
  if (estimator->formula.on_polynomial)
    irk_method_interpolate(&scheme->method, scheme->space, step, probe->theta, consistent,
                           scheme->value);
  else
    PetscCall(PetscArraycpy(scheme->value, step->from, n));
  for (size_t dof = 0; dof < n; dof++)
    scheme->rate[dof] = irk_dot(s, probe->rate, step->slopes + dof * s);
  PetscCall(irk_space_update(scheme->space, 1, scheme->rate));
  PetscFunctionReturn(0);
}

/* Adds a multiple of the defect r at scheme->value and scheme->rate, as it would enter the stage
 * residual: (L 1) (x) r. */
static PetscErrorCode add_defect(IrkEstimator *estimator, double time, double weight) {
  IrkScheme *scheme = estimator->scheme;
  const IrkLayout *layout = scheme->stages.layout;
  const size_t n = layout->num_owned, s = layout->num_stages;
  const IrkState state = {time, scheme->value, scheme->rate};
  double sums[IRK_MAX_STAGES] = {0}, *defect;
  PetscFunctionBeginUser;
  for (size_t i = 0; i < s; i++)
    for (size_t k = 0; k < s; k++) sums[i] += weight * layout->system->L[i * s + k];
  PetscCall(irk_space_update(scheme->space, 1, scheme->value));
  PetscCall(irk_scheme_assemble(scheme, &scheme->method.spec->whole, &state));
  PetscCall(VecGetArray(estimator->defect, &defect));
  for (size_t dof = 0; dof < n; dof++) {
    if (layout->is_fixed[dof]) continue;
    for (size_t i = 0; i < s; i++) defect[dof * s + i] += sums[i] * scheme->term[dof];
  }
  PetscCall(VecRestoreArray(estimator->defect, &defect));
  PetscFunctionReturn(0);
}

/* Turns the solve's answer x into the change of the stage values: dt B x. */
static void change_of_values(const IrkScheme *scheme, double *x) {
  const IrkLayout *layout = scheme->stages.layout;
  const size_t n = layout->num_owned, s = layout->num_stages;
  const double dt = irk_operator_stages(scheme->stages.op)->dt, *B = layout->system->B;
  for (size_t dof = 0; dof < n; dof++) {
    double row[IRK_MAX_STAGES];
    for (size_t i = 0; i < s; i++) row[i] = x[dof * s + i];
    for (size_t i = 0; i < s; i++)
      x[dof * s + i] =
          dt * (layout->system->solves_for_values ? row[i] : irk_dot(s, B + i * s, row));
  }
}

/* Filters the defects that have been added, clears them, and measures the outcome. The last stage's
 * share of it is taken off scheme->value. */
static PetscErrorCode filter(IrkEstimator *estimator, const IrkStep *step, IrkTolerance tolerance,
                             IrkSolveResult *result, double *error) {
  IrkScheme *scheme = estimator->scheme;
  const IrkLayout *layout = scheme->stages.layout;
  const size_t n = layout->num_owned, s = layout->num_stages;
  double *response;
  PetscFunctionBeginUser;
  if (layout->null_space) PetscCall(MatNullSpaceRemove(layout->null_space, estimator->defect));
  PetscCall(irk_solver_solve_linear(scheme->stages.solver, estimator->defect, estimator->response,
                                    result));
  PetscCall(VecZeroEntries(estimator->defect));
  if (!result->converged) PetscFunctionReturn(0);
  PetscCall(VecGetArray(estimator->response, &response));
  change_of_values(scheme, response);
  PetscCall(irk_norm_of_error(&estimator->norm, tolerance, step, (int)s, response, error));
  for (size_t dof = 0; dof < n; dof++) scheme->value[dof] -= response[dof * s + s - 1];
  PetscCall(VecRestoreArray(estimator->response, &response));
  PetscFunctionReturn(0);
}

/* The defect also sees how far the step's start lies from the constraints and the slow manifold,
 * which no shorter step can mend: an initial velocity that is not quite free of divergence, say.
 * One filtering finds that distance, and a second, from the corrected start, is free of it. */
static PetscErrorCode estimate(IrkEstimator *estimator, bool is_first, const IrkStep *step,
                               IrkTrial trial, IrkSolveResult *result, double *error) {
  const IrkScheme *scheme = estimator->scheme;
  const IrkMethod *method = &scheme->method;
  const IrkProbe *probe = &estimator->formula.probe;
  const double time = step->t + probe->theta * step->dt;
  const bool drifts = !method->spec->tableau.stiffly_accurate &&
                      irk_method_find_algebraic(method, scheme->space) >= 0;
  PetscFunctionBeginUser;
  PetscCall(place(estimator, step, probe, !is_first && !drifts));
  for (int pass = 0; pass < 2; pass++) {
    PetscCall(add_defect(estimator, time, 1));
    PetscCall(filter(estimator, step, trial.tolerance, result, error));
    if (!result->converged) break;
    *error *= estimator->formula.scale;
    const bool doubts_start = drifts || (*error > 1 && (is_first || trial.stuck));
    if (!doubts_start) break;
  }
  PetscFunctionReturn(0);
}

/* A step that is not stiffly accurate ends beyond its last stage, and so off the Dirichlet data,
 * the constraints and the slow manifold. With the data put in, the filtered defect at either end is
 * that distance. Of the start's, R(infinity) times as much reaches the end; the rest is new. */
static PetscErrorCode estimate_drift(IrkEstimator *estimator, const IrkStep *step, IrkTrial trial,
                                     IrkSolveResult *result, double *error) {
  IrkScheme *scheme = estimator->scheme;
  const IrkProbe *const probes[] = {&estimator->formula.start, &estimator->formula.end};
  const double weights[] = {-estimator->formula.damping, 1};
  PetscFunctionBeginUser;
  for (int n = 0; n < 2; n++) {
    PetscCall(place(estimator, step, probes[n], false));
    PetscCall(irk_boundary_impose_data(scheme->boundary, step, probes[n]->theta, scheme->value));
    PetscCall(add_defect(estimator, step->t + probes[n]->theta * step->dt, weights[n]));
  }
  PetscCall(filter(estimator, step, trial.tolerance, result, error));
  PetscFunctionReturn(0);
}

/* Richardson's estimate for the halves is their distance from the whole over 2^p - 1. A step that
 * meets a front it cannot resolve has p = 1, and that is where the estimate matters most. */
static PetscErrorCode double_step(IrkEstimator *estimator, const IrkStep *step, IrkTrial trial,
                                  IrkSolveResult *result, double *error) {
  IrkScheme *scheme = estimator->scheme;
  const double half = step->dt / 2;
  const IrkStep parts[] = {{step->t, step->dt, step->from, estimator->whole, step->slopes},
                           {step->t, half, step->from, estimator->middle, step->slopes},
                           {step->t + half, half, estimator->middle, step->to, step->slopes}};
  PetscFunctionBeginUser;
  for (int part = 0; part < 3; part++) {
    PetscCall(irk_scheme_step(scheme, NULL, &parts[part], trial.retried, result));
    if (!result->converged) PetscFunctionReturn(0);
  }
  for (int dof = 0; dof < scheme->space->num_owned; dof++) estimator->whole[dof] -= step->to[dof];
  PetscCall(irk_norm_of_error(&estimator->norm, trial.tolerance, step, 1, estimator->whole, error));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_estimator_step(IrkEstimator *estimator, const IrkStep *past, const IrkStep *step,
                                  IrkTrial trial, IrkSolveResult *result, double *error) {
  PetscFunctionBeginUser;
  if (estimator->doubles) {
    PetscCall(double_step(estimator, step, trial, result, error));
    PetscFunctionReturn(0);
  }
  PetscCall(irk_scheme_step(estimator->scheme, past, step, trial.retried, result));
  if (result->converged) PetscCall(estimate(estimator, !past, step, trial, result, error));
  if (result->converged && !estimator->scheme->method.spec->tableau.stiffly_accurate) {
    double drift = 0;
    PetscCall(estimate_drift(estimator, step, trial, result, &drift));
    *error = fmax(*error, drift);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_estimator_vouch(IrkEstimator *estimator, const IrkStep *step, double theta,
                                   bool consistent, IrkTolerance tolerance, bool *is_accurate) {
  IrkScheme *scheme = estimator->scheme;
  const IrkProbe probe = irk_embedded_probe(&scheme->method, theta);
  IrkSolveResult result;
  double error = 0;
  PetscFunctionBeginUser;
  PetscCall(place(estimator, step, &probe, consistent));
  PetscCall(irk_boundary_impose_data(scheme->boundary, step, theta, scheme->value));
  PetscCall(add_defect(estimator, step->t + theta * step->dt, 1));
  PetscCall(filter(estimator, step, tolerance, &result, &error));
  *is_accurate = result.converged && error <= 1;
  PetscFunctionReturn(0);
}
