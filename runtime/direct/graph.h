/* The graph of a sparse matrix, and that of its nodes. */
#ifndef IRK_DIRECT_GRAPH_H
#define IRK_DIRECT_GRAPH_H

#include "base/compat.h"

#include <stdbool.h>

/** Compressed rows. */
typedef struct {
  int size;
  int *starts;  /* [row + 1] */
  int *columns; /* [entry] */
} IrkGraph;

/** The symmetric graph, without loops, of the nodes. Node n has the rows firsts[n], ... */
PetscErrorCode irk_graph_of_nodes(const IrkGraph *pattern, int num_nodes, const int *firsts,
                                  IrkGraph *graph);

PetscErrorCode irk_graph_free(IrkGraph *graph);

#endif
