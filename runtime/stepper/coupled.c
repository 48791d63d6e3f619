/* All stages at once, as derivatives (U = u + dt B w, k = C w) or as values (U = w). */
#include "stepper/scheme.h"

static PetscErrorCode solve_stages(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  double times[IRK_MAX_STAGES], *w;
  PetscFunctionBeginUser;
  for (int i = 0; i < method->s; i++) times[i] = step->t + method->c[i] * step->dt;
  PetscCall(VecGetArray(scheme->stages.w, &w));
  irk_boundary_impose(scheme->boundary, 0, method->s, w);
  PetscCall(VecRestoreArray(scheme->stages.w, &w));
  PetscCall(irk_operator_set_step(scheme->stages.op, step->t, step->dt, times, step->from));
  PetscCall(irk_equations_solve(&scheme->stages, result));
  PetscFunctionReturn(0);
}

/* The unknowns are the slopes themselves, unless they are k and the slopes are the secants A k. */
static PetscErrorCode step_in_derivatives(IrkScheme *scheme, const IrkStep *step,
                                          IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  const size_t n = scheme->space->num_owned, s = method->s;
  const bool converts = method->keeps_secants && method->spec->splitting == IRK_SPLIT_AI;
  const IrkSquare C = irk_square_unpack(method->s, method->spec->stages->C);
  double weights[IRK_MAX_STAGES], *guess;
  const double *w;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayWrite(scheme->stages.w, &guess));
  if (converts)
    irk_square_apply(s, &method->inverse, n, step->slopes, guess);
  else
    PetscCall(PetscArraycpy(guess, step->slopes, n * s));
  PetscCall(VecRestoreArrayWrite(scheme->stages.w, &guess));

  PetscCall(solve_stages(scheme, step, result));
  if (!result->converged) PetscFunctionReturn(0);

  PetscCall(VecGetArrayRead(scheme->stages.w, &w));
  if (converts)
    irk_square_apply(s, &method->A, n, w, step->slopes);
  else
    PetscCall(PetscArraycpy(step->slopes, w, n * s));
  irk_square_combine(method->s, method->b, &C, weights);
  for (size_t dof = 0; dof < n; dof++)
    step->to[dof] = step->from[dof] + step->dt * irk_dot(s, weights, w + dof * s);
  PetscCall(VecRestoreArrayRead(scheme->stages.w, &w));
  PetscFunctionReturn(0);
}

/* load = dt sum_j b_j F(t_j, U_j, R_j), for the terms F that are not differenced. */
static PetscErrorCode weigh_stages(IrkScheme *scheme, const IrkStep *step) {
  const IrkMethod *method = &scheme->method;
  const size_t n = scheme->space->num_owned, s = method->s;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(scheme->load, n));
  for (size_t j = 0; j < s; j++) {
    const IrkState state = {step->t + method->c[j] * step->dt, scheme->value, scheme->rate};
    if (method->b[j] == 0) continue;
    for (size_t dof = 0; dof < n; dof++) {
      const double *secants = step->slopes + dof * s;
      scheme->value[dof] = step->from[dof] + step->dt * secants[j];
      scheme->rate[dof] = irk_dot(s, method->spec->stages->C + j * s, secants);
    }
    PetscCall(irk_space_update(scheme->space, 1, scheme->value));
    PetscCall(irk_space_update(scheme->space, 1, scheme->rate));
    PetscCall(irk_scheme_assemble(scheme, &method->spec->implicit_part, &state));
    for (size_t dof = 0; dof < n; dof++)
      scheme->load[dof] += step->dt * method->b[j] * scheme->term[dof];
  }
  PetscFunctionReturn(0);
}

/* The new solution is the last stage, or u + b^T A^-1 (U - u). Where that would not conserve g it
 * is only the guess, and the algebraic fields, of the update's solve. */
static PetscErrorCode step_in_values(IrkScheme *scheme, const IrkStep *step,
                                     IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  const size_t n = scheme->space->num_owned, s = method->s;
  const double per_step = 1 / step->dt;
  double weights[IRK_MAX_STAGES] = {0}, *guess;
  const double *w;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayWrite(scheme->stages.w, &guess));
  for (size_t dof = 0; dof < n; dof++)
    for (size_t i = 0; i < s; i++)
      guess[dof * s + i] = step->from[dof] + step->dt * step->slopes[dof * s + i];
  PetscCall(VecRestoreArrayWrite(scheme->stages.w, &guess));

  PetscCall(solve_stages(scheme, step, result));
  if (!result->converged) PetscFunctionReturn(0);

  const bool takes_last = method->spec->tableau.stiffly_accurate || !method->invertible;
  if (!takes_last) irk_square_combine(method->s, method->b, &method->inverse, weights);
  PetscCall(VecGetArrayRead(scheme->stages.w, &w));
  for (size_t dof = 0; dof < n; dof++) {
    double *secants = step->slopes + dof * s;
    for (size_t i = 0; i < s; i++) secants[i] = (w[dof * s + i] - step->from[dof]) * per_step;
    step->to[dof] =
        takes_last ? w[dof * s + s - 1] : step->from[dof] + step->dt * irk_dot(s, weights, secants);
  }
  PetscCall(VecRestoreArrayRead(scheme->stages.w, &w));
  if (!scheme->update.op) PetscFunctionReturn(0);
  PetscCall(weigh_stages(scheme, step));
  PetscCall(irk_scheme_solve_update(scheme, step, scheme->load, result));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_step_coupled(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result) {
  PetscFunctionBeginUser;
  if (scheme->method.spec->stages->solves_for_values)
    PetscCall(step_in_values(scheme, step, result));
  else
    PetscCall(step_in_derivatives(scheme, step, result));
  PetscFunctionReturn(0);
}
