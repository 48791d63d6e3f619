#include "multigrid/multigrid.h"

#include "common/cell.h"
#include "multigrid/grid.h"

#include <math.h>

enum { MOST_STORED_DOFS = 600000 }; /* on a rank, if there is a choice */

/* Algebraic grids are chosen anew once the step has changed by this factor. */
static const double REGRID_RATIO = 8;

struct IrkMultigrid {
  IrkOperator *op;
  const IrkLayout *layout;
  IrkCoarsening coarsening;
  IrkShifts shifts;
  IrkEigenbasis basis; /* its `into` also divides by each mode's eigenvalue */

  IrkLinearSpace linear;
  IrkGrid *finest, *last_geometric;
  double algebraic_step;                 /* for which the grids below that were chosen */
  PetscInt64 versions[IRK_NUM_MATRICES]; /* of the matrices in the grids */
  double *frozen;                        /* the state's u and then its rate */
};

static bool field_suits(const IrkElement *element, const IrkFieldTraits *traits) {
  return element->map == IRK_MAP_IDENTITY && !element->cell_matrices && element->degree > 0 &&
         traits->has_diagonal && traits->order <= 2;
}

static bool system_suits(const IrkLayout *layout) {
  const IrkSpaceSpec *spec = layout->space->spec;
  bool diffuses = false;
  for (int f = 0; f < spec->num_fields; f++) {
    if (!field_suits(spec->fields[f].element, &layout->system->traits[f])) return false;
    diffuses = diffuses || layout->system->traits[f].order == 2;
  }
  return diffuses && !layout->null_space;
}

/* (M + dt lambda K) y = c becomes (M / lambda + dt K) y = c / lambda. */
static void divide_by_eigenvalues(IrkMultigrid *self) {
  IrkEigenbasis *basis = &self->basis;
  const int s = basis->num_stages;
  float weights[IRK_MAX_STAGES * IRK_MAX_STAGES];
  IrkSquare division = {0};
  self->shifts = irk_shifts_of_modes(basis);
  irk_shifts_expand(&self->shifts, 1, weights);
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++) division.at[i][j] = weights[i * s + j];
  basis->into = irk_square_product(s, &division, &basis->into);
}

PetscErrorCode irk_multigrid_create(IrkOperator *op, IrkCoarsening coarsening,
                                    IrkMultigrid **multigrid) {
  const IrkLayout *layout = irk_operator_layout(op);
  PetscFunctionBeginUser;
  *multigrid = NULL;
  if (!system_suits(layout)) PetscFunctionReturn(0);
  const IrkEigenbasis basis =
      irk_eigenbasis_compute(layout->num_stages, layout->system->P, layout->system->Q);
  if (!basis.usable) PetscFunctionReturn(0);
  PetscCall(PetscNew(multigrid));
  **multigrid =
      (IrkMultigrid){.op = op, .layout = layout, .coarsening = coarsening, .basis = basis};
  divide_by_eigenvalues(*multigrid);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_multigrid_destroy(IrkMultigrid **multigrid) {
  PetscFunctionBeginUser;
  if (!*multigrid) PetscFunctionReturn(0);
  PetscCall(irk_grid_destroy(&(*multigrid)->finest));
  PetscCall(PetscFree((*multigrid)->linear.fields));
  PetscCall(PetscFree((*multigrid)->frozen));
  PetscCall(PetscFree(*multigrid));
  PetscFunctionReturn(0);
}

/* Quadratic simplices have so few entries for each cell that a stored pencil is faster than the
 * kernels. It is taken unless memory is the greater concern. */
static bool goes_without_matrix(const IrkGrid *finest) {
  const IrkSpace *space = finest->space;
  if (!finest->layout->system->has_pencil || !finest->coarser) return false;
  if (finest->coarser->space->mesh != space->mesh) return false;
  const bool scalar = space->copy_offsets[space->spec->num_fields] == 1;
  const bool sparse =
      scalar && irk_cell(space->mesh->cell)->simplex && space->spec->fields[0].element->degree == 2;
  return !sparse || space->num_global / finest->layout->num_ranks > MOST_STORED_DOFS;
}

static PetscErrorCode build_grids(IrkMultigrid *self) {
  const IrkLayout *layout = self->layout;
  PetscFunctionBeginUser;
  PetscCall(irk_linear_space_create(layout->space->spec, &self->linear));
  PetscCall(irk_grid_create(layout->space, layout->num_stages, &self->finest));
  IrkGrid *finest = self->finest;
  finest->layout = layout;
  PetscCall(PetscArraycpy(finest->is_fixed, layout->is_fixed, layout->num_local));
  if (self->coarsening == IRK_COARSEN_GEOMETRICALLY)
    PetscCall(irk_grid_coarsen_geometrically(finest, &self->linear));
  PetscCall(irk_grid_build_pattern(goes_without_matrix(finest) ? finest->coarser : finest, layout));
  for (IrkGrid *grid = finest; grid; grid = grid->coarser) self->last_geometric = grid;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) self->versions[kind] = -1;
  PetscFunctionReturn(0);
}

