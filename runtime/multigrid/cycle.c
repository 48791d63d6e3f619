/* One cycle: into the eigenbasis and single precision, down and up the grids, and back. */
#include "multigrid/grid.h"

#include "common/clones.h"
#include "direct/single.h"

#include <math.h>

/* From the grid's residual to its solution, whose ghosts are left as they come. All smoothing
 * follows the coarse correction: one polynomial damps more than two of half its degree. */
static PetscErrorCode cycle(IrkGrid *grid) {
  const int s = grid->shifts.num_columns;
  IrkGrid *coarser = grid->coarser;
  PetscFunctionBeginUser;
  if (irk_grid_is_small(grid)) {
    PetscCall(irk_coarsest_solve(grid));
    PetscFunctionReturn(0);
  }
  if (coarser) {
    irk_sparse_transfer(&grid->restriction, s, grid->residual, coarser->residual);
    PetscCall(cycle(coarser));
    PetscCall(irk_halo_update(coarser->halo, s * sizeof(float), coarser->solution));
    irk_sparse_transfer(&grid->prolongation, s, coarser->solution, grid->solution);
    PetscCall(irk_grid_subtract(grid, grid->solution));
  } else {
    PetscCall(PetscArrayzero(grid->solution, (size_t)grid->num_owned * s));
  }
  PetscCall(irk_smoother_apply(grid));
  PetscFunctionReturn(0);
}

/* Multiplies each dof's s numbers by a matrix, from double to single precision or back. */
IRK_INLINE void mix_rows(size_t count, size_t s, const double *restrict matrix,
                         const double *restrict b, float *restrict single, double *restrict x) {
  for (size_t dof = 0; dof < count; dof++)
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++) {
      double sum = 0;
#pragma GCC unroll 4
      for (size_t j = 0; j < s; j++)
        sum += matrix[i * s + j] * (b ? b[dof * s + j] : single[dof * s + j]);
      if (b)
        single[dof * s + i] = (float)sum;
      else
        x[dof * s + i] = sum;
    }
}

/* A constant s lets the compiler vectorise across dofs. */
IRK_INLINE void mix(size_t count, size_t s, const double *matrix, const double *b, float *single,
                    double *x) {
  switch (s) {
  case 1: mix_rows(count, 1, matrix, b, single, x); break;
  case 2: mix_rows(count, 2, matrix, b, single, x); break;
  case 3: mix_rows(count, 3, matrix, b, single, x); break;
  case 4: mix_rows(count, 4, matrix, b, single, x); break;
  default: mix_rows(count, s, matrix, b, single, x);
  }
}

/* Exactly one of b and x is given. */
IRK_CLONES static void change_basis(IrkGrid *grid, const double *matrix, double scale,
                                    const double *b, double *x) {
  const int s = grid->shifts.num_columns;
  double scaled[IRK_MAX_MODES * IRK_MAX_MODES] = {0};
  for (int n = 0; n < s * s; n++) scaled[n] = scale * matrix[n];
  if (b)
    mix(grid->num_owned, s, scaled, b, grid->residual, NULL);
  else if (x)
    mix(grid->num_owned, s, scaled, NULL, grid->solution, x);
}

PetscErrorCode irk_grid_run_cycle(IrkGrid *finest, const double *into, const double *back, Vec b,
                                  Vec x) {
  const double *in;
  double *out, size;
  PetscFunctionBeginUser;
  PetscCall(VecNorm(b, NORM_2, &size));
  if (size == 0 || !isfinite(size)) {
    PetscCall(VecCopy(b, x));
    PetscFunctionReturn(0);
  }
  PetscCall(VecGetArrayRead(b, &in));
  PetscCall(VecGetArrayWrite(x, &out));
  const unsigned mode = irk_flush_denormals();
  change_basis(finest, into, 1 / size, in, NULL);
  const PetscErrorCode error = cycle(finest);
  change_basis(finest, back, size, NULL, out);
  irk_restore_denormals(mode);
  PetscCall(error);
  PetscCall(VecRestoreArrayWrite(x, &out));
  PetscCall(VecRestoreArrayRead(b, &in));
  PetscFunctionReturn(0);
}
