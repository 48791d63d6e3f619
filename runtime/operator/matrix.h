/* The single-stage matrices M, K and G of an operator's last linearisation, built on demand.
 *
 * `stage` is a stage or IRK_FROZEN. Functions here are collective. */
#ifndef IRK_OPERATOR_MATRIX_H
#define IRK_OPERATOR_MATRIX_H

#include "operator/operator.h"
#include "operator/pieces.h"

/** Which rows a matrix has. A ghost's row sums over the local cells only, which makes it whole for
 *  every dof in the closure of an owned vertex's star. On one rank the two are the same. */
typedef enum { IRK_OWNED_ROWS, IRK_LOCAL_ROWS } IrkRowSet;

/** Compressed rows, shared by M, K and G, that hold the coupled blocks and the whole diagonal.
 *  Columns are local dofs, rising within a row. A constrained dof has its diagonal entry and no
 *  other, in its row or in its column; M, K and G are zero there. */
typedef struct {
  int num_rows, num_entries;
  int *starts;    /* [row + 1] */
  int *columns;   /* [entry] */
  int *diagonals; /* [row]: the entry */
} IrkPattern;

/** Borrowed until irk_matrix_release. */
PetscErrorCode irk_matrix_get_pattern(IrkOperator *op, IrkRowSet rows, const IrkPattern **pattern);

/** The matrix's entries, or NULL if it is zero. They are kept, and filled anew only if they may
 *  have changed; stages that cannot differ share them. Borrowed until irk_matrix_release. */
PetscErrorCode irk_matrix_get_entries(IrkOperator *op, IrkRowSet rows, IrkMatrixKind kind,
                                      int stage, const double **entries);

/** Adds the matrix to the caller's own entries, and keeps nothing but the pattern. The array needs
 *  room for num_entries + 1: what the pattern leaves out lands in the last. */
PetscErrorCode irk_matrix_add(IrkOperator *op, IrkRowSet rows, IrkMatrixKind kind, int stage,
                              double *entries);

/** Frees the patterns and the kept entries. They come back on demand. */
PetscErrorCode irk_matrix_release(IrkOperator *op);

/** mass (M + G) + stiffness K as an AIJ matrix, with the identity at constrained dofs. Creates
 *  *matrix, which the caller then owns, if it is NULL, and refills it otherwise. */
PetscErrorCode irk_matrix_assemble_pencil(IrkOperator *op, int stage, double mass, double stiffness,
                                          Mat *matrix);

/** The exact Jacobian of all stages as an AIJ matrix; *matrix is treated as above. */
PetscErrorCode irk_matrix_assemble_jacobian(IrkOperator *op, Mat *matrix);

#endif
