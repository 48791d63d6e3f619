/* Additive Schwarz on a coupling A: y = sum_p R_p^T (R_p A R_p^T)^-1 R_p x, where R_p picks all
 * stages of a patch's dofs, and y = x at constrained dofs. All functions are collective. */
#ifndef IRK_PRECOND_SCHWARZ_H
#define IRK_PRECOND_SCHWARZ_H

#include "operator/coupling.h"

typedef struct IrkSchwarz IrkSchwarz;

/** Borrows the coupling. `dim` and `closed` are those of irk_patches_create. */
PetscErrorCode irk_schwarz_create(IrkCoupling *coupling, int dim, const bool *closed,
                                  IrkSchwarz **schwarz);

/** From now on a dof gets the mean of its patches' corrections, not their sum. */
PetscErrorCode irk_schwarz_take_means(IrkSchwarz *schwarz);

/** Takes NULL. */
PetscErrorCode irk_schwarz_destroy(IrkSchwarz **schwarz);

/** Inverts the patches of the operator's last linearisation. */
PetscErrorCode irk_schwarz_invert(IrkSchwarz *schwarz);

PetscErrorCode irk_schwarz_apply(IrkSchwarz *schwarz, Vec x, Vec y);

/** Prints the number and the size of the patches. */
PetscErrorCode irk_schwarz_view(const IrkSchwarz *schwarz, PetscViewer viewer);

#endif
