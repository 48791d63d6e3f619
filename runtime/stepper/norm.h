/* The size of a step's error against the tolerances, in a norm that does not depend on the mesh. */
#ifndef IRK_STEPPER_NORM_H
#define IRK_STEPPER_NORM_H

#include "operator/operator.h"
#include "stepper/method.h"

typedef struct {
  const IrkLayout *layout;
  double *weights; /* [owned dof]: the integral of its basis function squared, over |domain| */
} IrkNorm;

typedef struct {
  double relative, absolute;
} IrkTolerance;

/** Collective, like the rest; the layout is borrowed. */
PetscErrorCode irk_norm_create(const IrkMethod *method, const IrkLayout *layout, IrkNorm *norm);
PetscErrorCode irk_norm_destroy(IrkNorm *norm);

/** The largest, over the fields that have a Dt, of |error| / (absolute + relative |u|). Here |.| is
 *  the root mean square over the domain, u is the larger end of the step, and error[owned dof]
 *  [columns] is averaged over its columns and left out at constrained dofs. NaN gives infinity. */
PetscErrorCode irk_norm_of_error(const IrkNorm *norm, IrkTolerance tolerance, const IrkStep *step,
                                 int columns, const double *error, double *size);

#endif
