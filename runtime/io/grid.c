#include "io/grid.h"

#include "io/gather.h"
#include "io/weld.h"
#include "mesh/geometry.h"
#include "space/evaluate.h"

/* A field's value as a matrix: a scalar is 1 x 1, and a vector has one row. */
typedef struct {
  IrkSampler *sampler;
  int rows, columns;
  int stride; /* between rows in the file, where vectors and tensors are padded to 3D */
} Source;

struct IrkGrid {
  IrkMesh *mesh;
  int degree, num_nodes;
  IrkLatticeNode *nodes;
  IrkGather cells;
  Source *sources;
  int64_t *point_of; /* [cell][node], on rank 0 */
  IrkVtu vtu;
};

static const IrkField *spec_of(IrkGridField field) {
  return &field.space->spec->fields[field.field];
}

static int degree_for(int num_fields, const IrkGridField *fields) {
  int degree = fields[0].space->mesh->geometry == IRK_GEOMETRY_CURVED ? 2 : 1;
  for (int i = 0; i < num_fields; i++)
    degree = PetscMax(degree, spec_of(fields[i])->element->span_degree);
  return degree;
}

static bool all_continuous(int num_fields, const IrkGridField *fields) {
  for (int i = 0; i < num_fields; i++) {
    const IrkSobolev sobolev = spec_of(fields[i])->element->sobolev;
    if (sobolev != IRK_H1 && sobolev != IRK_H2) return false;
  }
  return true;
}

/* Sets the source's shape, and returns the width of its array. */
static int shape_source(const IrkField *field, Source *source) {
  source->rows = field->rank == 2 ? field->shape[0] : 1;
  source->columns = field->copies * field->element->value_size / source->rows;
  const bool padded = field->rank > 0 && source->rows <= 3 && source->columns <= 3;
  source->stride = padded ? 3 : source->columns;
  return source->stride * (padded && field->rank == 2 ? 3 : source->rows);
}

static PetscErrorCode create_sources(IrkGrid *grid, const IrkGridField *fields) {
  const int dim = grid->mesh->dim;
  double *points = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1((size_t)grid->num_nodes * dim, &points));
  for (int node = 0; node < grid->num_nodes; node++)
    for (int axis = 0; axis < dim; axis++)
      points[node * dim + axis] = (double)grid->nodes[node].index[axis] / grid->degree;
  for (int i = 0; i < grid->vtu.num_arrays; i++) {
    Source *source = &grid->sources[i];
    grid->vtu.arrays[i].name = fields[i].name;
    grid->vtu.arrays[i].width = shape_source(spec_of(fields[i]), source);
    PetscCall(irk_sampler_create(fields[i].space, fields[i].field, grid->num_nodes, points,
                                 &source->sampler));
  }
  PetscCall(PetscFree(points));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* positions[cell][node][3], on rank 0. */
