/* Chooses between the default iteration and what the options ask for, and falls back on failure. */
#include "solver/private.h"

#include <math.h>

/* Bounds on the error of the default iteration, by the gauge. */
static const double LINEAR_TOLERANCE = 1e-9;
static const double NONLINEAR_TOLERANCE = 1e-8;

enum { MOST_SIMPLIFIED_ITERATIONS = 200, MOST_KRYLOV_ITERATIONS = 120 };

/* Any of these options speaks of a part that the default iteration does not have. */
static const char *const newton_keys[] = {
    "snes_type",        "ksp_",      "pc_",        "snes_ksp_",
    "snes_linesearch_", "snes_lag_", "snes_test_", "snes_mf_operator"};

static PetscErrorCode wants_newton(const IrkSettings *settings, bool *wanted) {
  PetscFunctionBeginUser;
  *wanted = false;
  for (size_t n = 0; n < PETSC_STATIC_ARRAY_LENGTH(newton_keys) && !*wanted; n++)
    PetscCall(irk_settings_have(settings, newton_keys[n], wanted));
  PetscFunctionReturn(0);
}

static PetscErrorCode choose_iteration(IrkSolver *solver) {
  bool newton;
  bool has_ksp_rtol;
  PetscFunctionBeginUser;
  PetscCall(wants_newton(&solver->settings, &newton));
  if (newton) {
    PetscCall(irk_settings_have(&solver->settings, "ksp_rtol", &has_ksp_rtol));
    PetscCall(irk_newton_set_defaults(solver, solver->snes, !has_ksp_rtol));
  } else {
    const double stol = solver->layout->system->linear ? LINEAR_TOLERANCE : NONLINEAR_TOLERANCE;
    PetscCall(SNESSetType(solver->snes, IRK_SNES_SIMPLIFIED));
    PetscCall(
        SNESSetTolerances(solver->snes, 0, 0, stol, MOST_SIMPLIFIED_ITERATIONS, PETSC_CURRENT));
  }
  PetscFunctionReturn(0);
}

static bool is_simplified(const IrkSolver *solver) {
  PetscBool same = PETSC_FALSE;
  return PetscObjectTypeCompare((PetscObject)solver->snes, IRK_SNES_SIMPLIFIED, &same) == 0 && same;
}

