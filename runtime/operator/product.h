/* A coupling times a vector, from the stored single-stage matrices. */
#ifndef IRK_OPERATOR_PRODUCT_H
#define IRK_OPERATOR_PRODUCT_H

#include "operator/coupling.h"

typedef struct IrkProduct IrkProduct;

/** Borrows the coupling. Nothing is assembled before the first product. */
PetscErrorCode irk_product_create(IrkCoupling *coupling, IrkProduct **product);

/** Takes NULL. */
PetscErrorCode irk_product_destroy(IrkProduct **product);

/** Call it when the operator's linearisation has changed. */
void irk_product_invalidate(IrkProduct *product);

/** y = A x. Collective. */
PetscErrorCode irk_product_multiply(IrkProduct *product, Vec x, Vec y);

/** y[row] += A x for the first rows of one single-stage matrix; x is local. */
void irk_pattern_multiply_add(const IrkPattern *pattern, int num_rows, const double *entries,
                              const double *x, double *y);

#endif
