/* Moving functions between two spaces with the same fields and copies, by applying one space's
 * dofs to the other's functions. The coarse space lies on the level below the fine one's mesh,
 * or on the same mesh with other elements. A child is seen through its place in the parent's
 * reference cell, so snapped meshes need no search. */
#ifndef IRK_SPACE_TRANSFER_H
#define IRK_SPACE_TRANSFER_H

#include "space/space.h"

/** The fine dofs of each coarse basis function, in compressed rows. Where cells disagree on a dof
 *  (the spaces are not nested) it takes their mean. It knows nothing of boundary conditions. */
typedef struct {
  int num_rows;
  size_t *starts; /* [row + 1] */
  int *columns;   /* local coarse dofs */
  double *weights;
} IrkTransfer;

/** The rows are the owned fine dofs and, if `ghosts_too`, the others; those are right only if the
 *  spaces are nested. Not collective. */
PetscErrorCode irk_transfer_create(IrkSpace *coarse, IrkSpace *fine, bool ghosts_too,
                                   IrkTransfer *transfer);
PetscErrorCode irk_transfer_destroy(IrkTransfer *transfer);

/** The same as a single-stage AIJ matrix, fine by coarse. Collective; the caller destroys it. */
PetscErrorCode irk_transfer_prolongation(IrkSpace *coarse, IrkSpace *fine, Mat *prolongation);

/** Sets the coarse local array, ghosts included, to the coarse dofs of the fine function, whose
 *  ghosts must be current. The meshes differ. Collective. */
PetscErrorCode irk_transfer_inject(IrkSpace *fine, const double *fine_local, IrkSpace *coarse,
                                   double *coarse_local);

#endif
