/* An operator's single-stage matrices and vectors, whole, on the first few ranks: the hosts. On one
 * rank nothing is copied that need not be. Functions are collective. */
#ifndef IRK_DIRECT_GATHER_H
#define IRK_DIRECT_GATHER_H

#include "direct/graph.h"
#include "operator/matrix.h"

/** The matrix is unit * entries, so that the floats are in range. */
typedef struct {
  float *entries;
  double unit;
  bool valid;
  PetscInt64 version;
} IrkFloatMatrix;

typedef struct {
  IrkOperator *op;
  MPI_Comm comm;
  int rank, num_ranks, num_hosts;
  int *row_counts, *row_firsts, *entry_counts, *entry_firsts; /* [rank] */

  /* On the hosts, in the global numbering. */
  IrkGraph pattern;    /* on one rank, borrowed from the operator by each gather */
  bool *opens_node;    /* [row]: whether its cells differ from those of the row before */
  bool *is_pinned;     /* [row]: constrained, or chosen to fix a null field's constant */
  IrkFloatMatrix M, K; /* M includes G */
} IrkGathered;

PetscErrorCode irk_gather_pattern(IrkOperator *op, int num_hosts, IrkGathered *gathered);
PetscErrorCode irk_gathered_free(IrkGathered *gathered);

/** Brings M and K up to the last linearisation, frozen at the mean of the stages. */
PetscErrorCode irk_gather_matrices(IrkGathered *gathered);

/** Moves rows of one or two doubles between their owners and one host. */
PetscErrorCode irk_gather_rows(const IrkGathered *gathered, int host, int columns,
                               const double *owned, double *whole);
PetscErrorCode irk_scatter_rows(const IrkGathered *gathered, int host, int columns,
                                const double *whole, double *owned);

#endif
