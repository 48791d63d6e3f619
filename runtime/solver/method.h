/* The approximate inverses of a stage Jacobian among which the default chooses. */
#ifndef IRK_SOLVER_METHOD_H
#define IRK_SOLVER_METHOD_H

#include "operator/operator.h"

/** All functions are collective. */
typedef struct {
  const char *name;
  bool exact;    /* it inverts the Jacobian itself, to rounding in double precision */
  bool sees_all; /* when fresh it needs no probe: see probe.h */
  /* Sets *self to NULL if the method does not suit the operator at its current step. */
  PetscErrorCode (*create)(IrkOperator *op, void **self);
  /* Follows the operator's last linearisation. `cost` is the price of that in applications, and
   * negative if it failed. */
  PetscErrorCode (*refresh)(void *self, double *cost);
  PetscErrorCode (*apply)(void *self, Vec b, Vec x);
  PetscErrorCode (*destroy)(void *self);
  /* The applications in one solve beyond which the next method would be faster. May be NULL. */
  int (*patience)(const IrkLayout *layout);
  /* If the next method has the faster solves: the price of setting it up, in applications of this
   * one. Otherwise infinite. May be NULL. */
  double (*price_of_next)(const IrkLayout *layout);
  PetscErrorCode (*view)(void *self, PetscViewer viewer); /* may be NULL */
} IrkMethod;

/** From the fastest to the sturdiest, which is exact and suits every operator. */
extern const IrkMethod *const irk_methods[];

extern const IrkMethod irk_method_mass, irk_method_ilu, irk_method_multigrid, irk_method_algebraic,
    irk_method_factors, irk_method_stage_lu;

/** The patience of a method that is itself an iteration to several digits. */
int irk_method_little_patience(const IrkLayout *layout);

/** KSPSolve, but x is infinite if that stops short: it would otherwise pass for a small error. */
PetscErrorCode irk_method_apply_ksp(KSP ksp, Vec b, Vec x);

#endif
