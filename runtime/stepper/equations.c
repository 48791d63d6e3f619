#include "stepper/equations.h"

PetscErrorCode irk_equations_create(IrkLevel *level, const IrkSystem *system,
                                    const IrkConstraints *constraints, IrkOptions options,
                                    const char *prefix, const char *role, IrkEquations *equations) {
  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(equations->prefix, sizeof equations->prefix, "%s%s", prefix, role));
  PetscCall(irk_operator_create(level, system, constraints, &equations->op));
  equations->layout = irk_operator_layout(equations->op);
  PetscCall(irk_operator_create_vector(equations->op, &equations->w));
  PetscCall(VecZeroEntries(equations->w));
  PetscCall(irk_solver_create(equations->op, options,
                              equations->prefix[0] ? equations->prefix : NULL, &equations->solver));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_equations_destroy(IrkEquations *equations) {
  PetscFunctionBeginUser;
  PetscCall(irk_solver_destroy(&equations->solver));
  PetscCall(VecDestroy(&equations->w));
  PetscCall(irk_operator_destroy(&equations->op));
  PetscFunctionReturn(0);
}

/* w_i += sign * u, for each stage. */
static PetscErrorCode add_start(IrkEquations *equations, double sign) {
  const size_t n = equations->layout->num_owned, s = equations->layout->num_stages;
  const double *u = irk_operator_stages(equations->op)->u;
  double *w;
  PetscFunctionBeginUser;
  PetscCall(VecGetArray(equations->w, &w));
  for (size_t dof = 0; dof < n; dof++)
    for (size_t i = 0; i < s; i++) w[dof * s + i] += sign * u[dof];
  PetscCall(VecRestoreArray(equations->w, &w));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_equations_solve(IrkEquations *equations, IrkSolveResult *result) {
  const IrkLayout *layout = equations->layout;
  PetscFunctionBeginUser;
  PetscCall(irk_solver_solve(equations->solver, equations->w, result));
  if (!result->converged || !layout->null_space) PetscFunctionReturn(0);
  if (layout->system->solves_for_values) PetscCall(add_start(equations, -1));
  PetscCall(MatNullSpaceRemove(layout->null_space, equations->w));
  if (layout->system->solves_for_values) PetscCall(add_start(equations, 1));
  PetscFunctionReturn(0);
}
