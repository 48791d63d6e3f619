/* An approximate inverse of an operator's Jacobian: its matrices are frozen at the mean of the
 * stages, the stages are decoupled in the eigenbasis, and each mode has a sparse LU factorisation
 * in single precision. On several ranks each mode is gathered to one of them, in turn.
 * Functions that return an error code are collective. */
#ifndef IRK_DIRECT_PENCIL_LU_H
#define IRK_DIRECT_PENCIL_LU_H

#include "operator/operator.h"

typedef struct IrkPencilLu IrkPencilLu;

/** Sets *lu to NULL if the stages have no usable eigenbasis. Cheap; borrows the operator. */
PetscErrorCode irk_pencil_lu_create(IrkOperator *op, IrkPencilLu **lu);

/** Takes NULL. */
PetscErrorCode irk_pencil_lu_destroy(IrkPencilLu **lu);

/** Follows the last linearisation. `factored` is false if a mode needs pivots off the diagonal. */
PetscErrorCode irk_pencil_lu_factor(IrkPencilLu *lu, bool *factored);

/** What that costs, in solves. */
double irk_pencil_lu_cost(const IrkPencilLu *lu);

/** x = J^-1 b, where a null field's constant is arbitrary. */
PetscErrorCode irk_pencil_lu_solve(IrkPencilLu *lu, Vec b, Vec x);

#endif
