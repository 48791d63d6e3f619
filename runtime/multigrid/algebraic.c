/* Grids below the coarsest mesh. BoomerAMG chooses their dofs and prolongations, from one real
 * matrix; the cycle itself stays ours, since hypre knows neither complex shifts nor floats. */
#include "multigrid/grid.h"

#include <math.h>

/* The stiffest mode's pencil, without the couplings between copies, so that each is coarsened by
 * itself, and with the identity at constrained dofs. */
static PetscErrorCode add_row(const IrkGrid *grid, double mass, double stiffness, int row,
                              PetscInt *columns, double *values, Mat matrix) {
  const IrkSparse *pencil = &grid->pencil;
  PetscInt count = 0;
  PetscFunctionBeginUser;
  for (size_t n = pencil->starts[row]; n < pencil->starts[row + 1] && !grid->is_fixed[row]; n++) {
    const int column = pencil->columns[n];
    if (grid->is_fixed[column] || grid->space->copy_of[column] != grid->space->copy_of[row])
      continue;
    columns[count] = grid->global[column];
    values[count++] = mass * pencil->values[2 * n] + stiffness * pencil->values[2 * n + 1];
  }
  if (grid->is_fixed[row] && row < grid->num_owned) {
    columns[count] = grid->global[row];
    values[count++] = 1;
  }
  PetscCall(MatSetValues(matrix, 1, &grid->global[row], count, columns, values, ADD_VALUES));
  PetscFunctionReturn(0);
}

static PetscErrorCode preallocate(const IrkGrid *grid, Mat *matrix) {
  const size_t *starts = grid->pencil.starts;
  PetscInt *inner, *outer;
  float *lengths;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc3(grid->num_local + 1, &lengths, grid->num_owned, &inner, grid->num_owned,
                         &outer));
  for (int row = 0; row < grid->num_local; row++)
    lengths[row] = (float)(starts[row + 1] - starts[row]);
  PetscCall(irk_halo_collect(grid->halo, 1, lengths));
  for (int row = 0; row < grid->num_owned; row++) {
    inner[row] = PetscMin((PetscInt)lengths[row] + 1, grid->num_owned);
    outer[row] = PetscMin((PetscInt)lengths[row], grid->num_global - grid->num_owned);
  }
  PetscCall(MatCreateAIJ(grid->comm, grid->num_owned, grid->num_owned, grid->num_global,
                         grid->num_global, 0, inner, 0, outer, matrix));
  PetscCall(PetscFree3(lengths, inner, outer));
  PetscFunctionReturn(0);
}

static PetscErrorCode assemble(const IrkGrid *grid, const IrkShifts *shifts, Mat *matrix) {
  double least = INFINITY, *values;
  PetscInt *columns;
  PetscFunctionBeginUser;
  for (int i = 0; i < shifts->num_columns; i++) least = fmin(least, irk_shifts_modulus(shifts, i));
  PetscCall(preallocate(grid, matrix));
  PetscCall(PetscMalloc2(grid->num_local, &columns, grid->num_local, &values));
  for (int row = 0; row < grid->num_local; row++)
    PetscCall(add_row(grid, least, shifts->stiffness, row, columns, values, *matrix));
  PetscCall(PetscFree2(columns, values));
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

/* The prolongations, coarsest first. PMIS with short rows keeps the coarse pencils sparse. The
 * options are private, so that none of the user's apply. */
static PetscErrorCode run_hypre(Mat matrix, PetscInt *count, Mat **prolongations) {
  PetscOptions options;
  PC pc;
  PetscFunctionBeginUser;
  PetscCall(PetscOptionsCreate(&options));
  PetscCall(PetscOptionsInsertString(options, "-pc_hypre_boomeramg_coarsen_type PMIS "
                                              "-pc_hypre_boomeramg_interp_type ext+i "
                                              "-pc_hypre_boomeramg_P_max 3 "
                                              "-pc_hypre_boomeramg_relax_type_all Jacobi"));
  PetscCall(PCCreate(PetscObjectComm((PetscObject)matrix), &pc));
  PetscCall(PetscObjectSetOptions((PetscObject)pc, options));
  PetscCall(PCSetType(pc, PCHYPRE));
  PetscCall(PCHYPRESetType(pc, "boomeramg"));
  PetscCall(PCSetOperators(pc, matrix, matrix));
  PetscCall(PCSetFromOptions(pc));
  PetscCall(PCSetUp(pc));
  PetscCall(PCGetInterpolations(pc, count, prolongations));
  --*count; /* it counts levels */
  PetscCall(PCDestroy(&pc));
  PetscCall(PetscOptionsDestroy(&options));
  PetscFunctionReturn(0);
}

/* This rank's copy of the rows of its local dofs. They come in rising global order: `order`. */
static PetscErrorCode fetch_rows(const IrkGrid *grid, Mat whole, PetscInt *order, Mat **rows) {
  PetscInt *numbers, num_columns;
  IS wanted, all;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(grid->num_local, &numbers));
  for (int dof = 0; dof < grid->num_local; dof++) {
    numbers[dof] = grid->global[dof];
    order[dof] = dof;
  }
  PetscCall(PetscIntSortSemiOrderedWithArray(grid->num_local, numbers, order));
  PetscCall(MatGetSize(whole, NULL, &num_columns));
  PetscCall(ISCreateGeneral(PETSC_COMM_SELF, grid->num_local, numbers, PETSC_OWN_POINTER, &wanted));
  PetscCall(ISCreateStride(PETSC_COMM_SELF, num_columns, 0, 1, &all));
  PetscCall(MatCreateSubMatrices(whole, 1, &wanted, &all, MAT_INITIAL_MATRIX, rows));
  PetscCall(ISDestroy(&wanted));
  PetscCall(ISDestroy(&all));
  PetscFunctionReturn(0);
}

