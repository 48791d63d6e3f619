/* The eliminated fronts of a factorisation, packed in the order in which a solve reads them. */
#ifndef IRK_DIRECT_FACTORS_H
#define IRK_DIRECT_FACTORS_H

#include "direct/front.h"

#include "base/compat.h"

typedef struct IrkFactors IrkFactors;

/** `width` is as in IrkFront. Compact factors are rounded to 16 bits, which halves their memory and
 *  the time of a solve. They grow past the expected number of entries if they must. */
PetscErrorCode irk_factors_create(int width, bool compact, double entries, IrkFactors **factors);
PetscErrorCode irk_factors_destroy(IrkFactors **factors);

PetscErrorCode irk_factors_append(IrkFactors *factors, const IrkFront *front);

/** Overwrites x[unknown][width] with the solution. */
void irk_factors_solve(IrkFactors *factors, float *x);

#endif
