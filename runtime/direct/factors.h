/* The eliminated fronts of a factorisation, packed in the order in which a solve reads them. */
#ifndef IRK_DIRECT_FACTORS_H
#define IRK_DIRECT_FACTORS_H

#include "direct/front.h"

#include <petscsys.h>

typedef struct IrkFactors IrkFactors;

/** `width` is as in IrkFront. */
PetscErrorCode irk_factors_create(int width, IrkFactors **factors);
PetscErrorCode irk_factors_destroy(IrkFactors **factors);

/** Forgets the fronts, and keeps their memory for the next. */
void irk_factors_clear(IrkFactors *factors);

PetscErrorCode irk_factors_append(IrkFactors *factors, const IrkFront *front);

/** Overwrites x[unknown][width] with the solution. */
void irk_factors_solve(IrkFactors *factors, float *x);

#endif
