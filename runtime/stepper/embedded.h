/* A tableau's embedded error estimate: where to sample the defect of a step, and with what rate. */
#ifndef IRK_STEPPER_EMBEDDED_H
#define IRK_STEPPER_EMBEDDED_H

#include "stepper/method.h"

/** Where a defect is taken: it is F at t + theta dt, with these weights of the slopes for Dt u. */
typedef struct {
  double theta;
  double rate[IRK_MAX_STAGES];
} IrkProbe;

typedef struct {
  int order; /* the estimate is O(dt^(order + 1)); 0 if the method has none */
  IrkProbe probe;
  double scale;       /* of the filtered defect */
  bool on_polynomial; /* a probe's u is the step's polynomial, or else its start */

  /* Unless the method is stiffly accurate: */
  IrkProbe start, end;
  double damping; /* R(infinity): what a step leaves of an error in a stiff mode */
} IrkEmbedded;

IrkEmbedded irk_embedded_formula(const IrkMethod *method);

/** The probe of the step's polynomial. Needs has_rates and distinct_nodes. */
IrkProbe irk_embedded_probe(const IrkMethod *method, double theta);

#endif
