/* Fill-reducing orders of a finite element matrix's nodes. */
#ifndef IRK_DIRECT_ORDERING_H
#define IRK_DIRECT_ORDERING_H

#include "direct/graph.h"

typedef enum { IRK_MINIMUM_DEGREE, IRK_NESTED_DISSECTION } IrkOrdering;

/** order[position] = node. */
PetscErrorCode irk_graph_order(const IrkGraph *graph, IrkOrdering ordering, int *order);

#endif
