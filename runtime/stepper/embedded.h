/* A tableau's embedded error estimate: where to sample the defect of a step, and with what rate. */
#ifndef IRK_STEPPER_EMBEDDED_H
#define IRK_STEPPER_EMBEDDED_H

#include "stepper/method.h"

typedef struct {
  int order;                   /* the estimate is O(dt^(order + 1)); 0 if the method has none */
  double theta;                /* the defect is F at t + theta dt, */
  double rate[IRK_MAX_STAGES]; /* with these weights of the slopes for Dt u, */
  bool on_polynomial;          /* and for u the step's polynomial, or else its start */
} IrkEmbedded;

IrkEmbedded irk_embedded_formula(const IrkMethod *method);

#endif
