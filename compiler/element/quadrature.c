#include "element/quadrature.h"

#include "common/cell.h"
#include "element/jacobi.h"
#include "element/xiao_gimbutas.h"

#include <assert.h>

enum { MAX_LINE_POINTS = QUADRATURE_MAX_DEGREE / 2 + 1 };

static int power(int base, int exponent) {
  int product = 1;
  while (exponent-- > 0) product *= base;
  return product;
}

Rule quadrature_product(Arena *arena, int dim, int n, const double *line_points,
                        const double *line_weights) {
  const int count = power(n, dim);
  double *points = ARENA_NEW(arena, double, (count * dim));
  double *weights = line_weights ? ARENA_NEW(arena, double, count) : NULL;
  for (int q = 0; q < count; q++) {
    if (weights) weights[q] = 1;
    for (int axis = 0, rest = q; axis < dim; axis++, rest /= n) {
      points[q * dim + axis] = line_points[rest % n];
      if (weights) weights[q] *= line_weights[rest % n];
    }
  }
  return (Rule){dim, count, points, weights, n, line_points, line_weights};
}

static Rule gauss_on_box(Arena *arena, int dim, int n) {
  long double x[MAX_LINE_POINTS], w[MAX_LINE_POINTS];
  jacobi_gauss_rule(n, 0, x, w);
  double *points = ARENA_NEW(arena, double, n), *weights = ARENA_NEW(arena, double, n);
  for (int q = 0; q < n; q++) {
    points[q] = (double)x[q];
    weights[q] = (double)w[q];
  }
  return quadrature_product(arena, dim, n, points, weights);
}

/* Collapses the box onto the simplex: Z = c, Y = b (1 - c), X = a (1 - b) (1 - c). The Jacobian
 * (1 - b) (1 - c)^2 is the weight of the Gauss-Jacobi rules along b and c. */
static Rule gauss_on_simplex(Arena *arena, int dim, int n) {
  long double x[3][MAX_LINE_POINTS], w[3][MAX_LINE_POINTS];
  for (int axis = 0; axis < dim; axis++) jacobi_gauss_rule(n, axis, x[axis], w[axis]);
  const int count = power(n, dim);
  double *points = ARENA_NEW(arena, double, (count * dim)),
         *weights = ARENA_NEW(arena, double, count);
  for (int q = 0; q < count; q++) {
    long double room = 1, weight = 1;
    for (int axis = dim - 1, rest = q; axis >= 0; axis--, rest /= n) {
      points[q * dim + axis] = (double)(room * x[axis][rest % n]);
      room *= 1 - x[axis][rest % n];
      weight *= w[axis][rest % n];
    }
    weights[q] = (double)weight;
  }
  return (Rule){.dim = dim, .num_points = count, .points = points, .weights = weights};
}

Rule quadrature_on_cell(Arena *arena, IrkCellType type, int degree) {
  assert(degree >= 0 && degree <= QUADRATURE_MAX_DEGREE);
  const IrkCell *cell = irk_cell(type);
  if (cell->box) return gauss_on_box(arena, cell->dim, degree / 2 + 1);
  const Rule tabulated = xiao_gimbutas_rule(arena, type, degree);
  if (tabulated.num_points > 0) return tabulated;
  return gauss_on_simplex(arena, cell->dim, degree / 2 + 1);
}

Rule quadrature_on_facets(Arena *arena, IrkCellType cell, int degree) {
  if (cell == IRK_INTERVAL) return gauss_on_box(arena, 0, 1);
  return quadrature_on_cell(arena, irk_cell(cell)->facet_type, degree);
}

double *quadrature_facet_points(Arena *arena, IrkCellType type, int facet, const Rule *rule) {
  const IrkCell *cell = irk_cell(type);
  double *points = ARENA_NEW(arena, double, rule->num_points * cell->dim);
  for (int q = 0; q < rule->num_points; q++)
    irk_cell_entity_point(cell, rule->dim, facet, rule_point(rule, q),
                          points + (size_t)q * cell->dim);
  return points;
}
