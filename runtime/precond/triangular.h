/* Triangular approximations of a Butcher matrix A. */
#ifndef IRK_PRECOND_TRIANGULAR_H
#define IRK_PRECOND_TRIANGULAR_H

#include "operator/coupling.h"

/** LD or DU of A = LDU; or the diagonal, the lower or the upper part of A. */
typedef enum {
  IRK_RANA_LD,
  IRK_RANA_DU,
  IRK_RANA_JACOBI,
  IRK_RANA_LOWER,
  IRK_RANA_UPPER,
  IRK_NUM_RANA_KINDS
} IrkRanaKind;

static inline bool irk_rana_is_upper(IrkRanaKind kind) {
  return kind == IRK_RANA_DU || kind == IRK_RANA_UPPER;
}

/** The operator's Jacobian, in its own splitting, with A replaced by the approximation. */
PetscErrorCode irk_triangular_create(IrkOperator *op, IrkRanaKind kind, IrkCoupling **coupling);

#endif
