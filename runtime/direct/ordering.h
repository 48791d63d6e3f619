/* Fill-reducing orders of a finite element matrix's nodes. */
#ifndef IRK_DIRECT_ORDERING_H
#define IRK_DIRECT_ORDERING_H

#include "direct/tree.h"

typedef enum { IRK_MINIMUM_DEGREE, IRK_NESTED_DISSECTION } IrkOrdering;

/** The symmetric graph, without loops, of the nodes. Node n has the rows firsts[n], ... */
PetscErrorCode irk_graph_of_nodes(const IrkGraph *pattern, int num_nodes, const int *firsts,
                                  IrkGraph *graph);

PetscErrorCode irk_graph_free(IrkGraph *graph);

/** order[position] = node. */
PetscErrorCode irk_graph_order(const IrkGraph *graph, IrkOrdering ordering, int *order);

#endif
