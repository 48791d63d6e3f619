/* Anderson acceleration of an iteration w <- w + f(w), or just as well w <- w - f(w).
 *
 * With the last few differences dF of the corrections f and dG of the images w + f, the step is
 *
 *   f - dG gamma,   where gamma minimises |f - dF gamma|.
 *
 * On a linear problem this is GMRES, preconditioned from the left. The differences are kept in
 * single precision: that perturbs a step, but not the point to which the steps lead. */
#ifndef IRK_SOLVER_ANDERSON_H
#define IRK_SOLVER_ANDERSON_H

#include "solver/gauge.h"

typedef struct IrkAnderson IrkAnderson;

PetscErrorCode irk_anderson_create(const IrkLayout *layout, IrkAnderson **anderson);
PetscErrorCode irk_anderson_destroy(IrkAnderson **anderson);

/** Forgets the history, as it must whenever f becomes another function. */
void irk_anderson_restart(IrkAnderson *anderson);

/** Turns the correction f, weighted as by `gauge`, into the step. The caller must take
 *  that step or restart.  Collective. */
PetscErrorCode irk_anderson_accelerate(IrkAnderson *anderson, const IrkGauge *gauge, Vec f);

#endif
