/* One Runge-Kutta step of a given size, in any formulation. It knows no clock, and writes nothing
 * but the `to` and the `slopes` of an IrkStep. Functions here are collective. */
#ifndef IRK_STEPPER_SCHEME_H
#define IRK_STEPPER_SCHEME_H

#include "stepper/boundary.h"
#include "stepper/equations.h"

typedef struct {
  IrkLevel *level;
  IrkSpace *space;
  IrkMethod method;
  IrkEquations stages;
  IrkBoundary *boundary;

  IrkEquations update; /* zeroed unless the new solution is solved for */
  int *algebraic_fields;

  /* Room for one stage, [local dof]; each is touched only by the formulations that need it. */
  double *value, *rate, *term, *load;
  double *sums; /* IMEX: [stage + 1][owned dof] */
} IrkScheme;

/** Fills a zeroed struct, which must then stay where it is. */
PetscErrorCode irk_scheme_create(IrkLevel *level, const char *prefix, IrkScheme *scheme);

/** Accepts a struct that is zeroed, or only partly filled, and zeroes it. */
PetscErrorCode irk_scheme_destroy(IrkScheme *scheme);

/** Takes the step; a failure is no error. `past` is the step before, or NULL. `retried` says that
 *  the caller would rather shorten the step than have the solver struggle. */
PetscErrorCode irk_scheme_step(IrkScheme *scheme, const IrkStep *past, const IrkStep *step,
                               bool retried, IrkSolveResult *result);

/** Says that Constants or coefficient Functions have changed. */
void irk_scheme_invalidate(IrkScheme *scheme);

/* ---- The formulations ----
 *
 * Each finds a guess in step->slopes and the boundary prepared. It replaces the guess with the
 * answer, and fills the owned rows of step->to. */

PetscErrorCode irk_step_coupled(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result);
PetscErrorCode irk_step_dirk(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result);
PetscErrorCode irk_step_imex(IrkScheme *scheme, const IrkStep *step, IrkSolveResult *result);

/** Solves g(t + dt, u+) - g(t, u) + load = 0 for step->to, which holds a guess and the final values
 *  of the algebraic fields. */
PetscErrorCode irk_scheme_solve_update(IrkScheme *scheme, const IrkStep *step, const double *load,
                                       IrkSolveResult *result);

/** scheme->term = a linear form at a state whose ghosts are current. */
PetscErrorCode irk_scheme_assemble(IrkScheme *scheme, const IrkForm *form, const IrkState *state);

#endif
