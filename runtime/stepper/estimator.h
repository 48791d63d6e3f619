/* A step together with an estimate of its error. Functions here are collective. */
#ifndef IRK_STEPPER_ESTIMATOR_H
#define IRK_STEPPER_ESTIMATOR_H

#include "stepper/embedded.h"
#include "stepper/norm.h"
#include "stepper/scheme.h"

typedef struct {
  IrkScheme *scheme;
  IrkEmbedded formula;
  bool doubles; /* there is no formula, so a step is compared with two of half its size */
  int power;    /* the estimate is O(dt^power) */
  IrkNorm norm;
  Vec defect, response;   /* of the stage system */
  double *whole, *middle; /* [local dof]: the ends of the whole step, and of its first half */
} IrkEstimator;

/** What the controller knows of the circumstances. */
typedef struct {
  IrkTolerance tolerance;
  bool retried; /* as for irk_scheme_step */
  bool stuck;   /* shorter steps have not helped, so the error may be in the step's start */
} IrkTrial;

/** Fills a zeroed struct; the scheme is borrowed. */
PetscErrorCode irk_estimator_create(IrkScheme *scheme, IrkEstimator *estimator);

/** Accepts a struct that is zeroed, or only partly filled, and zeroes it. */
PetscErrorCode irk_estimator_destroy(IrkEstimator *estimator);

/** As irk_scheme_step. If the solves converge, `error` is the estimate over the tolerance. A step
 *  that is doubled ends where its second half does, and its slopes mean nothing. */
PetscErrorCode irk_estimator_step(IrkEstimator *estimator, const IrkStep *past, const IrkStep *step,
                                  IrkTrial trial, IrkSolveResult *result, double *error);

/** Whether the polynomial of a collocation step that has just been taken meets the tolerance at
 *  t + theta dt. On stiff modes a step's ends can be right while all between them is wrong.
 *  `consistent` is as for irk_method_interpolate. */
PetscErrorCode irk_estimator_vouch(IrkEstimator *estimator, const IrkStep *step, double theta,
                                   bool consistent, IrkTolerance tolerance, bool *is_accurate);

#endif
