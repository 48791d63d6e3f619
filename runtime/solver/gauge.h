/* The norm in which a solve judges a correction to w.
 *
 * Each field is measured against its own scale: how far the stages move it, plus a small share of
 * its size. Errors then add up over a run as the solution's variation does, whatever the step, the
 * mesh and the units. */
#ifndef IRK_SOLVER_GAUGE_H
#define IRK_SOLVER_GAUGE_H

#include "operator/operator.h"

typedef struct IrkGauge IrkGauge;

/** Three sizes of one correction. They agree if there is one field. */
typedef struct {
  double strict;   /* the largest over the fields, each against its own scale */
  double balanced; /* the same, but with less weight on fields far smaller than the others */
  double loose;    /* all against the largest scale, so that a field of mere noise does not count */
} IrkSize;

PetscErrorCode irk_gauge_create(IrkOperator *op, IrkGauge **gauge);
PetscErrorCode irk_gauge_destroy(IrkGauge **gauge);

/** Takes the scales from w - correction, in the current step. Collective. */
PetscErrorCode irk_gauge_calibrate(IrkGauge *gauge, Vec w, Vec correction);

/** Collective. */
PetscErrorCode irk_gauge_measure(IrkGauge *gauge, Vec correction, IrkSize *size);

/** weights[owned dof][stage] of the balanced size; the least is 1. */
void irk_gauge_weights(const IrkGauge *gauge, float *weights);

#endif
