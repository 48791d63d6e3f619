/* A tableau in one formulation, and what a step by it leaves behind.
 *
 * Whatever its unknowns, a step records one "slope" for each stage: the secant (U_i - u) / dt, or
 * else the stage derivative k_i. Predictors, error estimates and output between steps all start
 * from these. */
#ifndef IRK_STEPPER_METHOD_H
#define IRK_STEPPER_METHOD_H

#include "base/square.h"
#include "space/space.h"

typedef struct {
  const IrkStepperSpec *spec;
  int s;
  const double *b, *c;
  IrkSquare A;
  bool invertible;
  IrkSquare inverse;    /* of A */
  bool coupled;         /* all stages are solved for at once */
  bool distinct_nodes;  /* no two c_i are equal */
  bool keeps_secants;   /* as slopes */
  bool has_rates;       /* the stage derivatives follow from the slopes: */
  IrkSquare to_rates;   /* k = to_rates slopes, */
  IrkSquare to_secants; /* and likewise the secants */
} IrkMethod;

typedef struct {
  double t, dt;
  const double *from; /* [local dof]: the solution at t */
  double *to;         /* [local dof]: at t + dt */
  double *slopes;     /* [owned dof][stage] */
} IrkStep;

/** Nodes closer than this are one. */
#define IRK_NODE_TOLERANCE 1e-9

void irk_method_analyse(const IrkStepperSpec *spec, IrkMethod *method);

/** Whether the field's Dt occurs nowhere, like a pressure's. */
static inline bool irk_method_is_algebraic(const IrkMethod *method, int field) {
  return !method->spec->stages->traits[field].differential;
}

/** The first algebraic field of the unknown's space, or -1. */
int irk_method_find_algebraic(const IrkMethod *method, const IrkSpace *space);

/** Sets the owned rows of `out` to the step's polynomial at t + theta dt: the one that starts at u
 *  and whose derivative interpolates the k_i. Needs has_rates and distinct_nodes.
 *
 *  Nothing makes an algebraic field's initial value right, and only a stiffly accurate step
 *  corrects it. Unless `consistent`, such a field interpolates its stage values alone. */
void irk_method_interpolate(const IrkMethod *method, const IrkSpace *space, const IrkStep *step,
                            double theta, bool consistent, double *out);

#endif
