#include "common/cell.h"
#include "element/quadrature.h"
#include "suite.h"

#include <math.h>

static double exact_integral(const IrkCell *cell, const int e[3]) {
  if (cell->box) return 1.0 / ((e[0] + 1) * (e[1] + 1) * (e[2] + 1));
  return tgamma(e[0] + 1) * tgamma(e[1] + 1) * tgamma(e[2] + 1) /
         tgamma(e[0] + e[1] + e[2] + cell->dim + 1);
}

static void assert_exact(const IrkCell *cell, const Rule *rule, const int e[3]) {
  long double sum = 0;
  for (int q = 0; q < rule->num_points; q++) {
    double term = rule->weights[q];
    for (int axis = 0; axis < cell->dim; axis++) term *= pow(rule_point(rule, q)[axis], e[axis]);
    sum += term;
  }
  ck_assert_double_eq_tol((double)sum / exact_integral(cell, e), 1, 1e-13);
}

/* All monomials up to degree 10, and beyond that a sample of those of full degree. */
static void assert_degree(Arena *arena, const IrkCell *cell, int degree) {
  const Rule rule = quadrature_on_cell(arena, cell->type, degree);
  const int stride = degree <= 10 ? 1 : degree / 3;
  assert_exact(cell, &rule, (int[3]){0});
  for (int c = 0; c <= (cell->dim > 2 ? degree : 0); c += stride)
    for (int b = 0; b <= (cell->dim > 1 ? degree : 0); b += stride) {
      const int last = cell->box ? degree : degree - b - c;
      for (int a = degree <= 10 ? 0 : last; a >= 0 && a <= last; a++)
        assert_exact(cell, &rule, (int[3]){a, b, c});
    }
}

START_TEST(rules_integrate_monomials) {
  Arena *arena = arena_create();
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  for (int degree = 0; degree <= 23; degree++) assert_degree(arena, cell, degree);
  assert_degree(arena, cell, QUADRATURE_MAX_DEGREE);
  arena_destroy(arena);
}
END_TEST

/* The flux of x through the boundary is dim times the volume. */
START_TEST(facet_rules_lie_on_their_facets) {
  Arena *arena = arena_create();
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  const Rule rule = quadrature_on_facets(arena, cell->type, 3);
  double flux = 0;
  for (int facet = 0; facet < cell->num_facets; facet++) {
    const double *x = quadrature_facet_points(arena, cell->type, facet, &rule);
    for (int n = 0; n < rule.num_points * cell->dim; n++)
      flux += rule.weights[n / cell->dim] * (x[n] + 1) * cell->normals[facet][n % cell->dim];
  }
  ck_assert_double_eq_tol(flux, cell->dim * cell->volume, 1e-14);
  arena_destroy(arena);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("quadrature");
  tcase_set_timeout(tests, 60);
  tcase_add_loop_test(tests, rules_integrate_monomials, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, facet_rules_lie_on_their_facets, 0, IRK_NUM_CELL_TYPES);
  Suite *suite = suite_create("quadrature");
  suite_add_tcase(suite, tests);
  return suite;
}
