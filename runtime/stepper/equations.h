/* An IrkSystem made ready to solve: the stages of a step, its update, or a projection. */
#ifndef IRK_STEPPER_EQUATIONS_H
#define IRK_STEPPER_EQUATIONS_H

#include "solver/solver.h"

typedef struct {
  IrkOperator *op;
  const IrkLayout *layout;
  IrkSolver *solver;
  Vec w; /* the guess, and then the answer */
  char prefix[256];
} IrkEquations;

/** Fills a zeroed struct. The solver's options start with `prefix` and then `role`. */
PetscErrorCode irk_equations_create(IrkLevel *level, const IrkSystem *system,
                                    const IrkConstraints *constraints, IrkOptions options,
                                    const char *prefix, const char *role, IrkEquations *equations);

/** Accepts a struct that is zeroed, or only partly filled. */
PetscErrorCode irk_equations_destroy(IrkEquations *equations);

/** Solves the step that the operator is set to. A field that is known only up to a constant keeps
 *  the mean of its dofs, whatever the guess and the solver. */
PetscErrorCode irk_equations_solve(IrkEquations *equations, IrkSolveResult *result);

#endif
