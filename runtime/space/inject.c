/* The coarse dofs of a fine function. Each point that the dofs read is looked up in the children
 * that hold it, which share it equally. */
#include "space/transfer.h"

#include "mesh/geometry.h"
#include "space/crossing.h"
#include "space/frame.h"

typedef struct {
  const IrkSpace *fine, *coarse;
  IrkPartLayout from, to;
  IrkFrame from_frame, to_frame;
  double *crossings; /* [placement][coarse functional][fine function] */
  double *weights, *functionals;
} Injection;

static IrkPlacement invert(const IrkPlacement *placement) {
  const IrkChart chart = irk_placement_chart(placement);
  IrkPlacement inverse = {0};
  memcpy(inverse.jacobian, chart.inverse, sizeof chart.inverse);
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) inverse.origin[i] -= chart.inverse[i][j] * placement->origin[j];
  return inverse;
}

static PetscErrorCode compute_crossings(Injection *injection) {
  const IrkMesh *mesh = injection->fine->mesh;
  const IrkElement *from = injection->from.element, *to = injection->to.element;
  const size_t num_points = to->num_points, size = (size_t)to->num_dofs * from->num_functions;
  IrkPlacement inverses[IRK_MAX_CHILDREN];
  double *shares; /* [placement][point] */
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(mesh->num_placements * num_points, &shares));
  for (int k = 0; k < mesh->num_placements; k++) inverses[k] = invert(&mesh->placements[k]);
  for (size_t p = 0; p < num_points; p++) {
    double holders = 0, X[3];
    for (int k = 0; k < mesh->num_placements; k++) {
      irk_placement_apply(&inverses[k], mesh->dim, to->points + p * mesh->dim, X);
      const bool holds = irk_geometry_excess(mesh->cell, X) < 1e-12;
      shares[k * num_points + p] = holds;
      holders += holds;
    }
    for (int k = 0; k < mesh->num_placements; k++) shares[k * num_points + p] /= holders;
  }
  for (int k = 0; k < mesh->num_placements; k++)
    PetscCall(irk_crossing_compute(to, from, &inverses[k], shares + k * num_points,
                                   injection->crossings + k * size));
  PetscCall(PetscFree(shares));
  PetscFunctionReturn(0);
}

/* The reference functionals, on a parent, of one copy of the fine function. */
static void apply_functionals(Injection *injection, const int *children, int copy,
                              const double *fine_local) {
  const int num_dofs = injection->to.element->num_dofs;
  const int width = injection->from.element->num_functions;
  const double *crossing = injection->crossings;
  for (int i = 0; i < num_dofs; i++) injection->functionals[i] = 0;
  for (int k = 0; k < injection->fine->mesh->num_placements; k++) {
    const int *dofs = irk_space_cell_dofs(injection->fine, children[k]) + injection->from.first;
    irk_frame_move(&injection->from_frame, children[k]);
    irk_frame_expand(&injection->from_frame, fine_local, dofs + copy, injection->from.stride,
                     injection->weights);
    for (int i = 0; i < num_dofs; i++, crossing += width) {
      double sum = 0;
      for (int f = 0; f < width; f++) sum += crossing[f] * injection->weights[f];
      injection->functionals[i] += sum;
    }
  }
}

static PetscErrorCode inject_field(Injection *injection, int (*children)[IRK_MAX_CHILDREN],
                                   const double *fine_local, double *coarse_local) {
  const IrkPartLayout *to = &injection->to;
  const size_t num_dofs = to->element->num_dofs, width = injection->from.element->num_functions;
  PetscFunctionBeginUser;
  PetscCall(
      irk_frame_create(injection->fine->mesh, injection->from.element, &injection->from_frame));
  PetscCall(irk_frame_create(injection->coarse->mesh, to->element, &injection->to_frame));
  PetscCall(PetscMalloc3(IRK_MAX_CHILDREN * num_dofs * width, &injection->crossings, width,
                         &injection->weights, num_dofs, &injection->functionals));
  PetscCall(compute_crossings(injection));
  /* Downwards, so that the lowest-numbered cell has the last word. */
  for (int parent = injection->coarse->mesh->num_owned - 1; parent >= 0; parent--) {
    const int *dofs = irk_space_cell_dofs(injection->coarse, parent) + to->first;
    irk_frame_move(&injection->to_frame, parent);
    for (int copy = 0; copy < to->copies; copy++) {
      apply_functionals(injection, children[parent], copy, fine_local);
      for (int node = 0; node < to->element->num_dofs; node++)
        coarse_local[dofs[node * to->stride + copy]] =
            irk_frame_dof(&injection->to_frame, node, injection->functionals, 1);
    }
  }
  PetscCall(PetscFree3(injection->crossings, injection->weights, injection->functionals));
  PetscCall(irk_frame_destroy(&injection->from_frame));
  PetscCall(irk_frame_destroy(&injection->to_frame));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_transfer_inject(IrkSpace *fine, const double *fine_local, IrkSpace *coarse,
                                   double *coarse_local) {
  const IrkMesh *mesh = fine->mesh;
  int(*children)[IRK_MAX_CHILDREN];
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(coarse->mesh->num_cells, &children));
  for (int cell = 0; cell < mesh->num_cells; cell++)
    children[mesh->parents[cell]][mesh->placement_of[cell]] = cell;
  for (int field = 0; field < fine->spec->num_fields; field++) {
    Injection injection = {.fine = fine,
                           .coarse = coarse,
                           .from = irk_space_layout(fine, (IrkPart){field, -1}),
                           .to = irk_space_layout(coarse, (IrkPart){field, -1})};
    PetscCall(inject_field(&injection, children, fine_local, coarse_local));
  }
  PetscCall(PetscFree(children));
  PetscCall(irk_space_update(coarse, 1, coarse_local));
  PetscFunctionReturn(0);
}
