/* The order in which a sparse matrix's unknowns are eliminated, and its tree of dense fronts. */
#ifndef IRK_DIRECT_TREE_H
#define IRK_DIRECT_TREE_H

#include "direct/graph.h"

#include <stdbool.h>

/** Front f eliminates unknowns[firsts[f]], ..., unknowns[firsts[f + 1] - 1]. Fronts come in
 *  postorder, so that a stack can carry what each hands to its parent. */
typedef struct {
  int num_fronts;
  int *firsts;       /* [front + 1] */
  int *num_children; /* [front] */
  int *unknowns;     /* [position] */
  int *positions;    /* [unknown] */
  double entries;    /* of L and U together */
  double operations; /* multiply-adds of a factorisation */
} IrkTree;

/** `opens_node[row]` is false where a row is to stay with the one before it, as the dofs of one
 *  mesh entity should. The pattern need not be symmetric. */
PetscErrorCode irk_tree_build(const IrkGraph *pattern, const bool *opens_node, IrkTree *tree);

PetscErrorCode irk_tree_free(IrkTree *tree);

#endif
