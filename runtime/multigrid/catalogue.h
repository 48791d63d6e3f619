/* A pencil as a few element matrices. With constant coefficients on a uniform mesh all cells of one
 * shape share theirs, and multiplying by it is cheaper than any quadrature. */
#ifndef IRK_MULTIGRID_CATALOGUE_H
#define IRK_MULTIGRID_CATALOGUE_H

#include "operator/operator.h"

typedef struct IrkCatalogue IrkCatalogue;

/** Whether an integral is one of those that a catalogue sums up: those over all cells. */
bool irk_catalogue_covers(const IrkSystemIntegral *integral);

/** Sets *catalogue to NULL, at little cost, if the owned cells' matrices at `state` are too many
 * for the first-level cache. Not collective. */
PetscErrorCode irk_catalogue_create(const IrkLayout *layout, const IrkState *state,
                                    IrkCatalogue **catalogue);

/** Takes NULL. */
PetscErrorCode irk_catalogue_destroy(IrkCatalogue **catalogue);

/** As an IrkPencilKernel on the owned cells, whose mass couples a column to none but column ^ 1. */
void irk_catalogue_apply(const IrkCatalogue *catalogue, const IrkPencil *pencil, const float *z,
                         float *y);

#endif
