/* Inverses of small dense matrices, and their products with vectors. */
#ifndef IRK_PRECOND_DENSE_H
#define IRK_PRECOND_DENSE_H

#include "mesh/compat.h"
#include "operator/quad.h"

#include <stdbool.h>

/** Inverts a[n][pitch] in place, for pitch = irk_quad_round_up(n) and zero padding. `pivots` is
 * room for n numbers. Returns false, and leaves no inverse, if a pivot is zero or not a number. */
bool irk_dense_invert(int n, double *a, int *pivots);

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
} IrkPatchInverse;

/** Inverts work->matrix. A singular matrix gets its pseudo-inverse. */
PetscErrorCode irk_patch_inverse_compute(IrkPatchInverse *inverse, IrkDenseWork *work);

/** y = A^-1 x; y has room for irk_quad_round_up(order) numbers. */
void irk_patch_inverse_apply(const IrkPatchInverse *inverse, const double *x, double *y);

#endif
