/* PETSc's nonlinear solvers on an operator: what options ask for, and the default's last resort. */
#include "solver/private.h"

/* A Newton step of this size, by the gauge, cannot be told from rounding errors. */
static const double NEGLIGIBLE_STEP = 1e-10;
/* The same for a step along which the residual would not fall. */
static const double NEGLIGIBLE_FAILED_STEP = 1e-7;

static PetscErrorCode evaluate_residual(SNES snes, Vec w, Vec r, void *context) {
  (void)snes;
  return irk_operator_residual(((IrkSolver *)context)->op, w, r);
}

static PetscErrorCode evaluate_jacobian(SNES snes, Vec w, Mat jacobian, Mat matrix, void *context) {
  IrkSolver *solver = context;
  KSP ksp;
  PetscBool lagged;
  bool singular = false;
  (void)matrix;
  PetscFunctionBeginUser;
  /* Any other is that of -snes_mf_operator, which this moves to w. */
  if (jacobian != irk_operator_jacobian(solver->op)) {
    PetscCall(MatAssemblyBegin(jacobian, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(jacobian, MAT_FINAL_ASSEMBLY));
  }
  PetscCall(irk_operator_linearise(solver->op, w));
  if (solver->precond) {
    PetscCall(irk_precond_update(solver->precond));
    PetscFunctionReturn(0);
  }
  PetscCall(SNESGetKSP(snes, &ksp));
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPFGMRES, &lagged));
  if (!lagged || snes == solver->rescue || irk_inverse_is_due(solver->inverse))
    PetscCall(irk_inverse_refresh(solver->inverse, &singular));
  PetscFunctionReturn(0);
}

static PetscErrorCode apply_inverse(PC pc, Vec b, Vec x) {
  IrkSolver *solver;
  PetscFunctionBeginUser;
  PetscCall(PCShellGetContext(pc, &solver));
  PetscCall(irk_inverse_apply(solver->inverse, b, x));
  PetscFunctionReturn(0);
}

static PetscErrorCode view_inverse(PC pc, PetscViewer viewer) {
  IrkSolver *solver;
  PetscBool ascii;
  PetscFunctionBeginUser;
  PetscCall(PCShellGetContext(pc, &solver));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (ascii) PetscCall(irk_inverse_view(solver->inverse, viewer));
  PetscFunctionReturn(0);
}

static PetscErrorCode measure_last_step(IrkSolver *solver, SNES snes, double *size) {
  Vec w;
  Vec step;
  IrkSize sizes;
  PetscFunctionBeginUser;
  PetscCall(SNESGetSolution(snes, &w));
  PetscCall(SNESGetSolutionUpdate(snes, &step));
  PetscCall(irk_gauge_calibrate(solver->gauge, w, step));
  PetscCall(irk_gauge_measure(solver->gauge, step, &sizes));
  *size = sizes.loose;
  PetscFunctionReturn(0);
}

/* PETSc's test compares the step with w, which near a steady state is itself mere noise. */
static PetscErrorCode test_convergence(SNES snes, PetscInt iteration, PetscReal w_norm,
                                       PetscReal step_norm, PetscReal r_norm,
                                       SNESConvergedReason *reason, void *context) {
  IrkSolver *solver = context;
  const bool fell = r_norm < solver->last_residual;
  PetscBool newton;
  double size;
  PetscFunctionBeginUser;
  solver->last_residual = r_norm;
  PetscCall(SNESConvergedDefault(snes, iteration, w_norm, step_norm, r_norm, reason, NULL));
  PetscCall(PetscObjectTypeCompare((PetscObject)snes, SNESNEWTONLS, &newton));
  if (*reason != SNES_CONVERGED_ITERATING || iteration == 0 || !newton) PetscFunctionReturn(0);
  PetscCall(measure_last_step(solver, snes, &size));
  if (size <= (fell ? NEGLIGIBLE_STEP : NEGLIGIBLE_FAILED_STEP))
    *reason = SNES_CONVERGED_SNORM_RELATIVE;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_newton_create(IrkSolver *solver, SNES *snes) {
  PetscFunctionBeginUser;
  PetscCall(SNESCreate(solver->layout->level->comm, snes));
  PetscCall(SNESSetApplicationContext(*snes, solver));
  PetscCall(SNESSetFunction(*snes, solver->residual, evaluate_residual, solver));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_newton_set_defaults(IrkSolver *solver, SNES snes, bool eisenstat_walker) {
  KSP ksp;
  PetscFunctionBeginUser;
  PetscCall(SNESSetType(snes, SNESNEWTONLS));
  PetscCall(SNESSetTolerances(snes, PETSC_CURRENT, 1e-10, 1e-12, 50, PETSC_CURRENT));
  PetscCall(SNESSetConvergenceTest(snes, test_convergence, solver, NULL));
  PetscCall(SNESGetKSP(snes, &ksp));
  PetscCall(KSPSetType(ksp, KSPFGMRES));
  PetscCall(KSPSetTolerances(ksp, 1e-10, PETSC_CURRENT, PETSC_CURRENT, PETSC_CURRENT));
  if (solver->layout->system->linear) {
    SNESLineSearch search;
    PetscCall(SNESGetLineSearch(snes, &search));
    PetscCall(SNESLineSearchSetType(search, SNESLINESEARCHNONE));
  } else if (eisenstat_walker) {
    /* Their second choice, from 1e-2 and never above 0.1. */
    PetscCall(SNESKSPSetUseEW(snes, PETSC_TRUE));
    PetscCall(SNESKSPSetParametersEW(snes, 2, 1e-2, 0.1, PETSC_CURRENT, PETSC_CURRENT,
                                     PETSC_CURRENT, PETSC_CURRENT));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_newton_connect(IrkSolver *solver, SNES snes) {
  Mat jacobian = irk_operator_jacobian(solver->op);
  Mat matrix = solver->precond ? irk_precond_matrix(solver->precond) : jacobian;
  KSP ksp;
  PC pc;
  PetscFunctionBeginUser;
  PetscCall(SNESSetJacobian(snes, jacobian, matrix, evaluate_jacobian, solver));
  if (solver->precond) PetscFunctionReturn(0);
  PetscCall(SNESGetKSP(snes, &ksp));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, solver));
  PetscCall(PCShellSetApply(pc, apply_inverse));
  PetscCall(PCShellSetView(pc, view_inverse));
  PetscCall(PCShellSetName(pc, "irk's default"));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_newton_solve(IrkSolver *solver, SNES snes, Vec w, SNESConvergedReason *reason) {
  PetscInt iterations;
  PetscFunctionBeginUser;
  PetscCall(SNESSolve(snes, NULL, w));
  PetscCall(SNESGetConvergedReason(snes, reason));
  PetscCall(SNESGetIterationNumber(snes, &iterations));
  solver->counts.nonlinear_iterations += iterations;
  PetscCall(SNESGetLinearSolveIterations(snes, &iterations));
  solver->counts.linear_iterations += iterations;
  if (*reason == SNES_DIVERGED_LINE_SEARCH || *reason == SNES_DIVERGED_LOCAL_MIN) {
    double size;
    PetscCall(measure_last_step(solver, snes, &size));
    if (size <= NEGLIGIBLE_FAILED_STEP) *reason = SNES_CONVERGED_SNORM_RELATIVE;
    PetscCall(SNESSetConvergedReason(snes, *reason));
  }
  PetscFunctionReturn(0);
}
