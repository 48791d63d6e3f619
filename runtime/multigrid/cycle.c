/* One cycle: into the eigenbasis and single precision, down and up the grids, and back. */
#include "multigrid/grid.h"

#include "base/denormals.h"
#include "common/clones.h"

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

IRK_INLINE void round_rows(size_t s, const IrkSquare *restrict matrix, size_t count,
                           const double *restrict from, float *restrict to) {
  for (size_t dof = 0; dof < count; dof++)
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++)
      to[dof * s + i] = (float)irk_dot(s, matrix->at[i], from + dof * s);
}

IRK_INLINE void widen_rows(size_t s, const IrkSquare *restrict matrix, size_t count,
                           const float *restrict from, double *restrict to) {
  for (size_t dof = 0; dof < count; dof++)
#pragma GCC unroll 4
    for (size_t i = 0; i < s; i++) {
      double sum = 0;
#pragma GCC unroll 4
      for (size_t j = 0; j < s; j++) sum += matrix->at[i][j] * from[dof * s + j];
      to[dof * s + i] = sum;
    }
}

/* Each multiplies every dof's columns by a matrix, and changes their precision. */
IRK_CLONES static void enter_basis(IrkGrid *grid, const IrkSquare *into, const double *b) {
  IRK_UNROLL_STAGES(round_rows, grid->shifts.num_columns, into, grid->num_owned, b, grid->residual);
}

IRK_CLONES static void leave_basis(const IrkGrid *grid, const IrkSquare *back, double *x) {
  IRK_UNROLL_STAGES(widen_rows, grid->shifts.num_columns, back, grid->num_owned, grid->solution, x);
}

PetscErrorCode irk_grid_run_cycle(IrkGrid *finest, const IrkEigenbasis *basis, Vec b, Vec x) {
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
  /* The cycle works on b / size, which keeps the floats in range. */
  const IrkSquare into = irk_square_scale(basis->num_stages, 1 / size, &basis->into);
  const IrkSquare back = irk_square_scale(basis->num_stages, size, &basis->back);
  const unsigned mode = irk_flush_denormals();
  enter_basis(finest, &into, in);
  const PetscErrorCode error = cycle(finest);
  leave_basis(finest, &back, out);
  irk_restore_denormals(mode);
  PetscCall(error);
  PetscCall(VecRestoreArrayWrite(x, &out));
  PetscCall(VecRestoreArrayRead(b, &in));
  PetscFunctionReturn(0);
}
