/* Whether an approximate inverse B sees every error.
 *
 * An iteration that stops on B r takes B J e for the error e. Where dt K dwarfs M, as in a fast
 * equilibrium or a floating conductor, single precision loses the slow modes; so can multigrid,
 * and so can a B that is left from a stiffer state. B J e is then tiny, though e is not. */
#ifndef IRK_SOLVER_PROBE_H
#define IRK_SOLVER_PROBE_H

#include "solver/method.h"

/** Sets `sight` to 1 if B J e is at least a tenth of e for every e that the probe finds, at the
 *  operator's last linearisation. Otherwise it is the share of that tenth that B reaches. As a rule
 *  this costs one or two applications. Collective. */
PetscErrorCode irk_probe_sight(IrkOperator *op, const IrkMethod *method, void *self, double *sight);

#endif
