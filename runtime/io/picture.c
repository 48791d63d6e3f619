#include "io/picture.h"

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

struct IrkPicture {
  IrkMesh *mesh;
  int degree, num_nodes;
  IrkLatticeNode *nodes;
  IrkGather cells;
  Source *sources;
  int64_t *point_of; /* [cell][node], on rank 0 */
  IrkVtu vtu;
};

static const IrkField *spec_of(IrkPictureField field) {
  return &field.space->spec->fields[field.field];
}

static int degree_for(int num_fields, const IrkPictureField *fields) {
  int degree = fields[0].space->mesh->geometry == IRK_GEOMETRY_CURVED ? 2 : 1;
  for (int i = 0; i < num_fields; i++)
    degree = PetscMax(degree, spec_of(fields[i])->element->span_degree);
  return degree;
}

static bool all_continuous(int num_fields, const IrkPictureField *fields) {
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

static PetscErrorCode create_sources(IrkPicture *picture, const IrkPictureField *fields) {
  const int dim = picture->mesh->dim;
  double *points = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1((size_t)picture->num_nodes * dim, &points));
  for (int node = 0; node < picture->num_nodes; node++)
    for (int axis = 0; axis < dim; axis++)
      points[node * dim + axis] = (double)picture->nodes[node].index[axis] / picture->degree;
  for (int i = 0; i < picture->vtu.num_arrays; i++) {
    Source *source = &picture->sources[i];
    picture->vtu.arrays[i].name = fields[i].name;
    picture->vtu.arrays[i].width = shape_source(spec_of(fields[i]), source);
    PetscCall(irk_sampler_create(fields[i].space, fields[i].field, picture->num_nodes, points,
                                 &source->sampler));
  }
  PetscCall(PetscFree(points));
  PetscFunctionReturn(0);
}

/* positions[cell][node][3], on rank 0. */
static PetscErrorCode gather_positions(const IrkPicture *picture, double *positions) {
  const int dim = picture->mesh->dim;
  const size_t per_cell = 3 * (size_t)picture->num_nodes;
  double *owned = NULL, *x = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(picture->mesh->num_owned * per_cell, &owned, per_cell, &x));
  for (int cell = 0; cell < picture->mesh->num_owned; cell++) {
    irk_sampler_positions(picture->sources[0].sampler, cell, x);
    for (int node = 0; node < picture->num_nodes; node++)
      for (int axis = 0; axis < dim; axis++)
        owned[cell * per_cell + 3 * (size_t)node + axis] = x[node * dim + axis];
  }
  PetscCall(irk_gather(&picture->cells, per_cell * sizeof *owned, owned, positions));
  PetscCall(PetscFree2(owned, x));
  PetscFunctionReturn(0);
}

static PetscErrorCode share_points(IrkPicture *picture, const double *positions) {
  const int64_t count = (int64_t)picture->cells.count * picture->num_nodes;
  uint64_t *owned = NULL, *keys = NULL;
  PetscFunctionBeginUser;
  PetscCall(
      PetscMalloc2((size_t)picture->mesh->num_owned * picture->num_nodes, &owned, count, &keys));
  PetscCall(irk_weld_keys(picture->mesh, picture->degree, picture->nodes, owned));
  PetscCall(irk_gather(&picture->cells, picture->num_nodes * sizeof *keys, owned, keys));
  PetscCall(irk_weld(count, keys, positions, picture->point_of, &picture->vtu.num_points));
  PetscCall(PetscFree2(owned, keys));
  PetscFunctionReturn(0);
}

static PetscErrorCode create_points(IrkPicture *picture, bool shared) {
  const int64_t count = (int64_t)picture->cells.count * picture->num_nodes;
  double *positions = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(3 * count, &positions));
  PetscCall(gather_positions(picture, positions));
  PetscCall(PetscMalloc1(count, &picture->point_of));
  for (int64_t node = 0; node < count; node++) picture->point_of[node] = node;
  picture->vtu.num_points = count;
  if (shared) PetscCall(share_points(picture, positions));
  PetscCall(PetscMalloc1(3 * picture->vtu.num_points, &picture->vtu.points));
  for (int64_t node = 0; node < count; node++)
    PetscCall(
        PetscArraycpy(picture->vtu.points + 3 * picture->point_of[node], positions + 3 * node, 3));
  PetscCall(PetscFree(positions));
  PetscFunctionReturn(0);
}

static int node_at(const IrkPicture *picture, int i, int j, int k) {
  int node = 0;
  while (picture->nodes[node].index[0] != i || picture->nodes[node].index[1] != j ||
         picture->nodes[node].index[2] != k)
    node++;
  return node;
}

