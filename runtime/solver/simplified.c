/* The default iteration, as a SNES type: simplified Newton with Anderson acceleration,
 *
 *   w <- w - accelerate(B r(w)),
 *
 * for the solver's lagged inverse B. Since B r approximates the error, the iteration stops on an
 * estimate of the error and not on the residual. The SNES's stol bounds that estimate. */
#include "solver/private.h"

#include <math.h>
#include <petsc/private/snesimpl.h>

enum {
  MOST_REFRESHES = 4, /* in one solve */
  WINDOW = 4          /* iterations over which the rate of convergence is judged */
};
/* A slower rate than this is a stall. */
static const double STALLING_RATE = 0.85;
/* A correction this many times the least so far is divergence. */
static const double DIVERGING_GROWTH = 3;
/* Corrections that stop falling within this factor of the tolerance are rounding errors. */
static const double NOISE_MARGIN = 10;
/* A residual that has fallen this many times less than the corrections casts doubt on them. */
static const double DOUBTFUL_LAG = 100;
/* After a correction of this size, the gauge's scales may still change. */
static const double UNSETTLED = 0.2;

/* The iteration since the last refresh. */
typedef struct {
  bool linear; /* it is on linear equations */
  bool fresh;  /* the inverse is of this solve, or the Jacobian is still the same */
  int count;
  double sizes[WINDOW + 1]; /* of the last corrections, newest first */
  double least;
  double first_ratio; /* of the residual to the correction */
} History;

typedef enum {
  GOING_ON,
  CONVERGED,
  SLOW,    /* a refresh would pay */
  STALLED, /* or diverging */
  FUTILE   /* the inverse is no good, unless it is merely old */
} Verdict;

static void record(History *history, double size) {
  for (int age = WINDOW; age > 0; age--) history->sizes[age] = history->sizes[age - 1];
  history->sizes[0] = size;
  history->least = history->count == 0 ? size : fmin(history->least, size);
  history->count++;
}

/* The mean contraction over the last few iterations; 1 before there is any. */
static double rate(const History *history, int iterations) {
  const int age = PetscMin(iterations, history->count - 1);
  return age > 0 ? pow(history->sizes[0] / history->sizes[age], 1.0 / age) : 1;
}

/* The error that is left once the newest correction is made, as a multiple of that correction. */
static double error_factor(const History *history) {
  if (history->count == 1) return 1;
  const double contraction = fmin(fmax(rate(history, 1), rate(history, 2)), STALLING_RATE);
  return contraction / (1 - contraction);
}

static Verdict judge(const IrkSolver *solver, const History *history, IrkSize size,
                     double tolerance) {
  const bool linear = history->linear;
  const double patience = irk_inverse_patience(solver->inverse);
  /* A factorisation is taken to be sound: if it fails on nonlinear equations, they are to blame. */
  const Verdict failure = linear || isfinite(patience) ? FUTILE : STALLED;
  const double error = size.strict * error_factor(history);
  if (isnan(error)) return failure;
  if (error <= tolerance) return CONVERGED;
  if (!linear) {
    const bool level = history->count > 2 && rate(history, 2) > STALLING_RATE;
    if (level && size.loose <= NOISE_MARGIN * tolerance) return CONVERGED;
    if (size.balanced > DIVERGING_GROWTH * history->least) return STALLED;
  }
  if (history->count <= WINDOW) return GOING_ON;

  const double mean_rate = rate(history, WINDOW);
  if (mean_rate > STALLING_RATE) return failure;
  const double iterations_left = log(tolerance / error) / log(mean_rate);
  if (history->count + iterations_left > patience) return FUTILE;
  return iterations_left > irk_inverse_cost(solver->inverse) + 2 * WINDOW ? SLOW : GOING_ON;
}

static PetscErrorCode refresh(IrkSolver *solver, Vec w, History *history, bool *singular) {
  PetscFunctionBeginUser;
  PetscCall(irk_operator_linearise(solver->op, w));
  PetscCall(irk_inverse_refresh(solver->inverse, singular));
  irk_anderson_restart(solver->anderson);
  history->count = 0;
  history->fresh = true;
  PetscFunctionReturn(0);
}

/* A linear residual is updated and not evaluated: that costs less, and has no floor of noise. */
static PetscErrorCode follow_step(SNES snes, IrkSolver *solver, bool linear) {
  Vec r = snes->vec_func;
  PetscFunctionBeginUser;
  if (linear) {
    if (!solver->image) PetscCall(irk_operator_create_vector(solver->op, &solver->image));
    PetscCall(MatMult(irk_operator_jacobian(solver->op), solver->correction, solver->image));
    PetscCall(VecAXPY(r, -1, solver->image));
  } else {
    PetscCall(SNESComputeFunction(snes, snes->vec_sol, r));
  }
  PetscFunctionReturn(0);
}

/* Reports the residual. Sets the SNES's reason if that ends the iteration. */
static PetscErrorCode observe(SNES snes, Vec r) {
  PetscFunctionBeginUser;
  PetscCall(VecNorm(r, NORM_2, &snes->norm));
  PetscCall(SNESMonitor(snes, snes->iter, snes->norm));
  if (snes->iter == 0) snes->ttol = snes->rtol * snes->norm;
  if (!isfinite(snes->norm)) {
    snes->reason = SNES_DIVERGED_FUNCTION_NANORINF;
  } else if (snes->norm <= snes->abstol) {
    snes->reason = SNES_CONVERGED_FNORM_ABS;
  } else if (snes->norm <= snes->ttol) {
    snes->reason = SNES_CONVERGED_FNORM_RELATIVE;
  } else if (snes->iter >= snes->max_its) {
    snes->reason = SNES_DIVERGED_MAX_IT;
  }
  PetscFunctionReturn(0);
}

