/* The inverse of a small dense matrix, stored for many products with vectors. */
#ifndef IRK_BASE_BLOCK_INVERSE_H
#define IRK_BASE_BLOCK_INVERSE_H

#include "base/compat.h"
#include "base/quad.h"

/** Room to invert matrices up to some order. The caller writes `matrix`, [column][pitch]. */
typedef struct {
  double *matrix;
  double *inverse, *scales, *probe, *image;
  int *pivots;
} IrkDenseWork;

PetscErrorCode irk_dense_work_create(int order, IrkDenseWork *work);
PetscErrorCode irk_dense_work_destroy(IrkDenseWork *work);

/** An inverse, as [four rows][column][row]. Applying it is bound by memory traffic, so it is
 * rounded to single precision unless that spoils it. Sums are in double: it is a linear map either
 * way. */
typedef struct {
  int order;
  float *rounded; /* the caller's room for order * irk_quad_round_up(order) numbers */
  double *exact;  /* NULL if `rounded` serves; release with PetscFree */
} IrkBlockInverse;

/** Inverts work->matrix. A singular matrix gets its pseudo-inverse. */
PetscErrorCode irk_block_inverse_compute(IrkBlockInverse *inverse, IrkDenseWork *work);

/** y = A^-1 x; y has room for irk_quad_round_up(order) numbers. */
void irk_block_inverse_apply(const IrkBlockInverse *inverse, const double *x, double *y);

#endif
