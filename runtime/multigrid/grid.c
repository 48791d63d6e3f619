#include "multigrid/grid.h"

#include "mesh/region.h"

enum { MARGIN = 16 }; /* zeros before and after each vector, for loops that look aside */

PetscErrorCode irk_grid_allocate(IrkGrid *grid, int num_columns) {
  const size_t count = grid->num_local, pitch = (count * num_columns / MARGIN + 2) * MARGIN;
  PetscFunctionBeginUser;
  grid->shifts.num_columns = num_columns;
  PetscCall(PetscCalloc1(count, &grid->is_fixed));
  PetscCall(PetscCalloc1(count * IRK_PENCIL_WIDTH + 1, &grid->diagonal));
  PetscCall(PetscCalloc1(MARGIN + 4 * pitch, &grid->storage));
  grid->inverse = grid->storage + MARGIN;
  grid->residual = grid->inverse + pitch;
  grid->step = grid->residual + pitch;
  grid->solution = grid->step + pitch;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_create(IrkSpace *space, int num_columns, IrkGrid **grid) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(grid));
  **grid = (IrkGrid){.comm = space->mesh->comm,
                     .num_owned = space->num_owned,
                     .num_local = space->num_local,
                     .num_global = space->num_global,
                     .global = space->global,
                     .halo = &space->halo,
                     .space = space};
  PetscCall(irk_grid_allocate(*grid, num_columns));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_destroy_coarser(IrkGrid *grid) {
  IrkSpace *space = grid->coarser ? grid->coarser->space : NULL;
  PetscFunctionBeginUser;
  PetscCall(irk_grid_destroy(&grid->coarser));
  PetscCall(irk_space_destroy(&space));
  PetscCall(irk_sparse_destroy(&grid->prolongation));
  PetscCall(irk_sparse_destroy(&grid->restriction));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_destroy(IrkGrid **grid) {
  IrkGrid *self = *grid;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  PetscCall(irk_grid_destroy_coarser(self));
  if (!self->space) {
    PetscCall(irk_halo_destroy(self->halo));
    PetscCall(PetscFree(self->halo));
    PetscCall(PetscFree(self->global));
  }
  PetscCall(irk_sparse_destroy(&self->pencil));
  PetscCall(irk_catalogue_destroy(&self->catalogue));
  PetscCall(PetscFree(self->is_fixed));
  PetscCall(PetscFree(self->diagonal));
  PetscCall(PetscFree(self->storage));
  PetscCall(PetscFree(self->dense.rounded));
  PetscCall(PetscFree(self->dense.exact));
  PetscCall(PetscFree(*grid));
  PetscFunctionReturn(0);
}

/* A coarse dof is constrained if its function does not vanish at some constrained fine dof. */
PetscErrorCode irk_grid_link(IrkGrid *grid) {
  const IrkSparse *prolongation = &grid->prolongation;
  IrkGrid *coarser = grid->coarser;
  float *marks;
  PetscFunctionBeginUser;
  PetscCall(irk_sparse_transpose(prolongation, &grid->restriction));
  PetscCall(PetscCalloc1(coarser->num_local + 1, &marks));
  for (int dof = 0; dof < grid->num_owned; dof++) {
    if (!grid->is_fixed[dof]) continue;
    for (size_t n = prolongation->starts[dof]; n < prolongation->starts[dof + 1]; n++)
      marks[prolongation->columns[n]] = 1;
  }
  PetscCall(irk_halo_collect(coarser->halo, 1, marks));
  for (int dof = 0; dof < coarser->num_owned; dof++) coarser->is_fixed[dof] = marks[dof] > 0;
  PetscCall(irk_halo_update(coarser->halo, sizeof(bool), coarser->is_fixed));
  PetscCall(PetscFree(marks));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_collect_diagonal(IrkGrid *grid) {
  const IrkSparse *pencil = &grid->pencil;
  PetscFunctionBeginUser;
  for (size_t row = 0; row < (size_t)pencil->num_rows; row++) {
    float *diagonal = grid->diagonal + 2 * row;
    diagonal[0] = diagonal[1] = 0;
    for (size_t n = pencil->starts[row]; n < pencil->starts[row + 1]; n++)
      if (pencil->columns[n] == (int)row)
        memcpy(diagonal, pencil->values + 2 * n, 2 * sizeof(float));
  }
  PetscCall(irk_halo_collect(grid->halo, IRK_PENCIL_WIDTH, grid->diagonal));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_subtract(IrkGrid *grid, const float *x) {
  float mass[IRK_MAX_STAGES * IRK_MAX_STAGES];
  const IrkPencil pencil = {mass, -grid->shifts.stiffness};
  PetscFunctionBeginUser;
  irk_shifts_expand(&grid->shifts, -1, mass);
  if (grid->pencil.starts) {
    irk_sparse_add_pencil(&grid->pencil, grid->shifts.num_columns, mass, pencil.stiffness, x,
                          grid->residual);
    PetscFunctionReturn(0);
  }
  IrkLevel *level = grid->layout->level;
  if (grid->catalogue) irk_catalogue_apply(grid->catalogue, &pencil, x, grid->residual);
  for (int n = 0; n < grid->layout->system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &grid->layout->system->integrals[n];
    const IrkRegion *region;
    if (!integral->pencil || (grid->catalogue && irk_catalogue_covers(integral))) continue;
    PetscCall(irk_mesh_region(level->mesh, &integral->domain, IRK_REACH_OWNED, &region));
    for (int g = 0; g < region->num_groups; g++)
      integral->pencil(&level->data, &region->groups[g], &grid->state, &pencil, x, grid->residual);
  }
  PetscFunctionReturn(0);
}