/* `ends` are the nodes at which the reference axes end; they all start at node 0. */
static bool is_left_handed(const IrkPicture *picture, const int64_t *points, const int *ends) {
  IrkChart chart = {.jacobian = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const double *origin = picture->vtu.points + 3 * points[0];
  for (int axis = 0; axis < picture->mesh->dim; axis++)
    for (int i = 0; i < 3; i++)
      chart.jacobian[i][axis] = picture->vtu.points[3 * points[ends[axis]] + i] - origin[i];
  irk_chart_invert(&chart);
  return chart.determinant < 0;
}

/* VTK wants right-handed cells, so the others have their first two axes exchanged. */
static PetscErrorCode create_connectivity(IrkPicture *picture) {
  const int n = picture->degree, dim = picture->mesh->dim;
  const int ends[3] = {node_at(picture, n, 0, 0), dim > 1 ? node_at(picture, 0, n, 0) : 0,
                       dim > 2 ? node_at(picture, 0, 0, n) : 0};
  int *mirror = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(picture->num_nodes, &mirror));
  for (int node = 0; node < picture->num_nodes; node++) {
    const int *index = picture->nodes[node].index;
    mirror[node] = dim > 1 ? node_at(picture, index[1], index[0], index[2]) : node;
  }
  PetscCall(PetscMalloc1(picture->vtu.num_cells * picture->num_nodes, &picture->vtu.connectivity));
  for (int64_t cell = 0; cell < picture->vtu.num_cells; cell++) {
    const int64_t *points = picture->point_of + cell * picture->num_nodes;
    const bool mirrored = is_left_handed(picture, points, ends);
    for (int node = 0; node < picture->num_nodes; node++)
      picture->vtu.connectivity[cell * picture->num_nodes + node] =
          points[mirrored ? mirror[node] : node];
  }
  PetscCall(PetscFree(mirror));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_picture_create(int num_fields, const IrkPictureField *fields,
                                  IrkPicture **result) {
  IrkMesh *mesh = fields[0].space->mesh;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(result));
  IrkPicture *picture = *result;
  picture->mesh = mesh;
  picture->degree = degree_for(num_fields, fields);
  picture->num_nodes = irk_lattice_size(mesh->cell, picture->degree);
  PetscCall(PetscCalloc3(picture->num_nodes, &picture->nodes, num_fields, &picture->sources,
                         num_fields, &picture->vtu.arrays));
  irk_lattice_nodes(mesh->cell, picture->degree, picture->nodes);
  PetscCall(irk_gather_create_for_cells(mesh, &picture->cells));

  IrkVtu *vtu = &picture->vtu;
  vtu->num_cells = picture->cells.count;
  vtu->cell_type = irk_lattice_vtk_type(mesh->cell, picture->degree);
  vtu->nodes_per_cell = picture->num_nodes;
  vtu->num_arrays = num_fields;
  PetscCall(create_sources(picture, fields));
  PetscCall(create_points(picture, all_continuous(num_fields, fields)));
  PetscCall(create_connectivity(picture));
  for (int i = 0; i < num_fields; i++)
    PetscCall(PetscCalloc1(vtu->num_points * vtu->arrays[i].width, &vtu->arrays[i].values));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_picture_destroy(IrkPicture **handle) {
  IrkPicture *picture = *handle;
  PetscFunctionBeginUser;
  if (!picture) PetscFunctionReturn(0);
  for (int i = 0; i < picture->vtu.num_arrays; i++) {
    PetscCall(irk_sampler_destroy(&picture->sources[i].sampler));
    PetscCall(PetscFree(picture->vtu.arrays[i].values));
  }
  PetscCall(irk_gather_destroy(&picture->cells));
  PetscCall(PetscFree(picture->point_of));
  PetscCall(PetscFree(picture->vtu.points));
  PetscCall(PetscFree(picture->vtu.connectivity));
  PetscCall(PetscFree3(picture->nodes, picture->sources, picture->vtu.arrays));
  PetscCall(PetscFree(*handle));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_picture_sample(IrkPicture *picture, int index, const double *local) {
  const Source *source = &picture->sources[index];
  const IrkVtuArray *array = &picture->vtu.arrays[index];
  const size_t per_cell = (size_t)picture->num_nodes * source->rows * source->columns;
  double *owned = NULL, *all = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(picture->mesh->num_owned * per_cell, &owned,
                         picture->cells.count * per_cell, &all));
  for (int cell = 0; cell < picture->mesh->num_owned; cell++)
    irk_sampler_values(source->sampler, local, cell, owned + cell * per_cell);
  PetscCall(irk_gather(&picture->cells, per_cell * sizeof *owned, owned, all));
  const double *next = all;
  for (int64_t node = 0; node < picture->vtu.num_cells * picture->num_nodes; node++) {
    double *value = array->values + picture->point_of[node] * array->width;
    for (int i = 0; i < source->rows; i++)
      for (int j = 0; j < source->columns; j++) value[i * source->stride + j] = *next++;
  }
  PetscCall(PetscFree2(owned, all));
  PetscFunctionReturn(0);
}

const IrkVtu *irk_picture_vtu(const IrkPicture *picture) { return &picture->vtu; }
