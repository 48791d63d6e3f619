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

/* The defect at a state, as it would enter the stage residual: (L 1) (x) r. */
static PetscErrorCode assemble_defect(IrkEstimator *estimator, const IrkState *state) {
  IrkScheme *scheme = estimator->scheme;
  const IrkLayout *layout = scheme->stages.layout;
  const size_t n = layout->num_owned, s = layout->num_stages;
  double sums[IRK_MAX_STAGES] = {0}, *defect;
  PetscFunctionBeginUser;
  for (size_t i = 0; i < s; i++)
    for (size_t k = 0; k < s; k++) sums[i] += layout->system->L[i * s + k];
  PetscCall(irk_scheme_assemble(scheme, &scheme->method.spec->whole, state));
  PetscCall(VecGetArrayWrite(estimator->defect, &defect));
  for (size_t dof = 0; dof < n; dof++)
    for (size_t i = 0; i < s; i++)
      defect[dof * s + i] = layout->is_fixed[dof] ? 0 : sums[i] * scheme->term[dof];
  PetscCall(VecRestoreArrayWrite(estimator->defect, &defect));
  if (layout->null_space) PetscCall(MatNullSpaceRemove(layout->null_space, estimator->defect));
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

/* Measures the filtered defect at scheme->value and scheme->rate, and then takes the last stage's
 * share of it off scheme->value. */
static PetscErrorCode filter(IrkEstimator *estimator, const IrkStep *step, IrkTolerance tolerance,
                             IrkSolveResult *result, double *error) {
  IrkScheme *scheme = estimator->scheme;
  const size_t n = scheme->space->num_owned, s = scheme->stages.layout->num_stages;
  const IrkState state = {step->t + estimator->formula.theta * step->dt, scheme->value,
                          scheme->rate};
  double *response;
  PetscFunctionBeginUser;
  PetscCall(irk_space_update(scheme->space, 1, scheme->value));
  PetscCall(assemble_defect(estimator, &state));
  PetscCall(irk_solver_solve_linear(scheme->stages.solver, estimator->defect, estimator->response,
                                    result));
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
 * The first filtering finds that distance, and a second, from the corrected start, is free of it.
 */
static PetscErrorCode estimate(IrkEstimator *estimator, bool is_first, const IrkStep *step,
                               IrkTrial trial, IrkSolveResult *result, double *error) {
  IrkScheme *scheme = estimator->scheme;
  const IrkMethod *method = &scheme->method;
  const IrkEmbedded *formula = &estimator->formula;
  const size_t n = scheme->space->num_owned, s = method->s;
  const bool drifts = !method->spec->tableau.stiffly_accurate &&
                      irk_method_find_algebraic(method, scheme->space) >= 0;
  PetscFunctionBeginUser;
  if (formula->on_polynomial)
    irk_method_interpolate(method, scheme->space, step, formula->theta, !is_first && !drifts,
                           scheme->value);
  else
    PetscCall(PetscArraycpy(scheme->value, step->from, n));
  for (size_t dof = 0; dof < n; dof++)
    scheme->rate[dof] = irk_dot(s, formula->rate, step->slopes + dof * s);
  PetscCall(irk_space_update(scheme->space, 1, scheme->rate));
  PetscCall(filter(estimator, step, trial.tolerance, result, error));
  if (result->converged && (drifts || (*error > 1 && (is_first || trial.stuck))))
    PetscCall(filter(estimator, step, trial.tolerance, result, error));
  PetscFunctionReturn(0);
}

/* Richardson's estimate for the halves is their distance from the whole over 2^p - 1. Stiffness and
 * moving boundary data can lower the order to 2, so no more than that is counted on. */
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
  if (scheme->method.spec->tableau.order > 1) *error /= 3;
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
  PetscFunctionReturn(0);
}
