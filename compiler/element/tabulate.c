/* Tables of reference functions, for the kernels. */
#include "common/bernstein.h"
#include "element/element.h"

#include <math.h>

enum { BLOCK = 8 }; /* points whose sums run side by side */

/* Entries that are integers but for rounding become exactly that, so that kernels can drop zeros
 * and skip products with one. */
static double *remove_noise(int count, double *table) {
  double largest = 1;
  for (int n = 0; n < count; n++)
    if (fabs(table[n]) > largest) largest = fabs(table[n]);
  for (int n = 0; n < count; n++) {
    const double integer = rint(table[n]) + 0.0; /* not -0 */
    if (fabs(table[n] - integer) < 2e-14 * largest) table[n] = integer;
  }
  return table;
}

/* The Bernstein polynomials at up to BLOCK points: [polynomial][point]. The last point fills any
 * places that are left. */
static void evaluate_block(const IrkElement *element, const int derivatives[3], int num_points,
                           const double *points, double polynomials[][BLOCK]) {
  const IrkCell *cell = irk_cell(element->cell);
  const int count = irk_bernstein_count(cell, element->span_degree);
  double values[IRK_MAX_BERNSTEIN] = {0};
  for (int q = 0; q < BLOCK; q++) {
    if (q < num_points)
      irk_bernstein_evaluate(cell, element->span_degree, derivatives,
                             points + (size_t)q * cell->dim, values);
    for (int p = 0; p < count; p++) polynomials[p][q] = values[p];
  }
}

/* The rows of the table for those points. */
static void tabulate_block(const IrkElement *element, int component, const int derivatives[3],
                           int num_points, const double *points, double *rows) {
  const int count = irk_bernstein_count(irk_cell(element->cell), element->span_degree);
  double polynomials[IRK_MAX_BERNSTEIN][BLOCK];
  evaluate_block(element, derivatives, num_points, points, polynomials);
  for (int i = 0; i < element->num_functions; i++) {
    const double *coefficients =
        element->coefficients + ((size_t)i * element->value_size + component) * count;
    double sums[BLOCK] = {0};
    for (int p = 0; p < count; p++) {
#pragma GCC unroll 8
      for (int q = 0; q < BLOCK; q++) sums[q] += coefficients[p] * polynomials[p][q];
    }
    for (int q = 0; q < num_points; q++) rows[q * element->num_functions + i] = sums[q];
  }
}

double *element_tabulate(Arena *arena, const Element *element, int component,
                         const int derivatives[3], int num_points, const double *points) {
  const IrkElement *data = &element->data;
  const size_t dim = (size_t)irk_cell(data->cell)->dim, n = (size_t)data->num_functions;
  double *table = ARENA_NEW(arena, double, (num_points * n));
  if (data->lattice) {
    for (int q = 0; q < num_points; q++)
      irk_element_evaluate(data, derivatives, points + q * dim, table + q * n);
  } else {
    for (int q = 0; q < num_points; q += BLOCK) {
      const int count = num_points - q < BLOCK ? num_points - q : BLOCK;
      tabulate_block(data, component, derivatives, count, points + q * dim, table + q * n);
    }
  }
  return remove_noise(num_points * data->num_functions, table);
}

double *element_tabulate_factors(Arena *arena, const Element *element, int derivative,
                                 int num_points, const double *points) {
  const int n = element->data.degree + 1;
  double *table = ARENA_NEW(arena, double, (num_points * n));
  for (int q = 0; q < num_points; q++)
    irk_element_evaluate_factors(&element->data, derivative, points[q], table + (size_t)q * n);
  return remove_noise(num_points * n, table);
}
