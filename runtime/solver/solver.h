/* Solves an operator's stage equations r(w) = 0, by the user's PETSc options or by a default.
 * All vectors are the operator's global stage vectors, and all calls are collective. */
#ifndef IRK_SOLVER_SOLVER_H
#define IRK_SOLVER_SOLVER_H

#include "operator/operator.h"

#include <irk/descriptor.h>

typedef struct IrkSolver IrkSolver;

/** How a solve ended; the same on all ranks. */
typedef struct {
  bool converged;
  const char *cause; /* if not: a static clause, such as "the residual is not a finite number" */
} IrkSolveResult;

/** Totals since the solver was made, failed attempts included. */
typedef struct {
  PetscInt solves, nonlinear_iterations, linear_iterations;
} IrkSolverCounts;

/** The operator and the options are borrowed for the solver's life. An option `key` is known to
 *  PETSc as `-<prefix>key`, and the command line overrides it. `prefix` may be NULL; solvers that
 *  live at the same time need different ones, such as "update_" and "project_". */
PetscErrorCode irk_solver_create(IrkOperator *op, IrkOptions options, const char *prefix,
                                 IrkSolver **solver);

/** Accepts a pointer to NULL. */
PetscErrorCode irk_solver_destroy(IrkSolver **solver);

/** Solves the step that the operator is set to. On entry w is a guess that holds the Dirichlet
 *  values. A solve that fails is no error: `result` says why, and w is then meaningless. The solver
 *  sees for itself when dt has changed. */
PetscErrorCode irk_solver_solve(IrkSolver *solver, Vec w, IrkSolveResult *result);

/** x = J^-1 b to about three digits, for the stage Jacobian of the last solve: enough to filter an
 *  error estimate. b is zero at constrained dofs. The counts do not change. */
PetscErrorCode irk_solver_solve_linear(IrkSolver *solver, Vec b, Vec x, IrkSolveResult *result);

/** Tells the solver that a failed solve will be retried with a shorter step, so that it gives up
 *  before it turns to Newton's method. */
void irk_solver_set_retried(IrkSolver *solver, bool retried);

IrkSolverCounts irk_solver_counts(const IrkSolver *solver);

/** One line that says what runs now; valid until the next call on the solver. Not collective. */
const char *irk_solver_name(IrkSolver *solver);

/** Borrowed; the same object for the solver's life. */
SNES irk_solver_snes(const IrkSolver *solver);

/** Warns on standard error of each of the model's options that nothing has read. Call it once, when
 *  the solver has done its work. */
PetscErrorCode irk_solver_warn_of_unread_options(IrkSolver *solver);

#endif
