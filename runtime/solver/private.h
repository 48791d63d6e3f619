/* The inside of an IrkSolver, for the files of this folder. */
#ifndef IRK_SOLVER_PRIVATE_H
#define IRK_SOLVER_PRIVATE_H

#include "precond/precond.h"
#include "solver/anderson.h"
#include "solver/inverse.h"
#include "solver/options.h"
#include "solver/solver.h"

/** The SNES type of the default iteration. */
#define IRK_SNES_SIMPLIFIED "simplified"

struct IrkSolver {
  IrkOperator *op;
  const IrkLayout *layout;
  IrkSettings settings;
  SNES snes;
  SNES rescue; /* Newton's method, once the default iteration has needed it */

  /* One of these two is set: the preconditioner that the options name, or the default's. */
  IrkPrecond *precond;
  IrkInverse *inverse;

  IrkGauge *gauge;
  IrkAnderson *anderson;
  Vec residual, correction, guess;
  Vec image;            /* of the correction; NULL until it is needed */
  double last_residual; /* its norm at the last iterate of Newton's method */
  bool retried;
  IrkSolverCounts counts;
  char name[256];
};

PetscErrorCode irk_simplified_register(void);

/** Makes a SNES whose function is the operator's residual, and whose context is the solver. */
PetscErrorCode irk_newton_create(IrkSolver *solver, SNES *snes);

/** Makes it Newton-Krylov, with tolerances that keep the default's accuracy. */
PetscErrorCode irk_newton_set_defaults(IrkSolver *solver, SNES snes, bool eisenstat_walker);

/** Gives it its Jacobian, and the solver's precond or inverse. */
PetscErrorCode irk_newton_connect(IrkSolver *solver, SNES snes);

/** Runs any SNES but the default iteration, and adds to the counts. */
PetscErrorCode irk_newton_solve(IrkSolver *solver, SNES snes, Vec w, SNESConvergedReason *reason);

#endif
