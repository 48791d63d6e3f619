/* Sparse LU of M + z K in single precision, for a real or complex z, on one process.
 *
 * The matrix is equilibrated, and pivots come from the diagonal. One that is too small, as a
 * pressure's is until enough velocities are gone, waits for a later front. */
#ifndef IRK_DIRECT_LU_H
#define IRK_DIRECT_LU_H

#include "direct/multifrontal.h"

/** Start it as all zeros but for the first two members. */
typedef struct {
  int width;    /* 2 if `stiffness` has an imaginary part, else 1 */
  bool compact; /* see irk_factors_create */
  IrkFactors *factors;
  double *scales; /* [row]: the factors are those of diag(scales) A diag(scales); 0 where pinned */
} IrkLu;

/** `factored` is false if the diagonal does not yield enough pivots. */
PetscErrorCode irk_lu_factor(const IrkPlan *plan, const IrkShifted *matrix, IrkLu *lu,
                             bool *factored);

/** Overwrites x[row][width] with the solution. `work` has room for as many floats. */
void irk_lu_solve(const IrkPlan *plan, const IrkLu *lu, double *x, float *work);

/** The relative error of a solve, by one step of refinement on a random right-hand side. */
PetscErrorCode irk_lu_estimate_error(const IrkPlan *plan, const IrkShifted *matrix, const IrkLu *lu,
                                     double *error);

/** Leaves it ready for another factorisation. */
PetscErrorCode irk_lu_free(IrkLu *lu);

#endif