/* The coarser grid has the owned columns, and as ghosts all others among the `count` given. */
static PetscErrorCode create_coarser(IrkGrid *grid, PetscLayout owners, PetscInt count,
                                     const PetscInt *columns) {
  PetscInt *ghosts, num_ghosts = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(count, &ghosts));
  for (PetscInt n = 0; n < count; n++)
    if (columns[n] < owners->rstart || columns[n] >= owners->rend)
      ghosts[num_ghosts++] = columns[n];
  PetscCall(PetscSortRemoveDupsInt(&num_ghosts, ghosts));
  PetscCall(PetscNew(&grid->coarser));
  IrkGrid *coarser = grid->coarser;
  *coarser = (IrkGrid){.comm = grid->comm,
                       .num_owned = (int)owners->n,
                       .num_local = (int)(owners->n + num_ghosts),
                       .num_global = owners->N};
  PetscCall(PetscMalloc1(coarser->num_local + 1, &coarser->global));
  for (int dof = 0; dof < coarser->num_local; dof++)
    coarser->global[dof] = dof < owners->n ? owners->rstart + dof : ghosts[dof - owners->n];
  PetscCall(PetscFree(ghosts));
  PetscCall(PetscNew(&coarser->halo));
  PetscCall(irk_halo_create(owners, coarser->num_local, coarser->global, coarser->halo));
  PetscCall(irk_grid_allocate(coarser, grid->shifts.num_columns));
  PetscFunctionReturn(0);
}

static PetscErrorCode local_number(const IrkGrid *grid, PetscInt global, int *local) {
  PetscInt place = grid->num_owned ? global - grid->global[0] : -1;
  PetscFunctionBeginUser;
  if (place < 0 || place >= grid->num_owned) {
    PetscCall(PetscFindInt(global, grid->num_local - grid->num_owned,
                           grid->global + grid->num_owned, &place));
    place += grid->num_owned;
  }
  *local = (int)place;
  PetscFunctionReturn(0);
}

static PetscErrorCode add_grid(IrkGrid *grid, Mat whole) {
  IrkSparse *prolongation = &grid->prolongation;
  const PetscInt *starts, *columns;
  const double *values;
  PetscInt *order, count;
  PetscLayout owners;
  PetscBool done;
  Mat *rows;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(grid->num_local, &order));
  PetscCall(fetch_rows(grid, whole, order, &rows));
  PetscCall(MatGetRowIJ(*rows, 0, PETSC_FALSE, PETSC_FALSE, &count, &starts, &columns, &done));
  PetscCall(MatSeqAIJGetArrayRead(*rows, &values));
  PetscCall(MatGetLayouts(whole, NULL, &owners));
  PetscCall(create_coarser(grid, owners, starts[count], columns));

  PetscCall(irk_sparse_create(grid->num_local, grid->coarser->num_local, prolongation));
  for (PetscInt row = 0; row < count; row++)
    prolongation->starts[order[row] + 1] = starts[row + 1] - starts[row];
  for (PetscInt row = 0; row < count; row++)
    prolongation->starts[row + 1] += prolongation->starts[row];
  PetscCall(irk_sparse_allocate(prolongation, 1));
  for (PetscInt row = 0; row < count; row++)
    for (PetscInt n = starts[row]; n < starts[row + 1]; n++) {
      const size_t place = prolongation->starts[order[row]] + n - starts[row];
      PetscCall(local_number(grid->coarser, columns[n], &prolongation->columns[place]));
      prolongation->values[place] = (float)values[n];
    }
  PetscCall(MatSeqAIJRestoreArrayRead(*rows, &values));
  PetscCall(MatRestoreRowIJ(*rows, 0, PETSC_FALSE, PETSC_FALSE, &count, &starts, &columns, &done));
  PetscCall(MatDestroySubMatrices(1, &rows));
  PetscCall(PetscFree(order));
  PetscCall(irk_grid_link(grid));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_coarsen_algebraically(IrkGrid *grid, const IrkShifts *shifts) {
  Mat matrix, *prolongations;
  PetscInt count;
  PetscFunctionBeginUser;
  PetscCall(assemble(grid, shifts, &matrix));
  PetscCall(run_hypre(matrix, &count, &prolongations));
  PetscCall(MatDestroy(&matrix));
  while (count-- > 0) {
    if (!irk_grid_is_small(grid)) {
      PetscCall(add_grid(grid, prolongations[count]));
      grid = grid->coarser;
    }
    PetscCall(MatDestroy(&prolongations[count]));
  }
  PetscCall(PetscFree(prolongations));
  PetscFunctionReturn(0);
}
