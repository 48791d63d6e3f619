/* The L2 norm with the mass matrix replaced by its diagonal. The two are equivalent with constants
 * that depend on the element alone, so graded meshes, and dofs that are moments or derivatives, are
 * weighted as they should be. The diagonal itself need only be roughly right. */
#include "stepper/norm.h"

#include "mesh/geometry.h"
#include "space/evaluate.h"

#include <math.h>

/* |det J| at the centroid of each cell that touches an owned dof, over its sum on the mesh. */
static PetscErrorCode measure_cells(const IrkMesh *mesh, double *shares) {
  double centroid[3], total = 0;
  IrkShape shape;
  IrkChart chart;
  PetscFunctionBeginUser;
  irk_geometry_centroid(mesh->cell, centroid);
  irk_geometry_shape(mesh->cell, mesh->geometry, centroid, &shape);
  for (int cell = 0; cell < mesh->num_near; cell++) {
    irk_geometry_chart(&shape, irk_mesh_cell_nodes(mesh, cell), &chart);
    shares[cell] = fabs(chart.determinant);
    if (cell < mesh->num_owned) total += shares[cell];
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_DOUBLE, MPI_SUM, mesh->comm));
  for (int cell = 0; cell < mesh->num_near; cell++) shares[cell] /= total;
  PetscFunctionReturn(0);
}

/* The mean square of one basis function at the sampler's points. `unit` is zero, and stays so. */
static double mean_square(IrkSampler *sampler, int num_points, int num_values, int cell, int dof,
                          double *unit, double *values) {
  unit[dof] = 1;
  irk_sampler_values(sampler, unit, cell, values);
  unit[dof] = 0;
  return irk_dot(num_values, values, values) / num_points;
}

/* A basis that is mapped as it is shares a cell equally. Any other is sampled at its dofs. */
static PetscErrorCode weigh_field(IrkSpace *space, int field, const double *shares,
                                  double *weights) {
  const IrkPartLayout part = irk_space_layout(space, (IrkPart){field, -1});
  const IrkElement *element = part.element;
  const int num_values = element->num_points * part.copies * element->value_size;
  IrkSampler *sampler = NULL;
  double *unit, *values;
  PetscFunctionBeginUser;
  if (element->map != IRK_MAP_IDENTITY || element->cell_matrices)
    PetscCall(irk_sampler_create(space, field, element->num_points, element->points, &sampler));
  PetscCall(PetscCalloc2(space->num_local, &unit, num_values, &values));
  for (int cell = 0; cell < space->mesh->num_near; cell++)
    for (int node = 0; node < element->num_dofs; node++) {
      const int *dofs = irk_space_cell_dofs(space, cell) + (part.first + node * part.stride);
      if (dofs[0] >= space->num_owned) continue;
      const double square = sampler ? mean_square(sampler, element->num_points, num_values, cell,
                                                  dofs[0], unit, values)
                                    : 1.0 / element->num_dofs;
      for (int copy = 0; copy < part.copies; copy++) weights[dofs[copy]] += shares[cell] * square;
    }
  PetscCall(PetscFree2(unit, values));
  PetscCall(irk_sampler_destroy(&sampler));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_norm_create(const IrkMethod *method, const IrkLayout *layout, IrkNorm *norm) {
  IrkSpace *space = layout->space;
  double *shares;
  PetscFunctionBeginUser;
  norm->layout = layout;
  PetscCall(PetscCalloc1(space->num_owned, &norm->weights));
  PetscCall(PetscMalloc1(space->mesh->num_near, &shares));
  PetscCall(measure_cells(space->mesh, shares));
  for (int field = 0; field < space->spec->num_fields; field++)
    if (!irk_method_is_algebraic(method, field))
      PetscCall(weigh_field(space, field, shares, norm->weights));
  PetscCall(PetscFree(shares));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_norm_destroy(IrkNorm *norm) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(norm->weights));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_norm_of_error(const IrkNorm *norm, IrkTolerance tolerance, const IrkStep *step,
                                 int columns, const double *error, double *size) {
  enum { ERROR, FROM, TO, NUM_SUMS };
  const IrkSpace *space = norm->layout->space;
  const int num_fields = space->spec->num_fields;
  double(*squares)[NUM_SUMS];
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(num_fields, &squares));
  for (int dof = 0; dof < space->num_owned; dof++) {
    const double weight = norm->weights[dof], *row = error + (size_t)dof * columns;
    double *sums = squares[irk_space_part_of(space, dof).field];
    if (!norm->layout->is_fixed[dof]) sums[ERROR] += weight * irk_dot(columns, row, row);
    sums[FROM] += weight * step->from[dof] * step->from[dof];
    sums[TO] += weight * step->to[dof] * step->to[dof];
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, squares, num_fields * NUM_SUMS, MPI_DOUBLE, MPI_SUM,
                             space->mesh->comm));
  *size = 0;
  for (int field = 0; field < num_fields; field++) {
    const double *sums = squares[field];
    if (sums[ERROR] == 0) continue;
    const double allowed =
        tolerance.absolute + tolerance.relative * sqrt(fmax(sums[FROM], sums[TO]));
    const double ratio = sqrt(sums[ERROR] / columns) / allowed;
    *size = isnan(ratio) ? INFINITY : fmax(*size, ratio);
  }
  PetscCall(PetscFree(squares));
  PetscFunctionReturn(0);
}
