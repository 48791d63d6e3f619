/* One level of the cycle; private to multigrid/.
 *
 * Matrices and residuals are sums over the ranks: a rank holds what its own cells contribute, to
 * ghost rows as well. So coarse matrices are formed without communication, and are the same
 * operators on any number of ranks. Constrained dofs keep their rows, but their inverse diagonal is
 * zero, so no correction ever reaches them. */
#ifndef IRK_MULTIGRID_GRID_H
#define IRK_MULTIGRID_GRID_H

#include "base/block_inverse.h"
#include "multigrid/catalogue.h"
#include "multigrid/shifts.h"
#include "multigrid/sparse.h"
#include "operator/operator.h"
#include "operator/pieces.h"

typedef struct IrkGrid IrkGrid;

struct IrkGrid {
  MPI_Comm comm;
  int num_owned, num_local;
  PetscInt num_global;
  PetscInt *global; /* [local dof] */
  IrkHalo *halo;
  IrkSpace *space; /* which owns those two; NULL on an algebraic level, where the grid does */
  bool *is_fixed;  /* [local dof] */

  /* The pencil: stored, or else applied by the operator's kernels at a frozen state. */
  IrkSparse pencil;
  const IrkLayout *layout;
  IrkState state;
  IrkCatalogue *catalogue; /* if not NULL, it stands in for some of the kernels */
  float *diagonal;         /* [local dof][M or K], summed at the owners */

  IrkShifts shifts;
  int degree;     /* of the smoother */
  double highest; /* the largest eigenvalue of the pencil over its diagonal */
  float *inverse; /* of the diagonal: a vector */
  float *residual, *step, *solution;
  float *storage; /* of those four */

  IrkGrid *coarser;
  IrkSparse prolongation, restriction; /* between the local dofs of this grid and the coarser */
  IrkBlockInverse dense;               /* on a last grid that is small enough */
};

/* ---- grid.c ---- */

/** Gives a grid whose sizes are set its arrays, cleared. */
PetscErrorCode irk_grid_allocate(IrkGrid *grid, int num_columns);
PetscErrorCode irk_grid_create(IrkSpace *space, int num_columns, IrkGrid **grid);

/** With all coarser grids, and the spaces of those. */
PetscErrorCode irk_grid_destroy_coarser(IrkGrid *grid);
PetscErrorCode irk_grid_destroy(IrkGrid **grid);

/** Completes the link to grid->coarser once the prolongation is set. */
PetscErrorCode irk_grid_link(IrkGrid *grid);

/** Sums up the diagonal, after reading it from the pencil if that is stored. */
PetscErrorCode irk_grid_collect_diagonal(IrkGrid *grid);

/** residual -= pencil x, for the step or the solution, whose ghosts must be current. */
PetscErrorCode irk_grid_subtract(IrkGrid *grid, const float *x);

/* ---- spectrum.c, smoother.c ---- */

/** Sets `highest`, for real shifts whose inverse diagonal is set. */
PetscErrorCode irk_spectrum_estimate(IrkGrid *grid);

/** Sets the shifts, the inverse diagonal and the bound. `sound` turns false, on all ranks, if a
 *  diagonal entry is zero or beyond single precision. */
PetscErrorCode irk_smoother_prepare(IrkGrid *grid, const IrkShifts *shifts, bool *sound);

/** Adds to the owned solution, and spends the residual. */
PetscErrorCode irk_smoother_apply(IrkGrid *grid);

/* ---- assembly.c, pattern.c ---- */

/** Fills M (with G) or K, as `column` is 0 or 1, from the operator's element matrices at `state`.
 *  If the finest grid stores no pencil, it gets its diagonal, and the next grid the pencil. */
PetscErrorCode irk_grid_assemble(IrkGrid *finest, const IrkState *state, int column);

/** The pattern of the operator's pencil on a grid that has a space on the finest mesh. */
PetscErrorCode irk_grid_build_pattern(IrkGrid *grid, const IrkLayout *layout);

/* ---- geometric.c, algebraic.c, coarsest.c ---- */

/** The fields of a space with continuous, linear elements. */
typedef struct {
  IrkElement element;
  double coefficients[8 * 8], points[8 * 3];
  IrkDualTerm terms[8];
  IrkField *fields;
  IrkSpaceSpec spec;
} IrkLinearSpace;

PetscErrorCode irk_linear_space_create(const IrkSpaceSpec *like, IrkLinearSpace *linear);

/** Adds the grids of degree one, from the finest mesh down. They borrow `linear`. */
PetscErrorCode irk_grid_coarsen_geometrically(IrkGrid *finest, const IrkLinearSpace *linear);

/** Adds grids below one that has a space and its pencil, by hypre's classical coarsening. */
PetscErrorCode irk_grid_coarsen_algebraically(IrkGrid *grid, const IrkShifts *shifts);

/** Whether it is small enough to be the last, and to be solved exactly. */
bool irk_grid_is_small(const IrkGrid *grid);
PetscErrorCode irk_coarsest_prepare(IrkGrid *grid, const IrkShifts *shifts);

/** Sets the solution, ghosts included. */
PetscErrorCode irk_coarsest_solve(IrkGrid *grid);

/* ---- cycle.c ---- */

/** x = back cycle(into b). */
PetscErrorCode irk_grid_run_cycle(IrkGrid *finest, const IrkEigenbasis *basis, Vec b, Vec x);

#endif
