/* The pattern of the first stored pencil: two dofs are coupled if their copies are, and some owned
 * cell or facet holds both. */
#include "multigrid/grid.h"

#include "mesh/region.h"

static int copy_of_run(const IrkSpace *space, IrkRun run) {
  const IrkPart part = irk_space_part_at(space, run.first % space->dofs_per_cell);
  return space->copy_offsets[part.field] + part.copy;
}

/* Returns whether an interior facet couples anything. */
static bool find_couplings(const IrkLayout *layout, int num_copies, bool *coupled) {
  bool across_facets = false;
  for (int n = 0; n < layout->system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &layout->system->integrals[n];
    for (const IrkMatrixSpec *m = integral->matrices; m < integral->matrices + IRK_NUM_MATRICES;
         m++)
      for (int b = 0; m->kernel && b < m->num_blocks; b++) {
        const int row = copy_of_run(layout->space, m->blocks[b].rows);
        coupled[row * num_copies + copy_of_run(layout->space, m->blocks[b].columns)] = true;
        across_facets = across_facets || integral->domain.measure == IRK_INTERIOR_FACETS;
      }
  }
  return across_facets;
}

static PetscErrorCode list_dofs(const IrkSpace *space, bool across_facets, IrkSparse *incidence) {
  const IrkDomain interior = {.measure = IRK_INTERIOR_FACETS};
  const IrkRegion *facets = &(IrkRegion){0};
  const size_t size = space->dofs_per_cell;
  const int num_cells = space->mesh->num_owned;
  int count = num_cells;
  PetscFunctionBeginUser;
  if (across_facets) PetscCall(irk_mesh_region(space->mesh, &interior, IRK_REACH_OWNED, &facets));
  for (int g = 0; g < facets->num_groups; g++) count += facets->groups[g].count;
  PetscCall(irk_sparse_create(count, space->num_local, incidence));
  for (int n = 0; n < count; n++)
    incidence->starts[n + 1] = incidence->starts[n] + (n < num_cells ? size : 2 * size);
  PetscCall(irk_sparse_allocate(incidence, 0));
  PetscCall(PetscArraycpy(incidence->columns, space->dofs, num_cells * size));
  size_t next = num_cells * size;
  for (int g = 0; g < facets->num_groups; g++)
    for (int n = 0; n < 2 * facets->groups[g].count; n++, next += size) {
      const int cell = facets->groups[g].cells[n % 2][n / 2];
      PetscCall(PetscArraycpy(incidence->columns + next, irk_space_cell_dofs(space, cell), size));
    }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_build_pattern(IrkGrid *grid, const IrkLayout *layout) {
  const IrkSpace *space = grid->space;
  const int num_copies = space->copy_offsets[space->spec->num_fields];
  IrkSparse dofs, entities;
  bool *coupled;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1((size_t)num_copies * num_copies, &coupled));
  const IrkSparseFilter filter = {num_copies, space->copy_of, coupled};
  PetscCall(list_dofs(space, find_couplings(layout, num_copies, coupled), &dofs));
  PetscCall(irk_sparse_transpose(&dofs, &entities));
  PetscCall(irk_sparse_product_pattern(&entities, &dofs, num_copies > 1 ? &filter : NULL,
                                       IRK_PENCIL_WIDTH, &grid->pencil));
  PetscCall(irk_sparse_destroy(&entities));
  PetscCall(irk_sparse_destroy(&dofs));
  PetscCall(PetscFree(coupled));
  PetscFunctionReturn(0);
}
