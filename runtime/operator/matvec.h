/* A coupling times a vector, from the stored single-stage matrices. */
#ifndef IRK_OPERATOR_MATVEC_H
#define IRK_OPERATOR_MATVEC_H

#include "operator/coupling.h"

typedef struct IrkMatvec IrkMatvec;

/** Borrows the coupling. Nothing is assembled before the first product. */
PetscErrorCode irk_matvec_create(IrkCoupling *coupling, IrkMatvec **matvec);

/** Takes NULL. */
PetscErrorCode irk_matvec_destroy(IrkMatvec **matvec);

/** Call it when the operator's linearisation has changed. */
void irk_matvec_invalidate(IrkMatvec *matvec);

/** y = A x. Collective. */
PetscErrorCode irk_matvec_multiply(IrkMatvec *matvec, Vec x, Vec y);

/** y[row] += A x for the first rows of one single-stage matrix; x is local. */
void irk_pattern_multiply_add(const IrkPattern *pattern, int num_rows, const double *entries,
                              const double *x, double *y);

#endif
