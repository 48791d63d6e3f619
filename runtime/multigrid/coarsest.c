/* The last grid, if it is small: every rank inverts the whole pencil, all columns together. */
#include "multigrid/grid.h"

enum { MAX_ORDER = 200 };

bool irk_grid_is_small(const IrkGrid *grid) {
  return grid->num_global <= MAX_ORDER / grid->shifts.num_columns;
}

/* This rank's share of matrix[column][pitch]. A constrained dof has the identity. */
static void add_share(const IrkGrid *grid, size_t pitch, double *matrix) {
  const IrkSparse *pencil = &grid->pencil;
  const size_t s = grid->shifts.num_columns;
  float mass[IRK_MAX_STAGES * IRK_MAX_STAGES];
  irk_shifts_expand(&grid->shifts, 1, mass);
  for (int row = 0; row < grid->num_local; row++) {
    double *rows = matrix + grid->global[row] * s;
    for (size_t i = 0; i < s && grid->is_fixed[row] && row < grid->num_owned; i++)
      rows[(grid->global[row] * s + i) * pitch + i] = 1;
    for (size_t n = pencil->starts[row]; n < pencil->starts[row + 1]; n++) {
      if (grid->is_fixed[row] || grid->is_fixed[pencil->columns[n]]) continue;
      double *block = rows + grid->global[pencil->columns[n]] * s * pitch;
      for (size_t j = 0; j < s; j++) {
        block[j * pitch + j] += (double)grid->shifts.stiffness * pencil->values[2 * n + 1];
        for (size_t i = 0; i < s; i++)
          block[j * pitch + i] += (double)mass[i * s + j] * pencil->values[2 * n];
      }
    }
  }
}

PetscErrorCode irk_coarsest_prepare(IrkGrid *grid, const IrkShifts *shifts) {
  const int order = (int)grid->num_global * shifts->num_columns, pitch = irk_quad_round_up(order);
  IrkDenseWork work;
  PetscFunctionBeginUser;
  grid->shifts = *shifts;
  grid->dense.order = order;
  if (!grid->dense.rounded) PetscCall(PetscMalloc1(order * pitch, &grid->dense.rounded));
  PetscCall(PetscFree(grid->dense.exact));
  PetscCall(irk_dense_work_create(order, &work));
  PetscCall(PetscArrayzero(work.matrix, (size_t)order * pitch));
  add_share(grid, pitch, work.matrix);
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, work.matrix, order * pitch, MPI_DOUBLE, MPI_SUM, grid->comm));
  PetscCall(irk_block_inverse_compute(&grid->dense, &work));
  PetscCall(irk_dense_work_destroy(&work));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coarsest_solve(IrkGrid *grid) {
  const int s = grid->shifts.num_columns;
  double right[MAX_ORDER] = {0}, solution[MAX_ORDER];
  PetscFunctionBeginUser;
  for (int dof = 0; dof < grid->num_local; dof++)
    for (int i = 0; i < s && !grid->is_fixed[dof]; i++)
      right[grid->global[dof] * s + i] = grid->residual[dof * s + i];
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, right, grid->dense.order, MPI_DOUBLE, MPI_SUM, grid->comm));
  irk_block_inverse_apply(&grid->dense, right, solution);
  for (int dof = 0; dof < grid->num_local; dof++)
    for (int i = 0; i < s; i++)
      grid->solution[dof * s + i] = (float)solution[grid->global[dof] * s + i];
  PetscFunctionReturn(0);
}
