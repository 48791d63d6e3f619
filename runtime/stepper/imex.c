/* An IMEX pair, stage by stage, for (Dt g, v) + G + E = 0. The first stage is u, and stage i solves
 *
 *   g(t_i, U_i) - g(t, u) + a_ii dt G_i + sum_i = 0,   sum_i = dt sum_{j<i} a_ij G_j + e_ij E_j,
 *
 * where e is the explicit tableau. The update is one more such row, with the two b's and no G_i. */
#include "stepper/scheme.h"

static double *sum_of_row(const IrkScheme *scheme, int row) {
  return scheme->sums + (size_t)row * scheme->space->num_owned;
}

/* Adds one form at stage j to the sums of all later rows, if any of them weights it. */
static PetscErrorCode spread(IrkScheme *scheme, const IrkStep *step, int j, const IrkForm *form,
                             const double *A, const double *b) {
  const int s = scheme->method.s, num_rows = scheme->update.op ? s + 1 : s;
  const IrkState state = {step->t + scheme->method.c[j] * step->dt, scheme->value, NULL};
  bool assembled = false;
  PetscFunctionBeginUser;
  for (int i = j + 1; i < num_rows; i++) {
    const double weight = step->dt * (i < s ? A[i * s + j] : b[j]);
    double *sum = sum_of_row(scheme, i);
    if (weight == 0) continue;
    if (!assembled) PetscCall(irk_scheme_assemble(scheme, form, &state));
    assembled = true;
    for (int dof = 0; dof < scheme->space->num_owned; dof++) sum[dof] += weight * scheme->term[dof];
  }
  PetscFunctionReturn(0);
}

/* Leaves U_i in scheme->value. */
static PetscErrorCode solve_stage(IrkScheme *scheme, const IrkStep *step, int i,
                                  IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  const size_t n = scheme->space->num_owned, s = method->s;
  const double time = step->t + method->c[i] * step->dt, size = method->A.at[i][i] * step->dt;
  const double per_step = 1 / step->dt;
  double *guess;
  PetscFunctionBeginUser;
  PetscCall(irk_operator_set_step(scheme->stages.op, step->t, size, &time, step->from));
  irk_operator_set_load(scheme->stages.op, sum_of_row(scheme, i));

  PetscCall(VecGetArrayWrite(scheme->stages.w, &guess));
  for (size_t dof = 0; dof < n; dof++)
    guess[dof] = step->from[dof] + step->dt * step->slopes[dof * s + i];
  irk_boundary_impose(scheme->boundary, i, 1, guess);
  PetscCall(VecRestoreArrayWrite(scheme->stages.w, &guess));
  PetscCall(irk_equations_solve(&scheme->stages, result));

  PetscCall(irk_space_localise(scheme->space, 1, scheme->stages.w, scheme->value));
  for (size_t dof = 0; dof < n; dof++)
    step->slopes[dof * s + i] = (scheme->value[dof] - step->from[dof]) * per_step;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_step_imex(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result) {
  const IrkStepperSpec *spec = scheme->method.spec;
  const IrkTableau *pair = &spec->tableau;
  const int n = scheme->space->num_owned, s = pair->num_stages;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(scheme->sums, (size_t)n * (s + 1)));
  PetscCall(PetscArraycpy(scheme->value, step->from, scheme->space->num_local));
  for (int i = 0; i < s; i++) {
    if (i > 0) {
      PetscCall(solve_stage(scheme, step, i, result));
      if (!result->converged) PetscFunctionReturn(0);
    }
    PetscCall(spread(scheme, step, i, &spec->implicit_part, pair->A, pair->b));
    PetscCall(spread(scheme, step, i, &spec->explicit_part, pair->A_explicit, pair->b_explicit));
  }
  PetscCall(PetscArraycpy(step->to, scheme->value, n));
  if (scheme->update.op)
    PetscCall(irk_scheme_solve_update(scheme, step, sum_of_row(scheme, s), result));
  PetscFunctionReturn(0);
}