/* The kernels of a matrix-free grid need the state for as long as the cycle lags. */
static PetscErrorCode freeze(IrkMultigrid *self, const IrkState *state) {
  const size_t count = self->layout->num_local;
  PetscFunctionBeginUser;
  self->finest->state = *state;
  PetscCall(irk_catalogue_destroy(&self->finest->catalogue));
  PetscCall(irk_catalogue_create(self->layout, state, &self->finest->catalogue));
  if (!irk_system_varies_with_state(self->layout->system)) PetscFunctionReturn(0);
  if (!self->frozen) PetscCall(PetscMalloc1(2 * count + 1, &self->frozen));
  PetscCall(PetscArraycpy(self->frozen, state->u, count));
  PetscCall(PetscArraycpy(self->frozen + count, state->rate, count));
  self->finest->state = (IrkState){state->t, self->frozen, self->frozen + count};
  PetscFunctionReturn(0);
}

/* Forms the pencils below a grid's, and sums up their diagonals and its own. */
static PetscErrorCode descend(IrkGrid *grid) {
  PetscFunctionBeginUser;
  for (; grid; grid = grid->coarser) {
    PetscCall(irk_grid_collect_diagonal(grid));
    if (grid->coarser && grid->pencil.starts)
      PetscCall(irk_sparse_galerkin(&grid->restriction, &grid->pencil, &grid->prolongation,
                                    &grid->coarser->pencil));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode follow_matrices(IrkMultigrid *self) {
  bool changed[IRK_PENCIL_WIDTH] = {false};
  IrkState state;
  PetscFunctionBeginUser;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    const PetscInt64 version = irk_operator_version(self->op, (IrkMatrixKind)kind);
    if (version != self->versions[kind]) changed[irk_pencil_column((IrkMatrixKind)kind)] = true;
    self->versions[kind] = version;
  }
  if (!changed[0] && !changed[1]) PetscFunctionReturn(0);
  PetscCall(irk_operator_get_state(self->op, IRK_FROZEN, &state));
  if (!self->finest->pencil.starts) PetscCall(freeze(self, &state));
  for (int column = 0; column < IRK_PENCIL_WIDTH; column++)
    if (changed[column]) PetscCall(irk_grid_assemble(self->finest, &state, column));
  PetscCall(descend(self->finest));
  PetscFunctionReturn(0);
}

static PetscErrorCode follow_step(IrkMultigrid *self, double dt) {
  IrkGrid *last = self->last_geometric;
  const double before = self->algebraic_step;
  PetscFunctionBeginUser;
  if (irk_grid_is_small(last) || (dt <= REGRID_RATIO * before && before <= REGRID_RATIO * dt))
    PetscFunctionReturn(0);
  self->algebraic_step = dt;
  PetscCall(irk_grid_destroy_coarser(last));
  PetscCall(irk_grid_coarsen_algebraically(last, &self->shifts));
  PetscCall(descend(last));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_multigrid_update(IrkMultigrid *multigrid, bool *sound) {
  const double dt = irk_operator_stages(multigrid->op)->dt;
  PetscFunctionBeginUser;
  if (!multigrid->finest) PetscCall(build_grids(multigrid));
  multigrid->shifts.stiffness = (float)dt;
  PetscCall(follow_matrices(multigrid));
  *sound = true;
  for (IrkGrid *grid = multigrid->finest; grid && *sound; grid = grid->coarser) {
    if (irk_grid_is_small(grid))
      PetscCall(irk_coarsest_prepare(grid, &multigrid->shifts));
    else
      PetscCall(irk_smoother_prepare(grid, &multigrid->shifts, sound));
    if (*sound && grid == multigrid->last_geometric) PetscCall(follow_step(multigrid, fabs(dt)));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_multigrid_apply(IrkMultigrid *multigrid, Vec b, Vec x) {
  return irk_grid_run_cycle(multigrid->finest, &multigrid->basis, b, x);
}

static const char *kind_of(const IrkGrid *grid) {
  if (grid->pencil.starts) return grid->space ? "assembled" : "algebraic";
  return grid->catalogue ? "a few element matrices" : "matrix-free";
}

PetscErrorCode irk_multigrid_view(const IrkMultigrid *multigrid, PetscViewer viewer) {
  PetscFunctionBeginUser;
  for (const IrkGrid *grid = multigrid->finest; grid; grid = grid->coarser) {
    const char *kind = kind_of(grid);
    char solver[64] = "dense inverse";
    if (!irk_grid_is_small(grid))
      snprintf(solver, sizeof solver, "Chebyshev(%d)-Jacobi up to %.3g", grid->degree,
               grid->highest);
    PetscCall(PetscViewerASCIIPrintf(viewer, "    %" PetscInt_FMT " dofs a stage, %s: %s\n",
                                     grid->num_global, kind, solver));
  }
  PetscFunctionReturn(0);
}
