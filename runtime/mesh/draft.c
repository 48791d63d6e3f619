#include "mesh/draft.h"

#include "mesh/memory.h"

#include <math.h>

enum { MAX_LOCAL_CELLS = 1 << 27 }; /* so that an int counts twelve edges for each */

PetscErrorCode irk_draft_create(MPI_Comm comm, IrkCellType cell, IrkGeometry geometry,
                                IrkMesh **draft) {
  const IrkCell *reference = irk_cell(cell);
  PetscFunctionBeginUser;
  PetscCall(PetscNew(draft));
  **draft = (IrkMesh){.comm = comm,
                      .cell = cell,
                      .geometry = geometry,
                      .dim = reference->dim,
                      .nodes_per_cell = irk_cell_num_nodes(reference, geometry)};
  for (int dim = 0; dim <= reference->dim; dim++)
    (*draft)->entities[dim].per_cell = reference->num_entities[dim];
  PetscFunctionReturn(0);
}

PetscErrorCode irk_draft_allocate(IrkMesh *draft, int num_cells) {
  const IrkCell *reference = irk_cell(draft->cell);
  const size_t count = num_cells;
  PetscFunctionBeginUser;
  draft->num_cells = num_cells;
  PetscCall(PetscCalloc1(count, &draft->global));
  PetscCall(PetscMalloc1(count * draft->nodes_per_cell * draft->dim, &draft->coordinates));
  PetscCall(PetscMalloc1(count * reference->num_vertices, &draft->entities[0].of_cell));
  PetscCall(PetscCalloc1(count, &draft->exterior));
  PetscCall(PetscCalloc1(count, &draft->cell_labels));
  PetscCall(PetscCalloc1(count * reference->num_facets, &draft->facet_labels));
  PetscFunctionReturn(0);
}

/* Replaces the array that `address` points to, unless it is NULL, by some of its rows. */
static PetscErrorCode select_rows(void *address, size_t bytes, int count, const int *rows) {
  char *all, *some;
  PetscFunctionBeginUser;
  memcpy(&all, address, sizeof all);
  if (!all) PetscFunctionReturn(0);
  PetscCall(PetscMalloc1(count * bytes, &some));
  for (int n = 0; n < count; n++) memcpy(some + n * bytes, all + rows[n] * bytes, bytes);
  PetscCall(PetscFree(all));
  memcpy(address, &some, sizeof some);
  PetscFunctionReturn(0);
}

static PetscErrorCode renumber_vertices(IrkMesh *draft) {
  IrkIncidence *vertices = &draft->entities[0];
  int *successor; /* one more than the new number */
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(vertices->count, &successor));
  vertices->count = 0;
  for (int n = 0; n < draft->num_cells * vertices->per_cell; n++) {
    int *vertex = &vertices->of_cell[n];
    if (!successor[*vertex]) successor[*vertex] = ++vertices->count;
    *vertex = successor[*vertex] - 1;
  }
  PetscCall(PetscFree(successor));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_draft_select(IrkMesh *draft, int count, const int *cells) {
  const IrkCell *reference = irk_cell(draft->cell);
  const struct {
    void *address;
    size_t bytes;
  } arrays[] = {{&draft->global, sizeof(PetscInt)},
                {&draft->coordinates, sizeof(double) * draft->nodes_per_cell * draft->dim},
                {&draft->entities[0].of_cell, sizeof(int) * reference->num_vertices},
                {&draft->exterior, 1},
                {&draft->cell_labels, sizeof(int)},
                {&draft->facet_labels, sizeof(int) * reference->num_facets},
                {&draft->parents, sizeof(int)},
                {&draft->placement_of, sizeof(int)}};
  bool unchanged = count == draft->num_cells;
  PetscFunctionBeginUser;
  for (int n = 0; n < count && unchanged; n++) unchanged = cells[n] == n;
  for (size_t a = 0; a < sizeof arrays / sizeof *arrays && !unchanged; a++)
    PetscCall(select_rows(arrays[a].address, arrays[a].bytes, count, cells));
  draft->num_cells = count;
  for (int dim = 1; dim <= draft->dim; dim++) PetscCall(PetscFree(draft->entities[dim].of_cell));
  PetscCall(renumber_vertices(draft));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_draft_check_size(const IrkMesh *draft, double whole, double levels,
                                    const char *where) {
  PetscMPIInt size;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(draft->comm, &size));
  const double total = whole * exp2(draft->dim * levels), local = fmax(whole, total / size);
  PetscCheck(total <= (double)PETSC_MAX_INT && local <= MAX_LOCAL_CELLS, draft->comm,
             PETSC_ERR_USER_INPUT,
             "%s: the mesh is too large: it would have %.3g cells, and the limits are %d on one "
             "rank and %.3g in all",
             where, total, MAX_LOCAL_CELLS, (double)PETSC_MAX_INT);
  /* The coordinates, and about as much again for topology and coarser levels. */
  const double bytes = local * 2 * sizeof(double) * draft->nodes_per_cell * draft->dim;
  PetscCall(irk_check_memory(draft->comm, bytes, where, "the mesh"));
  PetscFunctionReturn(0);
}

/* Whether det J keeps one sign, clear of rounding, at the points where the shapes were taken. */
static bool is_proper(const IrkMesh *draft, int cell, int num_shapes, const IrkShape *shapes) {
  const double least = 1e-14 * pow(irk_mesh_cell_diameter(draft, cell), draft->dim);
  double sign = 1;
  for (int n = 0; n < num_shapes; n++) {
    IrkChart chart;
    irk_geometry_chart(&shapes[n], irk_mesh_cell_nodes(draft, cell), &chart);
    if (n == 0 && chart.determinant < 0) sign = -1;
    if (!(sign * chart.determinant > least)) return false;
  }
  return true;
}

/* Cells that are not affine are tried halfway from their centre to each vertex. A corner itself may
 * be flat or slightly reentrant, as mesh generators leave some. */
int irk_draft_find_degenerate(const IrkMesh *draft, int count) {
  const IrkCell *reference = irk_cell(draft->cell);
  const bool affine = reference->simplex && draft->geometry != IRK_GEOMETRY_CURVED;
  const int num_shapes = affine ? 1 : reference->num_vertices;
  double centroid[3];
  IrkShape shapes[IRK_MAX_CELL_VERTICES];
  irk_geometry_centroid(draft->cell, centroid);
  for (int v = 0; v < num_shapes; v++) {
    double X[3];
    for (int i = 0; i < 3; i++) X[i] = (centroid[i] + reference->vertices[v][i]) / 2;
    irk_geometry_shape(draft->cell, draft->geometry, X, &shapes[v]);
  }
  for (int cell = 0; cell < count; cell++)
    if (!is_proper(draft, cell, num_shapes, shapes)) return cell;
  return -1;
}
