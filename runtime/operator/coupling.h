/* A matrix of size x size blocks, each a weighted sum of an operator's single-stage matrices, with
 * the identity at constrained dofs. The Jacobian is one, and so are Rana's approximation of it and
 * that one's diagonal blocks. Vectors are [dof][size]. */
#ifndef IRK_OPERATOR_COUPLING_H
#define IRK_OPERATOR_COUPLING_H

#include "base/square.h"
#include "operator/matrix.h"

/** Block (row, column) += weight * (a single-stage matrix), and times dt if that is K. */
typedef struct {
  int row, column;
  IrkMatrixKind kind;
  int stage;
  double weight;
  /* Set by irk_coupling_fetch: the term is factor * entries. */
  double factor;
  const double *entries;
} IrkTerm;

typedef struct {
  IrkOperator *op;
  int size;
  int num_terms;
  IrkTerm *terms; /* none is zero; ordered by row, then by matrix */
  MatNullSpace null_space;
} IrkCoupling;

/** J_ij = sum_k L_ik (C_kj M_k + dt B_kj K_k) + N_ij G_j. */
PetscErrorCode irk_coupling_create_exact(IrkOperator *op, IrkCoupling **coupling);

typedef struct {
  IrkSquare P, Q;
} IrkSplit;

/** P (x) (M + G) + dt Q (x) K, with each matrix at the stage at which the Jacobian has it. */
PetscErrorCode irk_coupling_create_split(IrkOperator *op, const IrkSplit *split,
                                         IrkCoupling **coupling);

/** The diagonal block (index, index) of another coupling. */
PetscErrorCode irk_coupling_create_block(const IrkCoupling *whole, int index, IrkCoupling **block);

/** The same weights on an operator of the same system, such as the coarser one. */
PetscErrorCode irk_coupling_create_like(const IrkCoupling *model, IrkOperator *op,
                                        IrkCoupling **coupling);

/** Takes NULL. */
PetscErrorCode irk_coupling_destroy(IrkCoupling **coupling);

/** Brings the terms up to date. Their pattern has at least the rows that were asked for. */
PetscErrorCode irk_coupling_fetch(IrkCoupling *coupling, IrkRowSet rows,
                                  const IrkPattern **pattern);

/** Gives a matrix the coupling's null space, and lets a preconditioner find the coupling. */
PetscErrorCode irk_coupling_attach(IrkCoupling *coupling, Mat matrix);

/** NULL if none is attached. */
PetscErrorCode irk_coupling_from_matrix(Mat matrix, IrkCoupling **coupling);

/** An AIJ matrix with room for the coupling, and as yet no entries. */
PetscErrorCode irk_coupling_create_matrix(const IrkCoupling *coupling, Mat *matrix);

/** Fills such a matrix. */
PetscErrorCode irk_coupling_assemble(IrkCoupling *coupling, Mat matrix);

#endif
