/* The largest eigenvalue of a real pencil over its diagonal, by Lanczos's method. All columns form
 * one vector. */
#include "multigrid/grid.h"

#include "base/random.h"
#include "common/clones.h"

#include <float.h>
#include <math.h>
#include <petscblaslapack.h>

enum { LANCZOS_STEPS = 8 };

static void start_at_random(IrkGrid *grid) {
  const size_t s = grid->shifts.num_columns;
  for (size_t dof = 0; dof < (size_t)grid->num_owned; dof++)
    for (size_t i = 0; i < s; i++) {
      const float size = sqrtf(fabsf(grid->inverse[dof * s + i]));
      grid->residual[dof * s + i] = size * (float)irk_random(grid->global[dof] * s + i);
    }
}

/* In the inner product that the diagonal weighs. */
IRK_CLONES static double weighted_dot(size_t count, const float *inverse, const float *x,
                                      const float *y) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t n = 0; n < count; n++) sum += x[n] * (y[n] / (fabsf(inverse[n]) + FLT_MIN));
  return sum;
}

static PetscErrorCode inner_product(const IrkGrid *grid, const float *x, const float *y,
                                    double *sum) {
  PetscFunctionBeginUser;
  *sum = weighted_dot((size_t)grid->num_owned * grid->shifts.num_columns, grid->inverse, x, y);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, sum, 1, MPI_DOUBLE, MPI_SUM, grid->comm));
  PetscFunctionReturn(0);
}

/* The residual holds the next vector, of norm beta; the step the last, and the solution the one
 * before. Moves them all on by one. */
static PetscErrorCode lanczos_step(IrkGrid *grid, double beta, double *alpha) {
  const int s = grid->shifts.num_columns;
  const size_t count = (size_t)grid->num_owned * s;
  float *next = grid->residual, *last = grid->step, *before = grid->solution;
  const float scale = (float)(1 / beta), back = (float)beta;
  PetscFunctionBeginUser;
  for (size_t n = 0; n < count; n++) {
    before[n] = last[n];
    last[n] = scale * next[n];
    next[n] = 0;
  }
  PetscCall(irk_halo_update(grid->halo, s * sizeof(float), last));
  PetscCall(irk_grid_subtract(grid, grid->step));
  PetscCall(irk_halo_collect(grid->halo, s, next));
  for (size_t n = 0; n < count; n++) next[n] = -grid->inverse[n] * next[n] - back * before[n];
  PetscCall(inner_product(grid, next, last, alpha));
  const float along = (float)*alpha;
  for (size_t n = 0; n < count; n++) next[n] -= along * last[n];
  PetscFunctionReturn(0);
}

PetscErrorCode irk_spectrum_estimate(IrkGrid *grid) {
  const size_t count = (size_t)grid->num_local * grid->shifts.num_columns;
  double alphas[LANCZOS_STEPS], betas[LANCZOS_STEPS], unused[1];
  PetscBLASInt steps = 0, one = 1, info;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(grid->step, count));
  PetscCall(PetscArrayzero(grid->residual, count));
  start_at_random(grid);
  for (; steps < LANCZOS_STEPS; steps++) {
    PetscCall(inner_product(grid, grid->residual, grid->residual, &betas[steps]));
    betas[steps] = sqrt(betas[steps]);
    if (!(betas[steps] > 1e-4)) break;
    PetscCall(lanczos_step(grid, betas[steps], &alphas[steps]));
  }
  grid->highest = 1;
  if (steps == 0) PetscFunctionReturn(0);
  LAPACKsteqr_("N", &steps, alphas, betas + 1, unused, &one, unused, &info);
  grid->highest = info ? NAN : alphas[steps - 1];
  PetscFunctionReturn(0);
}
