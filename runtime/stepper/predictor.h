/* A first guess at a step's stages, from the step before it. */
#ifndef IRK_STEPPER_PREDICTOR_H
#define IRK_STEPPER_PREDICTOR_H

#include "stepper/method.h"

/** Fills step->slopes. `past` ended where `step` begins. Collective. */
PetscErrorCode irk_predict_slopes(const IrkMethod *method, const IrkSpace *space,
                                  const IrkStep *past, const IrkStep *step);

#endif
