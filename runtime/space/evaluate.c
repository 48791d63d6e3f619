#include "space/evaluate.h"

#include "common/bernstein.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"
#include "space/frame.h"

struct IrkSampler {
  const IrkSpace *space;
  IrkPartLayout layout;
  IrkFrame frame;
  int num_points;
  IrkShape *shapes; /* [point] */
  double *table;    /* [point][function][component] */
  double *weights;  /* [function] */
};

PetscErrorCode irk_sampler_create(IrkSpace *space, int field, int num_points, const double *points,
                                  IrkSampler **sampler) {
  const IrkMesh *mesh = space->mesh;
  const IrkElement *element = space->spec->fields[field].element;
  const size_t per_point = (size_t)element->num_functions * element->value_size;
  IrkSampler *s;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(&s));
  *sampler = s;
  s->space = space;
  s->layout = irk_space_layout(space, (IrkPart){field, -1});
  s->num_points = num_points;
  PetscCall(irk_frame_create(mesh, element, &s->frame));
  PetscCall(PetscMalloc3(num_points, &s->shapes, num_points * per_point, &s->table,
                         element->num_functions, &s->weights));
  for (int p = 0; p < num_points; p++, points += mesh->dim) {
    irk_geometry_shape(mesh->cell, mesh->geometry, points, &s->shapes[p]);
    irk_element_evaluate(element, NULL, points, s->table + p * per_point);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_sampler_destroy(IrkSampler **sampler) {
  PetscFunctionBeginUser;
  if (!*sampler) PetscFunctionReturn(0);
  PetscCall(irk_frame_destroy(&(*sampler)->frame));
  PetscCall(PetscFree3((*sampler)->shapes, (*sampler)->table, (*sampler)->weights));
  PetscCall(PetscFree(*sampler));
  PetscFunctionReturn(0);
}

static void push_forward(IrkMap map, const IrkShape *shape, const double *nodes,
                         const double *reference, double *value) {
  IrkChart chart;
  irk_geometry_chart(shape, nodes, &chart);
  for (int i = 0; i < shape->dim; i++) {
    value[i] = 0;
    for (int j = 0; j < shape->dim; j++)
      value[i] +=
          reference[j] * (map == IRK_MAP_COVARIANT ? chart.inverse[j][i]
                                                   : chart.jacobian[i][j] / chart.determinant);
  }
}

void irk_sampler_values(IrkSampler *sampler, const double *local, int cell, double *values) {
  const IrkPartLayout *layout = &sampler->layout;
  const IrkElement *element = layout->element;
  const int *dofs = irk_space_cell_dofs(sampler->space, cell) + layout->first;
  const double *nodes = irk_mesh_cell_nodes(sampler->space->mesh, cell);
  irk_frame_move(&sampler->frame, cell);
  for (int k = 0; k < layout->copies; k++) {
    const double *table = sampler->table;
    irk_frame_expand(&sampler->frame, local, dofs + k, layout->stride, sampler->weights);
    for (int p = 0; p < sampler->num_points; p++) {
      double reference[3] = {0};
      double *value = values + (size_t)(p * layout->copies + k) * element->value_size;
      for (int j = 0; j < element->num_functions; j++)
        for (int c = 0; c < element->value_size; c++)
          reference[c] += sampler->weights[j] * *table++;
      if (element->map == IRK_MAP_IDENTITY)
        memcpy(value, reference, sizeof *value * element->value_size);
      else
        push_forward(element->map, &sampler->shapes[p], nodes, reference, value);
    }
  }
}

void irk_sampler_positions(const IrkSampler *sampler, int cell, double *x) {
  const IrkMesh *mesh = sampler->space->mesh;
  const double *nodes = irk_mesh_cell_nodes(mesh, cell);
  for (int p = 0; p < sampler->num_points; p++)
    for (int i = 0; i < mesh->dim; i++, x++) {
      *x = 0;
      for (int n = 0; n < mesh->nodes_per_cell; n++)
        *x += sampler->shapes[p].values[n] * nodes[n * mesh->dim + i];
    }
}

PetscErrorCode irk_space_evaluate_at(IrkSpace *space, const double *local, int field, int component,
                                     const double *x, const char *where, double *value) {
  const IrkField *spec = &space->spec->fields[field];
  IrkLocation location;
  PetscMPIInt rank;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(space->mesh->comm, &rank));
  PetscCall(irk_mesh_locate(space->mesh, x, where, &location));
  if (rank == location.rank) {
    IrkSampler *sampler;
    double *values;
    PetscCall(PetscMalloc1(spec->copies * spec->element->value_size, &values));
    PetscCall(irk_sampler_create(space, field, 1, location.X, &sampler));
    irk_sampler_values(sampler, local, location.cell, values);
    *value = values[component];
    PetscCall(irk_sampler_destroy(&sampler));
    PetscCall(PetscFree(values));
  }
  PetscCallMPI(MPI_Bcast(value, 1, MPI_DOUBLE, location.rank, space->mesh->comm));
  PetscFunctionReturn(0);
}
