/* The multifrontal method: each front of the tree is assembled from its rows and columns of the
 * matrix and from what its children leave, and then eliminated. */
#ifndef IRK_DIRECT_MULTIFRONTAL_H
#define IRK_DIRECT_MULTIFRONTAL_H

#include "direct/factors.h"
#include "direct/plan.h"

/** mass M + stiffness K, with the identity's rows and columns where is_pinned[row]. */
typedef struct {
  const float *M, *K; /* [entry] */
  double mass, stiffness[2];
  const bool *is_pinned;
} IrkShifted;

/** Appends the factors of diag(scales) A diag(scales), whose entries have `width` floats.
 * `factored` is false if the diagonal does not yield pivots of at least least_pivots[row]. */
PetscErrorCode irk_multifrontal_factor(const IrkPlan *plan, const IrkShifted *matrix, int width,
                                       const double *scales, const float *least_pivots,
                                       IrkFactors *factors, bool *factored);

#endif
