/* Tables of reference functions, for the kernels. */
#include "common/bernstein.h"
#include "element/element.h"

#include <math.h>

/* Entries that are integers but for rounding become exactly that, so that kernels can drop zeros
 * and skip products with one. */
static double *remove_noise(int count, double *table) {
  double largest = 1;
  for (int n = 0; n < count; n++) largest = fmax(largest, fabs(table[n]));
  for (int n = 0; n < count; n++) {
    const double integer = round(table[n]) + 0.0; /* not -0 */
    if (fabs(table[n] - integer) < 2e-14 * largest) table[n] = integer;
  }
  return table;
}

double *element_tabulate(Arena *arena, const Element *element, int component,
                         const int derivatives[3], int num_points, const double *points) {
  const IrkElement *data = &element->data;
  const int dim = irk_cell(data->cell)->dim, n = data->num_functions;
  double *table = ARENA_NEW(arena, double, (num_points * n));
  for (int q = 0; q < num_points; q++) {
    double values[IRK_MAX_ELEMENT_VALUES];
    irk_element_evaluate(data, derivatives, points + (size_t)q * dim, values);
    for (int i = 0; i < n; i++) table[q * n + i] = values[i * data->value_size + component];
  }
  return remove_noise(num_points * n, table);
}

double *element_tabulate_factors(Arena *arena, const Element *element, int derivative,
                                 int num_points, const double *points) {
  const int n = element->data.degree + 1;
  double *table = ARENA_NEW(arena, double, (num_points * n));
  for (int q = 0; q < num_points; q++)
    irk_element_evaluate_factors(&element->data, derivative, points[q], table + (size_t)q * n);
  return remove_noise(num_points * n, table);
}
