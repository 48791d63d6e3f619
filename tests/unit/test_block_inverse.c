/* The inverses of blocks: A (A^-1 b) = b, and the Moore-Penrose inverse where A is singular. */
#include "base/block_inverse.h"
#include "suite.h"

#include <stdbool.h>

enum { MAX_ORDER = 41, MAX_PITCH = 44 };

typedef double Entry(int n, int i, int j);

/* x = A^-1 b. Returns whether the inverse was rounded to single precision. */
static bool solve(int n, Entry *entry, const double *b, double x[MAX_PITCH]) {
  const int pitch = irk_quad_round_up(n);
  float rounded[MAX_ORDER * MAX_PITCH];
  IrkBlockInverse inverse = {.order = n, .rounded = rounded};
  IrkDenseWork work;
  ASSERT_OK(irk_dense_work_create(n, &work));
  for (int j = 0; j < n; j++)
    for (int i = 0; i < pitch; i++) work.matrix[j * pitch + i] = i < n ? entry(n, i, j) : 0;
  ASSERT_OK(irk_block_inverse_compute(&inverse, &work));
  irk_block_inverse_apply(&inverse, b, x);
  const bool is_rounded = !inverse.exact;
  ASSERT_OK(PetscFree(inverse.exact));
  ASSERT_OK(irk_dense_work_destroy(&work));
  return is_rounded;
}

/* Solves for x_j = 1 + j, and returns whether the inverse was rounded. */
static bool check_solution(int n, Entry *entry, double tolerance) {
  double b[MAX_ORDER] = {0}, x[MAX_PITCH];
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) b[i] += entry(n, i, j) * (1 + j);
  const bool is_rounded = solve(n, entry, b, x);
  for (int j = 0; j < n; j++) ck_assert_double_eq_tol(x[j], 1 + j, tolerance);
  return is_rounded;
}

/* Dominant off the diagonal, which is zero. */
static double shifted(int n, int i, int j) {
  if (j == (i + 1) % n) return 2 * n;
  return i == j ? 0 : sin(i + 3.0 * j);
}

START_TEST(pivots_at_every_order) { ck_assert(check_solution(_i, shifted, 1e-5)); }
END_TEST

static double hilbert(int n, int i, int j) { return (double)n / (1 + i + j); }

/* The condition number is 1.5e10. */
START_TEST(ill_conditioned_matrix_keeps_double) { ck_assert(!check_solution(8, hilbert, 1e-1)); }
END_TEST

static double tiny(int n, int i, int j) { return 1e-60 * shifted(n, i, j); }

START_TEST(inverse_beyond_the_range_of_float_keeps_double) {
  ck_assert(!check_solution(7, tiny, 1e-12));
}
END_TEST

/* A multiple of the projection that takes out the mean. */
static double centring(int n, int i, int j) { return 0.3 * ((i == j) - 1.0 / n); }

START_TEST(singular_matrix_gets_its_pseudo_inverse) {
  const double b[] = {1, 2, 3, 4, 5, 6, 7};
  double x[MAX_PITCH];
  solve(7, centring, b, x);
  for (int j = 0; j < 7; j++) ck_assert_double_eq_tol(x[j], (b[j] - 4) / 0.3, 1e-12);
}
END_TEST

static double spoilt(int n, int i, int j) { return i == 2 && j == 1 ? NAN : shifted(n, i, j); }

START_TEST(nan_is_passed_on) {
  const double b[] = {1, 2, 3, 4, 5};
  double x[MAX_PITCH];
  solve(5, spoilt, b, x);
  ck_assert_double_nan(x[0]);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("small inverses");
  TCase *tests = tcase_create("all");
  tcase_add_loop_test(tests, pivots_at_every_order, 1, MAX_ORDER + 1);
  tcase_add_test(tests, ill_conditioned_matrix_keeps_double);
  tcase_add_test(tests, inverse_beyond_the_range_of_float_keeps_double);
  tcase_add_test(tests, singular_matrix_gets_its_pseudo_inverse);
  tcase_add_test(tests, nan_is_passed_on);
  suite_add_tcase(suite, tests);
  return suite;
}