static PetscErrorCode gather_positions(const IrkGrid *grid, double *positions) {
  const int dim = grid->mesh->dim;
  const size_t per_cell = 3 * (size_t)grid->num_nodes;
  double *owned = NULL, *x = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(grid->mesh->num_owned * per_cell, &owned, per_cell, &x));
  for (int cell = 0; cell < grid->mesh->num_owned; cell++) {
    irk_sampler_positions(grid->sources[0].sampler, cell, x);
    for (int node = 0; node < grid->num_nodes; node++)
      for (int axis = 0; axis < dim; axis++)
        owned[cell * per_cell + 3 * (size_t)node + axis] = x[node * dim + axis];
  }
  PetscCall(irk_gather(&grid->cells, per_cell * sizeof *owned, owned, positions));
  PetscCall(PetscFree2(owned, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode share_points(IrkGrid *grid, const double *positions) {
  const int64_t count = (int64_t)grid->cells.count * grid->num_nodes;
  uint64_t *owned = NULL, *keys = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2((size_t)grid->mesh->num_owned * grid->num_nodes, &owned, count, &keys));
  PetscCall(irk_weld_keys(grid->mesh, grid->degree, grid->nodes, owned));
  PetscCall(irk_gather(&grid->cells, grid->num_nodes * sizeof *keys, owned, keys));
  PetscCall(irk_weld(count, keys, positions, grid->point_of, &grid->vtu.num_points));
  PetscCall(PetscFree2(owned, keys));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode create_points(IrkGrid *grid, bool shared) {
  const int64_t count = (int64_t)grid->cells.count * grid->num_nodes;
  double *positions = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(3 * count, &positions));
  PetscCall(gather_positions(grid, positions));
  PetscCall(PetscMalloc1(count, &grid->point_of));
  for (int64_t node = 0; node < count; node++) grid->point_of[node] = node;
  grid->vtu.num_points = count;
  if (shared) PetscCall(share_points(grid, positions));
  PetscCall(PetscMalloc1(3 * grid->vtu.num_points, &grid->vtu.points));
  for (int64_t node = 0; node < count; node++)
    PetscCall(PetscArraycpy(grid->vtu.points + 3 * grid->point_of[node], positions + 3 * node, 3));
  PetscCall(PetscFree(positions));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static int node_at(const IrkGrid *grid, int i, int j, int k) {
  int node = 0;
  while (grid->nodes[node].index[0] != i || grid->nodes[node].index[1] != j ||
         grid->nodes[node].index[2] != k)
    node++;
  return node;
}

/* `ends` are the nodes at which the reference axes end; they all start at node 0. */
static bool is_left_handed(const IrkGrid *grid, const int64_t *points, const int *ends) {
  IrkChart chart = {.jacobian = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const double *origin = grid->vtu.points + 3 * points[0];
  for (int axis = 0; axis < grid->mesh->dim; axis++)
    for (int i = 0; i < 3; i++)
      chart.jacobian[i][axis] = grid->vtu.points[3 * points[ends[axis]] + i] - origin[i];
  irk_chart_invert(&chart);
  return chart.determinant < 0;
}

/* VTK wants right-handed cells, so the others have their first two axes exchanged. */
static PetscErrorCode create_connectivity(IrkGrid *grid) {
  const int n = grid->degree, dim = grid->mesh->dim;
  const int ends[3] = {node_at(grid, n, 0, 0), dim > 1 ? node_at(grid, 0, n, 0) : 0,
                       dim > 2 ? node_at(grid, 0, 0, n) : 0};
  int *mirror = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(grid->num_nodes, &mirror));
  for (int node = 0; node < grid->num_nodes; node++) {
    const int *index = grid->nodes[node].index;
    mirror[node] = dim > 1 ? node_at(grid, index[1], index[0], index[2]) : node;
  }
  PetscCall(PetscMalloc1(grid->vtu.num_cells * grid->num_nodes, &grid->vtu.connectivity));
  for (int64_t cell = 0; cell < grid->vtu.num_cells; cell++) {
    const int64_t *points = grid->point_of + cell * grid->num_nodes;
    const bool mirrored = is_left_handed(grid, points, ends);
    for (int node = 0; node < grid->num_nodes; node++)
      grid->vtu.connectivity[cell * grid->num_nodes + node] =
          points[mirrored ? mirror[node] : node];
  }
  PetscCall(PetscFree(mirror));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_grid_create(int num_fields, const IrkGridField *fields, IrkGrid **result) {
  IrkMesh *mesh = fields[0].space->mesh;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(result));
  IrkGrid *grid = *result;
  grid->mesh = mesh;
  grid->degree = degree_for(num_fields, fields);
  grid->num_nodes = irk_lattice_size(mesh->cell, grid->degree);
  PetscCall(PetscCalloc3(grid->num_nodes, &grid->nodes, num_fields, &grid->sources, num_fields,
                         &grid->vtu.arrays));
  irk_lattice_nodes(mesh->cell, grid->degree, grid->nodes);
  PetscCall(irk_gather_create_for_cells(mesh, &grid->cells));

  IrkVtu *vtu = &grid->vtu;
  vtu->num_cells = grid->cells.count;
  vtu->cell_type = irk_lattice_vtk_type(mesh->cell, grid->degree);
  vtu->nodes_per_cell = grid->num_nodes;
  vtu->num_arrays = num_fields;
  PetscCall(create_sources(grid, fields));
  PetscCall(create_points(grid, all_continuous(num_fields, fields)));
  PetscCall(create_connectivity(grid));
  for (int i = 0; i < num_fields; i++)
    PetscCall(PetscCalloc1(vtu->num_points * vtu->arrays[i].width, &vtu->arrays[i].values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_grid_destroy(IrkGrid **handle) {
  IrkGrid *grid = *handle;
  PetscFunctionBeginUser;
  if (!grid) PetscFunctionReturn(PETSC_SUCCESS);
  for (int i = 0; i < grid->vtu.num_arrays; i++) {
    PetscCall(irk_sampler_destroy(&grid->sources[i].sampler));
    PetscCall(PetscFree(grid->vtu.arrays[i].values));
  }
  PetscCall(irk_gather_destroy(&grid->cells));
  PetscCall(PetscFree(grid->point_of));
  PetscCall(PetscFree(grid->vtu.points));
  PetscCall(PetscFree(grid->vtu.connectivity));
  PetscCall(PetscFree3(grid->nodes, grid->sources, grid->vtu.arrays));
  PetscCall(PetscFree(*handle));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_grid_sample(IrkGrid *grid, int index, const double *local) {
  const Source *source = &grid->sources[index];
  const IrkVtuArray *array = &grid->vtu.arrays[index];
  const size_t per_cell = (size_t)grid->num_nodes * source->rows * source->columns;
  double *owned = NULL, *all = NULL;
  PetscFunctionBeginUser;
  PetscCall(
      PetscMalloc2(grid->mesh->num_owned * per_cell, &owned, grid->cells.count * per_cell, &all));
  for (int cell = 0; cell < grid->mesh->num_owned; cell++)
    irk_sampler_values(source->sampler, local, cell, owned + cell * per_cell);
  PetscCall(irk_gather(&grid->cells, per_cell * sizeof *owned, owned, all));
  const double *next = all;
  for (int64_t node = 0; node < grid->vtu.num_cells * grid->num_nodes; node++) {
    double *value = array->values + grid->point_of[node] * array->width;
    for (int i = 0; i < source->rows; i++)
      for (int j = 0; j < source->columns; j++) value[i * source->stride + j] = *next++;
  }
  PetscCall(PetscFree2(owned, all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

const IrkVtu *irk_grid_vtu(const IrkGrid *grid) { return &grid->vtu; }
