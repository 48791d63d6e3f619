/* Rough linear solves with the Jacobian, which filter error estimates. */
#include "solver/private.h"

#include <math.h>

/* The default inverse is renewed before it gets poor, so that one step of refinement will do. */
static PetscErrorCode solve_with_inverse(IrkSolver *solver, Vec b, Vec x, bool *converged) {
  Mat jacobian = irk_operator_jacobian(solver->op);
  PetscReal size;
  bool singular = false;
  PetscFunctionBeginUser;
  if (irk_inverse_is_due(solver->inverse))
    PetscCall(irk_inverse_refresh(solver->inverse, &singular));
  *converged = false;
  if (singular) PetscFunctionReturn(0);
  PetscCall(irk_inverse_apply(solver->inverse, b, x));
  PetscCall(MatMult(jacobian, x, solver->residual));
  PetscCall(VecAYPX(solver->residual, -1, b));
  PetscCall(irk_inverse_apply(solver->inverse, solver->residual, solver->correction));
  PetscCall(VecAXPY(x, 1, solver->correction));
  PetscCall(VecNorm(x, NORM_2, &size));
  *converged = isfinite(size);
  PetscFunctionReturn(0);
}

static PetscErrorCode solve_with_ksp(IrkSolver *solver, Vec b, Vec x, bool *converged) {
  KSP ksp;
  KSPConvergedReason reason;
  PetscReal rtol;
  PetscInt iterations;
  PetscBool adaptive;
  PetscFunctionBeginUser;
  PetscCall(SNESGetKSP(solver->snes, &ksp));
  PetscCall(SNESGetIterationNumber(solver->snes, &iterations));
  if (iterations == 0) { /* the guess was the solution, and no Jacobian was needed */
    Vec w;
    PetscCall(SNESGetSolution(solver->snes, &w));
    PetscCall(irk_operator_linearise(solver->op, w));
    PetscCall(irk_precond_update(solver->precond));
  }
  PetscCall(KSPGetTolerances(ksp, &rtol, NULL, NULL, NULL));
  PetscCall(KSPSetTolerances(ksp, 1e-3, PETSC_CURRENT, PETSC_CURRENT, PETSC_CURRENT));
  PetscCall(SNESKSPGetUseEW(solver->snes, &adaptive));
  PetscCall(SNESKSPSetUseEW(solver->snes, PETSC_FALSE));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(SNESKSPSetUseEW(solver->snes, adaptive));
  PetscCall(KSPSetTolerances(ksp, rtol, PETSC_CURRENT, PETSC_CURRENT, PETSC_CURRENT));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  *converged = reason > 0;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_solver_solve_linear(IrkSolver *solver, Vec b, Vec x, IrkSolveResult *result) {
  bool converged = false;
  PetscFunctionBeginUser;
  PetscCall(solver->inverse ? solve_with_inverse(solver, b, x, &converged)
                            : solve_with_ksp(solver, b, x, &converged));
  *result = (IrkSolveResult){converged, converged ? NULL : "the linear solver did not converge"};
  PetscFunctionReturn(0);
}
