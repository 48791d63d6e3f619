/* The symbolic part of a factorisation. */
#ifndef IRK_DIRECT_PLAN_H
#define IRK_DIRECT_PLAN_H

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

PetscErrorCode irk_plan_build(const IrkGraph *pattern, const bool *opens_node, IrkPlan *plan);
PetscErrorCode irk_plan_free(IrkPlan *plan);

#endif
