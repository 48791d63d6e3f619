/* The sparse LU on finite difference matrices: each solve must return the x that made its b. */
#include "suite.h"

#include "direct/lu.h"

#include <math.h>

enum { MOST_ROWS = 12000, MOST_ENTRIES = 8 * MOST_ROWS };

static struct {
  IrkGraph pattern;
  int starts[MOST_ROWS + 1], columns[MOST_ENTRIES];
  float M[MOST_ENTRIES], K[MOST_ENTRIES];
  bool opens_node[MOST_ROWS], is_pinned[MOST_ROWS];
  bool compact;
  double estimated_error;
} A;

static void begin_matrix(void) {
  memset(&A, 0, sizeof A);
  A.pattern = (IrkGraph){0, A.starts, A.columns};
}

static void begin_row(void) {
  A.opens_node[A.pattern.size++] = true;
  A.starts[A.pattern.size] = A.starts[A.pattern.size - 1];
}

static void put(int column, float mass, float stiffness) {
  const int k = A.starts[A.pattern.size]++;
  A.columns[k] = column;
  A.M[k] = mass;
  A.K[k] = stiffness;
}

/* Diffusion and transport on an n x n grid. Without diffusion the pattern is not symmetric. */
static void build_transport(int n, float diffusion) {
  begin_matrix();
  for (int i = 0; i < n * n; i++) {
    begin_row();
    put(i, 1, 4 * diffusion + 3);
    if (i % n > 0) put(i - 1, 0, -diffusion - 2);
    if (i >= n) put(i - n, 0, -diffusion - 1);
    if (diffusion > 0 && i % n < n - 1) put(i + 1, 0, -diffusion);
    if (diffusion > 0 && i < n * (n - 1)) put(i + n, 0, -diffusion);
  }
}

/* Darcy flow on a periodic staggered grid. Each cell has a pressure, with no diagonal, and then the
 * fluxes through its east and north sides. The pressure is known up to a constant. */
static void build_saddle_point(int n) {
  begin_matrix();
  for (int i = 0; i < n * n; i++) {
    const int next[2] = {i / n * n + (i + 1) % n, (i + n) % (n * n)};
    const int previous[2] = {i / n * n + (i + n - 1) % n, (i + n * n - n) % (n * n)};
    begin_row();
    put(3 * i, 0, 0);
    for (int axis = 0; axis < 2; axis++) {
      put(3 * i + 1 + axis, 0, 1);
      put(3 * previous[axis] + 1 + axis, 0, -1);
    }
    for (int axis = 0; axis < 2; axis++) {
      begin_row();
      put(3 * i + 1 + axis, 1, 0);
      put(3 * next[axis], 0, 1);
      put(3 * i, 0, -1);
    }
  }
}

static double exact(int row, int part) { return A.is_pinned[row] ? 0 : sin(row * (1.3 + part)); }

/* The root mean square error over the rows first, first + stride, ...; infinite on a refusal. */
static double error_of_solve(double mass, double re, double im, int first, int stride) {
  static double x[2 * MOST_ROWS];
  static float work[2 * MOST_ROWS];
  const int width = im != 0 ? 2 : 1;
  for (int row = 0; row < A.pattern.size; row++) {
    double b[2] = {0, 0};
    for (int k = A.starts[row]; k < A.starts[row + 1]; k++) {
      const double a[2] = {mass * A.M[k] + re * A.K[k], im * A.K[k]};
      b[0] += a[0] * exact(A.columns[k], 0) - a[1] * exact(A.columns[k], 1);
      b[1] += a[0] * exact(A.columns[k], 1) + a[1] * exact(A.columns[k], 0);
    }
    for (int n = 0; n < width; n++) x[row * width + n] = b[n];
  }
  IrkPlan plan;
  IrkLu lu = {.width = width, .compact = A.compact};
  const IrkShifted matrix = {A.M, A.K, mass, {re, im}, A.is_pinned};
  bool factored;
  ASSERT_OK(irk_plan_build(&A.pattern, A.opens_node, &plan));
  ASSERT_OK(irk_lu_factor(&plan, &matrix, &lu, &factored));
  if (factored) {
    irk_lu_solve(&plan, &lu, x, work);
    ASSERT_OK(irk_lu_estimate_error(&plan, &matrix, &lu, &A.estimated_error));
  }
  ASSERT_OK(irk_lu_free(&lu));
  ASSERT_OK(irk_plan_free(&plan));

  double sum = 0;
  for (int row = first; row < A.pattern.size; row += stride) {
    for (int n = 0; n < width; n++) sum += pow(x[row * width + n] - exact(row, n), 2);
  }
  return factored ? sqrt(sum * stride / A.pattern.size) : INFINITY;
}

