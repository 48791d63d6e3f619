#include "space/crossing.h"

#include "common/bernstein.h"
#include "mesh/geometry.h"

#include <math.h>

/* Adds weight times a derivative, along the target's axes `axes[0..order)`, of all source functions
 * to values[function][component]. By the chain rule each is a sum of the source's derivatives. */
static void add_derivative(const IrkElement *source, const IrkChart *chart, int order,
                           const int *axes, int *derivatives, double weight, double *values) {
  if (order == 0) {
    double term[IRK_MAX_ELEMENT_VALUES];
    irk_element_evaluate(source, derivatives, chart->x, term);
    for (int n = 0; n < source->num_functions * source->value_size; n++)
      values[n] += weight * term[n];
    return;
  }
  for (int i = 0; i < irk_cell(source->cell)->dim; i++) {
    const double factor = chart->jacobian[i][axes[0]];
    if (factor == 0) continue;
    derivatives[i]++;
    add_derivative(source, chart, order - 1, axes + 1, derivatives, weight * factor, values);
    derivatives[i]--;
  }
}

/* How much of the source's component j the pulled-back component i holds. */
static double pull_back(IrkMap map, const IrkChart *chart, int i, int j) {
  if (map == IRK_MAP_CONTRAVARIANT) return chart->determinant * chart->inverse[i][j];
  return map == IRK_MAP_COVARIANT ? chart->jacobian[j][i] : i == j;
}

/* jets[entry of the target's jet][function] of the source's functions, pulled back. */
static void tabulate_jets(const IrkElement *target, const IrkElement *source, const IrkChart *chart,
                          double *jets) {
  const int dim = irk_cell(target->cell)->dim, count = irk_jet_count(dim, target->jet_order);
  const int size = source->value_size;
  for (int number = 0; number < count; number++) {
    int wanted[3], axes[IRK_MAX_DEGREE] = {0}, order = 0, derivatives[3] = {0};
    double values[IRK_MAX_ELEMENT_VALUES] = {0};
    irk_jet_derivatives(dim, number, wanted);
    for (int i = 0; i < dim; i++)
      for (int k = 0; k < wanted[i]; k++) axes[order++] = i;
    add_derivative(source, chart, order, axes, derivatives, 1, values);
    for (int i = 0; i < size; i++)
      for (int f = 0; f < source->num_functions; f++) {
        double sum = 0;
        for (int j = 0; j < size; j++)
          sum += pull_back(source->map, chart, i, j) * values[f * size + j];
        jets[(i * count + number) * source->num_functions + f] = sum;
      }
  }
}

PetscErrorCode irk_crossing_compute(const IrkElement *target, const IrkElement *source,
                                    const IrkPlacement *placement, const double *shares,
                                    double *matrix) {
  static const IrkPlacement identity = {.jacobian = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  const int dim = irk_cell(target->cell)->dim;
  const size_t width = source->num_functions, per_point = target->jet_size * width;
  double *jets;
  PetscFunctionBeginUser;
  if (!placement) placement = &identity;
  IrkChart chart = irk_placement_chart(placement);
  PetscCall(PetscCalloc1(target->num_points * per_point, &jets));
  for (int p = 0; p < target->num_points; p++) {
    if (shares && shares[p] == 0) continue;
    irk_placement_apply(placement, dim, target->points + (size_t)p * dim, chart.x);
    tabulate_jets(target, source, &chart, jets + p * per_point);
  }
  PetscCall(PetscArrayzero(matrix, target->num_dofs * width));
  for (const IrkDualTerm *t = target->terms; t < target->terms + target->num_terms; t++) {
    const double weight = shares ? shares[t->point] * t->weight : t->weight;
    const double *jet = jets + t->point * per_point + t->entry * width;
    for (size_t f = 0; f < width; f++) matrix[t->functional * width + f] += weight * jet[f];
  }
  for (size_t n = 0; n < target->num_dofs * width; n++)
    if (fabs(matrix[n]) < 1e-12) matrix[n] = 0;
  PetscCall(PetscFree(jets));
  PetscFunctionReturn(0);
}
