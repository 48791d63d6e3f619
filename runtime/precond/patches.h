/* Overlapping sets of dofs, one around each entity of some dimension. */
#ifndef IRK_PRECOND_PATCHES_H
#define IRK_PRECOND_PATCHES_H

#include "operator/operator.h"

/** The patches around the entities that this rank owns. None is empty or has a constrained dof. */
typedef struct {
  int count, largest;
  size_t *starts; /* [patch + 1] */
  int *dofs;      /* local, ghosts included */
} IrkPatches;

/** A field takes the dofs of an entity's star: of all the entities that contain it. If
 * closed[field] is set, it takes the star's closure instead: all dofs of the cells around. Not
 * collective. */
PetscErrorCode irk_patches_create(const IrkLayout *layout, int dim, const bool *closed,
                                  IrkPatches *patches);

PetscErrorCode irk_patches_destroy(IrkPatches *patches);

#endif
