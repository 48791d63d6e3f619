/* One element's reference functionals applied to another's reference functions, on a cell that
 * overlaps its own. */
#ifndef IRK_SPACE_CROSSING_H
#define IRK_SPACE_CROSSING_H

#include "mesh/mesh.h"

/** Fills matrix[functional of target][function of source]. `placement` takes the target's reference
 *  cell into the source's; NULL if they are the same. The terms at the target's point p are scaled
 *  by shares[p], or by 1 if `shares` is NULL. What is zero but for rounding comes out zero. */
PetscErrorCode irk_crossing_compute(const IrkElement *target, const IrkElement *source,
                                    const IrkPlacement *placement, const double *shares,
                                    double *matrix);

#endif
