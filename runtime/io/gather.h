/* Brings a mesh's cells or a space's dofs to rank 0, and back, in an order that does not depend on
 * the number of ranks. All calls are collective. */
#ifndef IRK_IO_GATHER_H
#define IRK_IO_GATHER_H

#include "space/space.h"

typedef struct {
  PetscSF sf;     /* leaves: the owned items; roots: all of them, on rank 0 */
  PetscInt count; /* of the items that this rank receives: all, or none */
} IrkGather;

/** Cells go by their global numbers. */
PetscErrorCode irk_gather_create_for_cells(const IrkMesh *mesh, IrkGather *gather);

/** Dofs go in the order in which a walk through those cells first meets them. */
PetscErrorCode irk_gather_create_for_dofs(const IrkSpace *space, IrkGather *gather);

PetscErrorCode irk_gather_destroy(IrkGather *gather);

/** From owned[item][bytes] on each rank to all[item][bytes] on rank 0. */
PetscErrorCode irk_gather(const IrkGather *gather, size_t bytes, const void *owned, void *all);

/** The reverse. */
PetscErrorCode irk_scatter(const IrkGather *gather, size_t bytes, const void *all, void *owned);

#endif
