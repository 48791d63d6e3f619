/* What Dirichlet data d mean for the stages of a step. */
#ifndef IRK_STEPPER_BOUNDARY_H
#define IRK_STEPPER_BOUNDARY_H

#include "operator/operator.h"
#include "stepper/method.h"

typedef struct IrkBoundary IrkBoundary;

/** The method, and the layout of its stages, are borrowed. Collective. */
PetscErrorCode irk_boundary_create(const IrkMethod *method, const IrkLayout *layout,
                                   IrkBoundary **boundary);

/** Takes NULL. */
PetscErrorCode irk_boundary_destroy(IrkBoundary **boundary);

/** Works out every stage's unknown at the constrained dofs, before any stage is solved. */
PetscErrorCode irk_boundary_prepare(IrkBoundary *boundary, const IrkStep *step);

/** Writes those of stages first, ..., first + count - 1 into w[owned dof][count]. */
void irk_boundary_impose(const IrkBoundary *boundary, int first, int count, double *w);

/** Writes the data at t + theta dt into u[owned dof], unless the conditions bind only Dt u. */
PetscErrorCode irk_boundary_impose_data(const IrkBoundary *boundary, const IrkStep *step,
                                        double theta, double *u);

/** Writes the constrained dofs of an update that is solved for into w[owned dof]. */
PetscErrorCode irk_boundary_impose_end(const IrkBoundary *boundary, const IrkStep *step, double *w);

#endif