/* An old inverse hides the errors in whatever has become far less stiff since. */
static PetscErrorCode confirm(SNES snes, IrkSolver *solver, const History *history,
                              Verdict *verdict) {
  bool blind;
  PetscFunctionBeginUser;
  const bool residual_follows =
      history->count > 1 && snes->norm <= DOUBTFUL_LAG * history->first_ratio * history->sizes[0];
  if (history->fresh || residual_follows) PetscFunctionReturn(0);
  PetscCall(irk_operator_linearise(solver->op, snes->vec_sol));
  PetscCall(irk_inverse_has_gone_blind(solver->inverse, &blind));
  if (blind) *verdict = STALLED;
  PetscFunctionReturn(0);
}

static PetscErrorCode correct(SNES snes, IrkSolver *solver, History *history, Verdict *verdict) {
  IrkSize size;
  PetscFunctionBeginUser;
  PetscCall(irk_inverse_apply(solver->inverse, snes->vec_func, solver->correction));
  snes->linear_its++;
  if (snes->iter == 0 || history->sizes[0] > UNSETTLED)
    PetscCall(irk_gauge_calibrate(solver->gauge, snes->vec_sol, solver->correction));
  PetscCall(irk_gauge_measure(solver->gauge, solver->correction, &size));
  record(history, size.balanced);
  if (history->count == 1) history->first_ratio = snes->norm / size.balanced;
  *verdict = judge(solver, history, size, snes->stol * irk_inverse_sight(solver->inverse));
  if (*verdict == CONVERGED) PetscCall(confirm(snes, solver, history, verdict));
  PetscCall(PetscInfo(snes, "correction %g, verdict %d\n", size.strict, (int)*verdict));
  PetscFunctionReturn(0);
}

static bool refresh_can_help(const IrkSolver *solver, const History *history, int refreshes) {
  const bool linearised_here = history->linear || history->count == 1;
  return refreshes < MOST_REFRESHES &&
         !(linearised_here && irk_inverse_is_current(solver->inverse));
}

/* If `linear`, the equations are those of the last linearisation. */
static PetscErrorCode iterate(SNES snes, IrkSolver *solver, bool linear) {
  History history = {.linear = linear};
  int refreshes = 0;
  bool due = irk_inverse_is_due(solver->inverse);
  PetscFunctionBeginUser;
  snes->reason = SNES_CONVERGED_ITERATING;
  PetscCall(SNESComputeFunction(snes, snes->vec_sol, snes->vec_func));
  PetscCall(irk_operator_linearise(solver->op, snes->vec_sol));
  PetscCall(observe(snes, snes->vec_func));
  history.fresh = irk_inverse_is_current(solver->inverse);
  irk_anderson_restart(solver->anderson);
  while (snes->reason == SNES_CONVERGED_ITERATING) {
    Verdict verdict = FUTILE;
    bool singular = false;
    if (due) PetscCall(refresh(solver, snes->vec_sol, &history, &singular));
    refreshes += due;
    if (!singular) PetscCall(correct(snes, solver, &history, &verdict));
    due = verdict >= SLOW && !singular && refresh_can_help(solver, &history, refreshes);
    if (due) continue;
    if (verdict >= STALLED) {
      snes->reason = verdict == FUTILE ? SNES_DIVERGED_LINEAR_SOLVE : SNES_DIVERGED_DTOL;
      break;
    }
    PetscCall(irk_anderson_accelerate(solver->anderson, solver->gauge, solver->correction));
    PetscCall(VecAXPY(snes->vec_sol, -1, solver->correction));
    snes->iter++;
    if (verdict == CONVERGED) {
      snes->reason = SNES_CONVERGED_SNORM_RELATIVE;
    } else {
      PetscCall(follow_step(snes, solver, linear));
      PetscCall(observe(snes, snes->vec_func));
    }
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode solve(SNES snes) {
  IrkSolver *solver;
  PetscFunctionBeginUser;
  PetscCall(SNESGetApplicationContext(snes, &solver));
  const bool linear = solver->layout->system->linear;
  snes->iter = 0;
  PetscCall(iterate(snes, solver, linear));
  if (linear || snes->reason != SNES_DIVERGED_LINEAR_SOLVE) PetscFunctionReturn(0);

  /* The inverse is to blame only if it fails on the equations linearised at the guess, too. */
  PetscCall(VecCopy(solver->guess, snes->vec_sol));
  irk_inverse_expire(solver->inverse);
  PetscCall(iterate(snes, solver, true));
  snes->reason = snes->reason > 0 ? SNES_DIVERGED_DTOL : SNES_DIVERGED_LINEAR_SOLVE;
  PetscFunctionReturn(0);
}

static PetscErrorCode view(SNES snes, PetscViewer viewer) {
  IrkSolver *solver;
  PetscBool ascii;
  PetscFunctionBeginUser;
  PetscCall(SNESGetApplicationContext(snes, &solver));
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(0);
  PetscCall(PetscViewerASCIIPrintf(viewer, "  simplified Newton with Anderson acceleration\n"));
  PetscCall(irk_inverse_view(solver->inverse, viewer));
  PetscFunctionReturn(0);
}

static PetscErrorCode create(SNES snes) {
  PetscFunctionBeginUser;
  snes->ops->solve = solve;
  snes->ops->view = view;
  snes->usesksp = PETSC_FALSE;
  snes->usesnpc = PETSC_FALSE;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_simplified_register(void) { return SNESRegister(IRK_SNES_SIMPLIFIED, create); }
