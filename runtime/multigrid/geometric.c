/* The grids that have spaces: linear elements on the finest mesh, and on each coarser one. */
#include "multigrid/grid.h"

#include "common/cell.h"
#include "space/transfer.h"

/* The Bernstein polynomials of degree one are the vertices' functions, in the vertices' order. */
static void describe_element(const IrkCell *cell, IrkLinearSpace *linear) {
  const int count = cell->num_vertices;
  for (int v = 0; v < count; v++) {
    linear->coefficients[v * count + v] = 1;
    for (int i = 0; i < cell->dim; i++) linear->points[v * cell->dim + i] = cell->vertices[v][i];
    linear->terms[v] = (IrkDualTerm){.functional = v, .point = v, .weight = 1};
  }
  linear->element = (IrkElement){.family = "CG",
                                 .cell = cell->type,
                                 .degree = 1,
                                 .sobolev = IRK_H1,
                                 .value_size = 1,
                                 .num_dofs = count,
                                 .entity_dofs = {1},
                                 .num_functions = count,
                                 .span_degree = 1,
                                 .coefficients = linear->coefficients,
                                 .num_points = count,
                                 .jet_size = 1,
                                 .num_terms = count,
                                 .points = linear->points,
                                 .terms = linear->terms};
}

PetscErrorCode irk_linear_space_create(const IrkSpaceSpec *like, IrkLinearSpace *linear) {
  PetscFunctionBeginUser;
  *linear = (IrkLinearSpace){0};
  describe_element(irk_cell(like->fields[0].element->cell), linear);
  PetscCall(PetscMalloc1(like->num_fields, &linear->fields));
  for (int f = 0; f < like->num_fields; f++) {
    linear->fields[f] = like->fields[f];
    linear->fields[f].element = &linear->element;
  }
  linear->spec = (IrkSpaceSpec){like->num_fields, linear->fields};
  PetscFunctionReturn(0);
}

static PetscErrorCode add_grid(IrkGrid *grid, IrkMesh *mesh, const IrkSpaceSpec *spec) {
  IrkSpace *space;
  IrkTransfer transfer;
  PetscFunctionBeginUser;
  PetscCall(irk_space_create(mesh, spec, &space));
  PetscCall(irk_grid_create(space, grid->shifts.num_columns, &grid->coarser));
  PetscCall(irk_transfer_create(space, grid->space, true, &transfer));
  const size_t count = transfer.starts[transfer.num_rows];
  grid->prolongation = (IrkSparse){.num_rows = grid->num_local,
                                   .num_columns = space->num_local,
                                   .width = 1,
                                   .starts = transfer.starts,
                                   .columns = transfer.columns};
  PetscCall(PetscMalloc1(count, &grid->prolongation.values));
  for (size_t n = 0; n < count; n++) grid->prolongation.values[n] = (float)transfer.weights[n];
  PetscCall(PetscFree(transfer.weights));
  PetscCall(irk_grid_link(grid));
  PetscFunctionReturn(0);
}

static bool is_linear(const IrkSpaceSpec *spec) {
  for (int f = 0; f < spec->num_fields; f++)
    if (spec->fields[f].element->degree > 1 || spec->fields[f].element->sobolev != IRK_H1)
      return false;
  return true;
}

PetscErrorCode irk_grid_coarsen_geometrically(IrkGrid *finest, const IrkLinearSpace *linear) {
  IrkMesh *mesh = finest->space->mesh;
  PetscFunctionBeginUser;
  if (is_linear(finest->space->spec)) mesh = mesh->coarser;
  for (IrkGrid *grid = finest; mesh && !irk_grid_is_small(grid); grid = grid->coarser) {
    PetscCall(add_grid(grid, mesh, &linear->spec));
    mesh = mesh->coarser;
  }
  PetscFunctionReturn(0);
}
