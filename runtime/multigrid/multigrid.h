/* The default's preconditioner for large diffusion-like systems: one V-cycle in single precision
 * for the frozen Jacobian P (x) (M + G) + dt Q (x) K, in the eigenbasis of P^-1 Q. It lowers the
 * degree to one and then coarsens the mesh; where the meshes end early, hypre takes over.
 *
 * The cycle is linear only to single precision, so a solve to more than six digits needs a flexible
 * Krylov method or a restart. With one stage and symmetric matrices it is symmetric. All functions
 * that return an error code are collective. */
#ifndef IRK_MULTIGRID_MULTIGRID_H
#define IRK_MULTIGRID_MULTIGRID_H

#include "operator/operator.h"

typedef struct IrkMultigrid IrkMultigrid;

/** Whether the cycle is made for this system: every field is continuous, has a diagonal and is at
 *  most of second order, and the eigenbasis is usable. It may still converge slowly, as it does
 *  when transport dominates. */
PetscErrorCode irk_multigrid_suits(const IrkOperator *op, bool *suits);

/** Borrows the operator. Cheap: the levels are built by the first update. */
PetscErrorCode irk_multigrid_create(IrkOperator *op, IrkMultigrid **multigrid);

/** Takes NULL. */
PetscErrorCode irk_multigrid_destroy(IrkMultigrid **multigrid);

/** Freezes the cycle at the operator's last linearisation and step size. Until the next update it
 *  stays as it is, whatever the operator does, so the caller decides how long it lags. An update
 *  that would change nothing costs nothing. */
PetscErrorCode irk_multigrid_update(IrkMultigrid *multigrid);

/** x = about J^-1 b, for two of the operator's stage vectors; x = b at constrained dofs. */
PetscErrorCode irk_multigrid_apply(IrkMultigrid *multigrid, Vec b, Vec x);

/** Describes the levels to an ASCII viewer. */
PetscErrorCode irk_multigrid_view(const IrkMultigrid *multigrid, PetscViewer viewer);

/** Makes `pc` a shell that applies and views the cycle, which it borrows and never updates. */
PetscErrorCode irk_multigrid_attach(IrkMultigrid *multigrid, PC pc);

#endif