static const int sizes[] = {1, 2, 7, 100};

START_TEST(solves_real_and_complex_shifts) {
  build_transport(sizes[_i], 5);
  ck_assert_double_lt(error_of_solve(1, 0.3, 0, 0, 1), 1e-5);
  ck_assert_double_lt(error_of_solve(1, 0.3, 0.4, 0, 1), 1e-5);
}
END_TEST

START_TEST(compact_factors_lose_two_digits_and_know_it) {
  build_transport(60, 5);
  A.compact = true;
  const double error = error_of_solve(1, 0.3, 0.4 * _i, 0, 1);
  ck_assert_double_lt(error, 1e-3);
  ck_assert_double_gt(A.estimated_error, error / 10);
  ck_assert_double_lt(A.estimated_error, error * 10);
}
END_TEST

START_TEST(takes_a_pattern_that_is_not_symmetric) {
  build_transport(40, 0);
  ck_assert_double_lt(error_of_solve(1, 2, 1, 0, 1), 1e-5);
}
END_TEST

START_TEST(takes_units_beyond_the_range_of_floats) {
  build_transport(20, 1);
  ck_assert_double_lt(error_of_solve(1e-90, 2e-90, 1e-90, 0, 1), 1e-5);
  ck_assert_double_lt(error_of_solve(1e90, 2e90, 0, 0, 1), 1e-5);
}
END_TEST

START_TEST(delays_the_pivots_of_a_saddle_point) {
  build_saddle_point(60);
  A.is_pinned[300] = true;
  ck_assert_double_lt(error_of_solve(1, 1e-3, 0, 1, 3), 1e-4);
  ck_assert_double_lt(error_of_solve(1, 0.3, 0.2, 0, 1), 1e-3);
}
END_TEST

START_TEST(survives_a_null_space_that_it_was_not_told_of) {
  build_saddle_point(30);
  ck_assert_double_lt(error_of_solve(1, 0.3, 0.2, 1, 3), 1e-4);
}
END_TEST

START_TEST(refuses_a_matrix_that_needs_pivots_off_the_diagonal) {
  begin_matrix();
  for (int row = 0; row < 2; row++) {
    begin_row();
    put(row, 0, 0);
    put(1 - row, 1, 0);
  }
  ck_assert(isinf(error_of_solve(1, 1, 0, 0, 1)));
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("multifrontal");
  TCase *tests = tcase_create("solves");
  tcase_add_loop_test(tests, solves_real_and_complex_shifts, 0, PETSC_STATIC_ARRAY_LENGTH(sizes));
  tcase_add_loop_test(tests, compact_factors_lose_two_digits_and_know_it, 0, 2);
  tcase_add_test(tests, takes_a_pattern_that_is_not_symmetric);
  tcase_add_test(tests, takes_units_beyond_the_range_of_floats);
  tcase_add_test(tests, delays_the_pivots_of_a_saddle_point);
  tcase_add_test(tests, survives_a_null_space_that_it_was_not_told_of);
  tcase_add_test(tests, refuses_a_matrix_that_needs_pivots_off_the_diagonal);
  suite_add_tcase(suite, tests);
  return suite;
}
