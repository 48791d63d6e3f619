/* The default's approximate inverse for large diffusion-like systems: one V-cycle in single
 * precision for the frozen Jacobian P (x) (M + G) + dt Q (x) K, in the eigenbasis of P^-1 Q. It
 * lowers the degree to one and then coarsens the mesh; where the meshes end, hypre coarsens on.
 * Coarse matrices are Galerkin products, so no coefficient or state is ever injected.
 *
 * The cycle is linear only to single precision, and is the same on any number of ranks, hypre's
 * choices aside. All functions are collective. */
#ifndef IRK_MULTIGRID_MULTIGRID_H
#define IRK_MULTIGRID_MULTIGRID_H

#include "operator/operator.h"

typedef struct IrkMultigrid IrkMultigrid;

/** Geometric grids are the cheaper. Algebraic ones, chosen from the finest matrix down, also follow
 *  stretched cells and coefficients that jump. */
typedef enum { IRK_COARSEN_GEOMETRICALLY, IRK_COARSEN_ALGEBRAICALLY } IrkCoarsening;

/** Sets *multigrid to NULL unless the cycle is made for this system: some field diffuses, every
 *  field has scalar elements and a diagonal, there is no null space, and the eigenbasis is usable.
 *  It may still converge slowly, as when transport dominates. Cheap; borrows the operator. */
PetscErrorCode irk_multigrid_create(IrkOperator *op, IrkCoarsening coarsening,
                                    IrkMultigrid **multigrid);

/** Takes NULL. */
PetscErrorCode irk_multigrid_destroy(IrkMultigrid **multigrid);

/** Freezes the cycle at the operator's last linearisation and step size, until the next update.
 *  Unless `sound`, some diagonal entry has no inverse, and the cycle must not be applied. */
PetscErrorCode irk_multigrid_update(IrkMultigrid *multigrid, bool *sound);

/** x = about J^-1 b, for two of the operator's stage vectors; x is zero at constrained dofs. */
PetscErrorCode irk_multigrid_apply(IrkMultigrid *multigrid, Vec b, Vec x);

/** Describes the levels to an ASCII viewer. */
PetscErrorCode irk_multigrid_view(const IrkMultigrid *multigrid, PetscViewer viewer);

#endif
