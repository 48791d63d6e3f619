/* Built-in meshes: a lattice of bricks, each cut into cells in the same way. */
#include "mesh/draft.h"
#include "mesh/labels.h"

#include <math.h>

enum { CENTRE = 8 }; /* beside a brick's corners, whose bit i says "upper along axis i" */

typedef struct {
  int count;
  int corners[6][IRK_MAX_CELL_VERTICES];
} Cut;

typedef struct {
  int dim, counts[3];
  double lower[3], upper[3];
  const bool *periodic;
} Box;

/* Neighbours, across a periodic seam too, run along each shared edge in the same direction. */
static const Cut *cut_of(const IrkMeshSpec *spec) {
  static const Cut whole = {1, {{0, 1, 2, 3, 4, 5, 6, 7}}};
  static const Cut triangles[] = {
      [IRK_DIAGONAL_LEFT] = {2, {{0, 1, 2}, {1, 2, 3}}},
      [IRK_DIAGONAL_RIGHT] = {2, {{0, 1, 3}, {0, 2, 3}}},
      [IRK_DIAGONAL_CROSSED] = {4,
                                {{0, 1, CENTRE}, {0, 2, CENTRE}, {1, 3, CENTRE}, {2, 3, CENTRE}}}};
  static const Cut tetrahedra = {
      6, {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}};
  if (spec->cell == IRK_TRIANGLE) return &triangles[spec->diagonal];
  return spec->cell == IRK_TETRAHEDRON ? &tetrahedra : &whole;
}

/* Fewer than three bricks around a periodic axis would give two edges the same ends. */
static int fewest_bricks(const Box *box, int axis) { return box->periodic[axis] ? 3 : 1; }

static PetscErrorCode read_axis(MPI_Comm comm, const IrkMeshSpec *spec, const double *values,
                                int axis, Box *box) {
  const double count = values[spec->count_slots[axis]];
  const double lower = values[spec->lower_slots[axis]], upper = values[spec->upper_slots[axis]];
  PetscFunctionBeginUser;
  PetscCheck(count >= fewest_bricks(box, axis) && fabs(count - round(count)) < 1e-6, comm,
             PETSC_ERR_USER_INPUT,
             "%s: the number of cells along %s%c must be a whole number of at least %d, not %g",
             spec->where, box->periodic[axis] ? "the periodic axis " : "", "xyz"[axis],
             fewest_bricks(box, axis), count);
  PetscCheck(count <= INT_MAX, comm, PETSC_ERR_USER_INPUT,
             "%s: the mesh is too large: it would have %g cells along %c", spec->where, count,
             "xyz"[axis]);
  PetscCheck(isfinite(upper - lower) && upper > lower, comm, PETSC_ERR_USER_INPUT,
             "%s: the mesh needs a positive, finite length along %c, but runs from %g to %g",
             spec->where, "xyz"[axis], lower, upper);
  box->counts[axis] = (int)round(count);
  box->lower[axis] = lower;
  box->upper[axis] = upper;
  PetscFunctionReturn(0);
}

/* Two bricks are left along each axis, so that the coarsest level has an interior. */
static bool halve(Box *box) {
  for (int i = 0; i < box->dim; i++)
    if (box->counts[i] % 2 || box->counts[i] / 2 < PetscMax(2, fewest_bricks(box, i))) return false;
  for (int i = 0; i < box->dim; i++) box->counts[i] /= 2;
  return true;
}

static int points_along(const Box *box, int axis) {
  return box->counts[axis] + !box->periodic[axis];
}

static int count_lattice_points(const Box *box) {
  int count = 1;
  for (int i = 0; i < box->dim; i++) count *= points_along(box, i);
  return count;
}

/* Writes a corner's coordinates and returns its vertex. Bit s of *sides says that it lies on the
 * side with marker s + 1. */
static int place_corner(const Box *box, int brick, int corner, double *x, unsigned *sides) {
  int vertex = 0, stride = 1, rest = brick;
  *sides = 0;
  for (int i = 0; i < box->dim; i++) {
    const int count = box->counts[i], index = rest % count + (corner >> i & 1);
    const double fraction = (index + (corner == CENTRE ? 0.5 : 0)) / count;
    x[i] = (1 - fraction) * box->lower[i] + fraction * box->upper[i];
    if (!box->periodic[i] && corner != CENTRE && index % count == 0)
      *sides |= 1U << (2 * i + (index > 0));
    vertex += stride * (index % points_along(box, i));
    stride *= points_along(box, i);
    rest /= count;
  }
  return corner == CENTRE ? stride + brick : vertex;
}

static void fill_cell(IrkMesh *draft, const Box *box, const int *side_labels, int cell, int brick,
                      const int *corners) {
  const IrkCell *reference = irk_cell(draft->cell);
  const int dim = draft->dim;
  double *x = irk_mesh_cell_nodes(draft, cell);
  unsigned sides[IRK_MAX_CELL_VERTICES];
  for (int v = 0; v < reference->num_vertices; v++, x += dim)
    irk_mesh_cell_vertices(draft, cell)[v] = place_corner(box, brick, corners[v], x, &sides[v]);
  for (int f = 0; f < reference->num_facets; f++) {
    unsigned common = ~0U;
    for (int k = 0; k < reference->entity_num_vertices[dim - 1]; k++)
      common &= sides[reference->entity_vertices[dim - 1][f][k]];
    for (int side = 0; side < 2 * dim; side++) {
      if (!(common >> side & 1)) continue;
      draft->exterior[cell] |= 1U << f;
      irk_mesh_cell_facet_labels(draft, cell)[f] = side_labels[side];
    }
  }
}

static PetscErrorCode label_sides(IrkMesh *draft, const Box *box, int *side_labels) {
  int sides[6] = {0, 1, 2, 3, 4, 5};
  IrkGmshGroup list[6];
  IrkGmshGroups groups = {0, list};
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(IRK_NUM_LABEL_KINDS, &draft->labels));
  PetscCall(irk_labels_build(&draft->labels[IRK_CELL_LABELS], &groups, NULL));
  for (int side = 0; side < 2 * box->dim; side++)
    if (!box->periodic[side / 2])
      list[groups.count++] =
          (IrkGmshGroup){.number = side + 1, .count = 1, .members = &sides[side]};
  PetscCall(irk_labels_build(&draft->labels[IRK_FACET_LABELS], &groups, side_labels));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_draft_box(IrkMesh *draft, const IrkMeshSpec *spec, const double *values,
                             int refinements, int *halvings) {
  const Cut *cut = cut_of(spec);
  Box box = {.dim = draft->dim, .counts = {1, 1, 1}, .periodic = spec->periodic};
  int side_labels[6] = {0};
  PetscFunctionBeginUser;
  for (int i = 0; i < box.dim; i++) PetscCall(read_axis(draft->comm, spec, values, i, &box));
  for (*halvings = 0; halve(&box);) ++*halvings;
  const double bricks = (double)box.counts[0] * box.counts[1] * box.counts[2];
  PetscCall(irk_draft_check_size(draft, bricks * cut->count, *halvings + refinements, spec->where));

  PetscCall(irk_draft_allocate(draft, (int)bricks * cut->count));
  PetscCall(label_sides(draft, &box, side_labels));
  draft->entities[0].count = count_lattice_points(&box) + (int)bricks;
  for (int cell = 0; cell < draft->num_cells; cell++)
    fill_cell(draft, &box, side_labels, cell, cell / cut->count, cut->corners[cell % cut->count]);
  PetscCall(irk_draft_order(draft));
  PetscFunctionReturn(0);
}
