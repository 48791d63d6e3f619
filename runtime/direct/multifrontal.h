/* The multifrontal method: each front of the tree is assembled from its rows and columns of the
 * matrix and from what its children leave, and then eliminated. */
#ifndef IRK_DIRECT_MULTIFRONTAL_H
#define IRK_DIRECT_MULTIFRONTAL_H

#include "direct/factors.h"
#include "direct/tree.h"

/** What serves all matrices of one pattern. */
typedef struct {
  const IrkGraph *pattern; /* borrowed; it holds the whole diagonal */
  IrkTree tree;
  int *diagonals; /* [row]: the entry */
  /* The entries whose row belongs to a later front than their column, by the column's front. */
  int *lower_starts; /* [front + 1] */
  int *lower_rows, *lower_entries;
} IrkPlan;

/** mass M + stiffness K, with the identity's rows and columns where is_pinned[row]. */
typedef struct {
  const float *M, *K; /* [entry] */
  double mass, stiffness[2];
  const bool *is_pinned;
} IrkShifted;

PetscErrorCode irk_plan_build(const IrkGraph *pattern, const bool *opens_node, IrkPlan *plan);
PetscErrorCode irk_plan_free(IrkPlan *plan);

/** Appends the factors of diag(scales) A diag(scales), whose entries have `width` floats.
 * `factored` is false if the diagonal does not yield pivots of at least least_pivots[row]. */
PetscErrorCode irk_multifrontal_factor(const IrkPlan *plan, const IrkShifted *matrix, int width,
                                       const double *scales, const float *least_pivots,
                                       IrkFactors *factors, bool *factored);

#endif
