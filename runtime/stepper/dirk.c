/* A triangular tableau, stage by stage. Stage i solves
 *
 *   F(t_i, base + a_ii dt k_i, k_i) = 0,   base = u + dt sum_{j<i} a_ij k_j,
 *
 * which is a backward Euler step of size a_ii dt from base. An explicit stage has size zero. */
#include "stepper/scheme.h"

/* out = u + dt sum_{j<count} weights_j k_j */
static void combine(const IrkScheme *scheme, const IrkStep *step, int count, const double *weights,
                    double *out) {
  const size_t n = scheme->space->num_owned, s = scheme->method.s;
  for (size_t dof = 0; dof < n; dof++)
    out[dof] = step->from[dof] + step->dt * irk_dot(count, weights, step->slopes + dof * s);
}

static PetscErrorCode solve_stage(IrkScheme *scheme, const IrkStep *step, int i,
                                  IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  const size_t n = scheme->space->num_owned, s = method->s;
  const double time = step->t + method->c[i] * step->dt, size = method->A.at[i][i] * step->dt;
  double *guess;
  const double *k;
  PetscFunctionBeginUser;
  combine(scheme, step, i, method->A.at[i], scheme->value);
  PetscCall(irk_space_update(scheme->space, 1, scheme->value));
  PetscCall(irk_operator_set_step(scheme->stages.op, time - size, size, &time, scheme->value));

  PetscCall(VecGetArrayWrite(scheme->stages.w, &guess));
  for (size_t dof = 0; dof < n; dof++) guess[dof] = step->slopes[dof * s + i];
  irk_boundary_impose(scheme->boundary, i, 1, guess);
  PetscCall(VecRestoreArrayWrite(scheme->stages.w, &guess));
  PetscCall(irk_equations_solve(&scheme->stages, result));

  PetscCall(VecGetArrayRead(scheme->stages.w, &k));
  for (size_t dof = 0; dof < n; dof++) step->slopes[dof * s + i] = k[dof];
  PetscCall(VecRestoreArrayRead(scheme->stages.w, &k));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_step_dirk(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result) {
  PetscFunctionBeginUser;
  for (int i = 0; i < scheme->method.s; i++) {
    PetscCall(solve_stage(scheme, step, i, result));
    if (!result->converged) PetscFunctionReturn(0);
  }
  combine(scheme, step, scheme->method.s, scheme->method.b, step->to);
  PetscFunctionReturn(0);
}