/* The inexact inverses are not linear maps, which only a flexible Krylov method tolerates. */
static PetscErrorCode choose_preconditioner(IrkSolver *solver) {
  KSP ksp;
  PetscBool flexible;
  bool named;
  PetscFunctionBeginUser;
  PetscCall(SNESGetKSP(solver->snes, &ksp));
  PetscCall(PetscObjectTypeCompare((PetscObject)ksp, KSPFGMRES, &flexible));
  PetscCall(irk_settings_have(&solver->settings, "pc_type", &named));
  if (is_simplified(solver)) {
    PetscCall(irk_inverse_create(solver->op, false, &solver->inverse));
  } else if (named) {
    PetscCall(irk_precond_create(solver->op, ksp, &solver->precond));
  } else {
    PetscCall(irk_inverse_create(solver->op, !flexible, &solver->inverse));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_solver_create(IrkOperator *op, IrkOptions options, const char *prefix,
                                 IrkSolver **solver) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(solver));
  IrkSolver *s = *solver;
  s->op = op;
  s->layout = irk_operator_layout(op);
  PetscCall(irk_settings_publish(options, prefix, &s->settings));
  PetscCall(irk_precond_translate_options(prefix));
  PetscCall(irk_precond_register());
  PetscCall(irk_simplified_register());
  PetscCall(irk_operator_create_vector(op, &s->residual));
  PetscCall(irk_operator_create_vector(op, &s->correction));
  PetscCall(irk_operator_create_vector(op, &s->guess));
  PetscCall(irk_gauge_create(op, &s->gauge));
  PetscCall(irk_anderson_create(s->layout, &s->anderson));

  PetscCall(irk_newton_create(s, &s->snes));
  PetscCall(SNESSetOptionsPrefix(s->snes, prefix));
  PetscCall(choose_iteration(s));
  PetscCall(SNESSetFromOptions(s->snes));
  PetscCall(choose_preconditioner(s));
  PetscCall(irk_newton_connect(s, s->snes));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_solver_destroy(IrkSolver **solver) {
  IrkSolver *s = *solver;
  PetscFunctionBeginUser;
  if (!s) PetscFunctionReturn(0);
  PetscCall(SNESDestroy(&s->snes));
  PetscCall(SNESDestroy(&s->rescue));
  PetscCall(irk_precond_destroy(&s->precond));
  PetscCall(irk_inverse_destroy(&s->inverse));
  PetscCall(irk_gauge_destroy(&s->gauge));
  PetscCall(irk_anderson_destroy(&s->anderson));
  PetscCall(VecDestroy(&s->residual));
  PetscCall(VecDestroy(&s->correction));
  PetscCall(VecDestroy(&s->guess));
  PetscCall(VecDestroy(&s->image));
  PetscCall(irk_settings_withdraw(&s->settings));
  PetscCall(PetscFree(*solver));
  PetscFunctionReturn(0);
}

static PetscErrorCode run_simplified(IrkSolver *solver, Vec w, SNESConvergedReason *reason) {
  PetscInt iterations;
  PetscFunctionBeginUser;
  PetscCall(SNESSolve(solver->snes, NULL, w));
  PetscCall(SNESGetConvergedReason(solver->snes, reason));
  PetscCall(SNESGetLinearSolveIterations(solver->snes, &iterations));
  solver->counts.linear_iterations += iterations;
  solver->counts.nonlinear_iterations += solver->layout->system->linear ? 1 : iterations;
  PetscFunctionReturn(0);
}

/* Newton's method with a line search and the exact Jacobian, preconditioned by a fresh inverse. */
static PetscErrorCode create_rescue(IrkSolver *solver) {
  KSP ksp;
  PetscFunctionBeginUser;
  PetscCall(irk_newton_create(solver, &solver->rescue));
  PetscCall(SNESSetOptionsPrefix(solver->rescue, "irk_default_"));
  PetscCall(irk_newton_set_defaults(solver, solver->rescue, true));
  PetscCall(SNESGetKSP(solver->rescue, &ksp));
  PetscCall(
      KSPSetTolerances(ksp, PETSC_CURRENT, PETSC_CURRENT, PETSC_CURRENT, MOST_KRYLOV_ITERATIONS));
  PetscCall(irk_newton_connect(solver, solver->rescue));
  PetscCall(irk_note_stall(solver->op, "simplified Newton", "such steps get",
                           "Newton's method with a line search"));
  PetscFunctionReturn(0);
}

/* Runs a SNES from the guess, with ever sturdier inverses for as long as they are what fails. */
static PetscErrorCode run_down_the_methods(IrkSolver *solver, SNES snes, Vec w,
                                           SNESConvergedReason *reason) {
  const bool simplified = snes == solver->snes && is_simplified(solver);
  PetscFunctionBeginUser;
  for (;;) {
    PetscCall(simplified ? run_simplified(solver, w, reason)
                         : irk_newton_solve(solver, snes, w, reason));
    if (*reason != SNES_DIVERGED_LINEAR_SOLVE) break;
    if (irk_inverse_is_exact(solver->inverse)) break;
    PetscCall(irk_inverse_fall_back(solver->inverse));
    PetscCall(VecCopy(solver->guess, w));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode run_default(IrkSolver *solver, Vec w, SNESConvergedReason *reason) {
  PetscInt iterations;
  bool limited;
  PetscFunctionBeginUser;
  PetscCall(VecCopy(w, solver->guess));
  irk_inverse_begin_solve(solver->inverse);
  PetscCall(run_down_the_methods(solver, solver->snes, w, reason));
  irk_inverse_end_solve(solver->inverse);
  if (*reason > 0) PetscFunctionReturn(0);

  irk_inverse_expire(solver->inverse);
  PetscCall(SNESGetIterationNumber(solver->snes, &iterations));
  PetscCall(irk_settings_have(&solver->settings, "snes_max_it", &limited));
  const bool hopeless = iterations == 0 && *reason == SNES_DIVERGED_FUNCTION_NANORINF;
  const bool told_to_stop = limited && *reason == SNES_DIVERGED_MAX_IT;
  if (!is_simplified(solver) || solver->retried || hopeless || told_to_stop) PetscFunctionReturn(0);
  if (!solver->rescue) PetscCall(create_rescue(solver));
  PetscCall(VecCopy(solver->guess, w));
  PetscCall(run_down_the_methods(solver, solver->rescue, w, reason));
  PetscCall(SNESSetConvergedReason(solver->snes, *reason));
  irk_inverse_end_solve(solver->inverse);
  PetscFunctionReturn(0);
}

static const char *cause_of(const IrkSolver *solver, SNESConvergedReason reason) {
  switch (reason) {
  case SNES_DIVERGED_FUNCTION_NANORINF:
  case SNES_DIVERGED_FUNCTION_DOMAIN: return "the residual is not a finite number";
  case SNES_DIVERGED_LINEAR_SOLVE:
    return solver->inverse ? "the Jacobian is singular" : "the linear solver did not converge";
  case SNES_DIVERGED_MAX_IT:
  case SNES_DIVERGED_FUNCTION_COUNT:
    return "the nonlinear solver did not converge in the iterations allowed";
  case SNES_DIVERGED_LINE_SEARCH:
  case SNES_DIVERGED_LOCAL_MIN:
    return "Newton's method did not converge: no step lowers the residual";
  default: return "the nonlinear solver diverged";
  }
}

PetscErrorCode irk_solver_solve(IrkSolver *solver, Vec w, IrkSolveResult *result) {
  SNESConvergedReason reason;
  PetscFunctionBeginUser;
  solver->counts.solves++;
  if (solver->inverse)
    PetscCall(run_default(solver, w, &reason));
  else
    PetscCall(irk_newton_solve(solver, solver->snes, w, &reason));
  if (reason > 0 && !is_simplified(solver)) { /* ksponly does not look */
    PetscReal norm;
    PetscCall(VecNorm(w, NORM_2, &norm));
    if (!isfinite(norm)) reason = SNES_DIVERGED_FUNCTION_NANORINF;
  }
  *result = (IrkSolveResult){reason > 0, reason > 0 ? NULL : cause_of(solver, reason)};
  PetscFunctionReturn(0);
}

void irk_solver_set_retried(IrkSolver *solver, bool retried) { solver->retried = retried; }

IrkSolverCounts irk_solver_counts(const IrkSolver *solver) { return solver->counts; }

const char *irk_solver_name(IrkSolver *solver) {
  const char *inverse =
      solver->precond ? irk_precond_name(solver->precond) : irk_inverse_name(solver->inverse);
  SNESType outer;
  KSPType inner;
  KSP ksp;
  if (is_simplified(solver)) {
    snprintf(solver->name, sizeof solver->name, "%s, %s%s",
             solver->layout->system->linear ? "Anderson" : "simplified Newton with Anderson",
             inverse, solver->rescue ? ", Newton-Krylov on hard steps" : "");
  } else if (SNESGetType(solver->snes, &outer) || SNESGetKSP(solver->snes, &ksp) ||
             KSPGetType(ksp, &inner)) {
    return inverse;
  } else {
    snprintf(solver->name, sizeof solver->name, "%s, %s, %s", outer, inner, inverse);
  }
  return solver->name;
}

SNES irk_solver_snes(const IrkSolver *solver) { return solver->snes; }

PetscErrorCode irk_solver_warn_of_unread_options(IrkSolver *solver) {
  return irk_settings_warn_of_unread(&solver->settings, solver->layout->level->comm);
}
