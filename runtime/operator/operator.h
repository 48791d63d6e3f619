/* The equations of an IrkSystem on one level: their residual and their matrix-free Jacobian.
 *
 * A Vec holds the owned entries [dof][stage]; a plain array is local, with ghosts. A constrained
 * dof has zero residual, and its row and its column of the Jacobian are those of the identity.
 * Functions that return an error code are collective. */
#ifndef IRK_OPERATOR_OPERATOR_H
#define IRK_OPERATOR_OPERATOR_H

#include "operator/layout.h"

typedef struct IrkOperator IrkOperator;

/** Borrows what irk_layout_build does. */
PetscErrorCode irk_operator_create(IrkLevel *level, const IrkSystem *system,
                                   const IrkConstraints *constraints, IrkOperator **op);

/** Takes NULL. */
PetscErrorCode irk_operator_destroy(IrkOperator **op);

const IrkLayout *irk_operator_layout(const IrkOperator *op);

/** A new vector of all stages. */
PetscErrorCode irk_operator_create_vector(const IrkOperator *op, Vec *vector);

/** Sets all of IrkStages but w. `times` is copied. `u` is borrowed until the next call, and has
 *  current ghosts; NULL stands for zero. */
PetscErrorCode irk_operator_set_step(IrkOperator *op, double t, double dt, const double *times,
                                     const double *u);

/** From now on load[owned dof][stage], borrowed, is added to the residual. NULL: nothing is. */
void irk_operator_set_load(IrkOperator *op, const double *load);

/** r = the residual at w. Leaves the linearisation alone. */
PetscErrorCode irk_operator_residual(IrkOperator *op, Vec w, Vec r);

/** Moves the Jacobian and the single-stage matrices to w, of the current step. Cheap: it copies w,
 *  and for a linear system not even that, since w = 0 serves as well. */
PetscErrorCode irk_operator_linearise(IrkOperator *op, Vec w);

/** The step, and the w of the last linearisation. */
const IrkStages *irk_operator_stages(const IrkOperator *op);

/** The Jacobian, a borrowed MatShell. Its PETSc state rises only when a linearisation may have
 *  changed it, so that a KSP keeps its preconditioner for as long as that is exact. */
Mat irk_operator_jacobian(const IrkOperator *op);

/** The operator whose Jacobian this is; NULL for any other matrix. */
PetscErrorCode irk_operator_from_jacobian(Mat jacobian, IrkOperator **op);

/** Tells the operator that Constants or coefficient Functions have changed. */
void irk_operator_invalidate(IrkOperator *op);

/** A count that rises whenever a linearisation may have changed this single-stage matrix. The dt
 *  that weights it in the Jacobian is no part of it. */
PetscInt64 irk_operator_version(const IrkOperator *op, IrkMatrixKind kind);

/** In place of a stage: the mean of all stages' states, at which to freeze the matrices. */
enum { IRK_FROZEN = -1 };

/** (times[k], U_k, R_k) of the last linearisation, for the matrix and pencil kernels: if none of
 * them reads U or R, those are zero. The arrays last until the next call. */
PetscErrorCode irk_operator_get_state(IrkOperator *op, int stage, IrkState *state);

/** The same equations on the next coarser level, or NULL; borrowed. Each call brings it up to date:
 *  it is linearised about the injection of this operator's state. */
PetscErrorCode irk_operator_get_coarser(IrkOperator *op, IrkOperator **coarser);

/** The single-stage prolongation from that operator, which must exist, without the rows and columns
 *  of constrained dofs. Borrowed. */
PetscErrorCode irk_operator_get_prolongation(IrkOperator *op, Mat *prolongation);

#endif
