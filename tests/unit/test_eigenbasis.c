#include "suite.h"

#include "base/compat.h"
#include "base/eigenbasis.h"

#include <math.h>

/* LobattoIIIC(3), which has one real eigenvalue and one pair, and LobattoIIIA(3). */
static const double lobatto_c[9] = {1. / 6,   -1. / 3, 1. / 6, 1. / 6, 5. / 12,
                                    -1. / 12, 1. / 6,  2. / 3, 1. / 6};
static const double lobatto_a[9] = {0, 0, 0, 5. / 24, 1. / 3, -1. / 24, 1. / 6, 2. / 3, 1. / 6};
static const double identity[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

static const struct {
  const double *P, *Q;
} pencils[] = {
    {identity, lobatto_c}, {lobatto_c, identity}, {lobatto_c, lobatto_a}, {identity, lobatto_a}};

static void multiply(const double *A, const double *x, double *y) {
  for (size_t i = 0; i < 3; i++) y[i] = A[3 * i] * x[0] + A[3 * i + 1] * x[1] + A[3 * i + 2] * x[2];
}

/* For a single dof, M and dt K are numbers. */
START_TEST(modes_solve_the_coupled_system) {
  const double mass = 2;
  const double stiffness = 5;
  const double b[3] = {1, -2, 0.5};
  double y[3];
  double x[3];
  double Px[3];
  double Qx[3];
  const IrkEigenbasis basis = irk_eigenbasis_compute(3, pencils[_i].P, pencils[_i].Q);
  ck_assert(basis.usable);
  bool has_zero_mode = false;
  for (int m = 0; m < basis.num_modes; m++)
    has_zero_mode |= basis.modes[m].re == 0 && basis.modes[m].im == 0;
  ck_assert(has_zero_mode == (pencils[_i].Q == lobatto_a));
  irk_square_apply(3, &basis.into, 1, b, y);
  for (int m = 0; m < basis.num_modes; m++) {
    const double re = mass + stiffness * basis.modes[m].re;
    const double im = stiffness * basis.modes[m].im;
    double *c = y + basis.modes[m].column;
    const double c_re = c[0];
    const double c_im = im > 0 ? c[1] : 0;
    c[0] = (c_re * re + c_im * im) / (re * re + im * im);
    if (im > 0) c[1] = (c_im * re - c_re * im) / (re * re + im * im);
  }
  irk_square_apply(3, &basis.back, 1, y, x);
  multiply(pencils[_i].P, x, Px);
  multiply(pencils[_i].Q, x, Qx);
  for (int i = 0; i < 3; i++)
    ck_assert_double_eq_tol(mass * Px[i] + stiffness * Qx[i], b[i], 1e-12);
}
END_TEST

START_TEST(radau_has_its_known_eigenvalues) {
  const double A[4] = {5. / 12, -1. / 12, 3. / 4, 1. / 4};
  const IrkEigenbasis basis = irk_eigenbasis_compute(2, (double[]){1, 0, 0, 1}, A);
  ck_assert_int_eq(basis.num_modes, 1);
  ck_assert_double_eq_tol(basis.modes[0].re, 1. / 3, 1e-14);
  ck_assert_double_eq_tol(basis.modes[0].im, sqrt(2) / 6, 1e-14);
}
END_TEST

START_TEST(a_repeated_diagonal_has_no_eigenbasis) {
  const double A[4] = {0.25, 0, 0.5, 0.25};
  const IrkEigenbasis basis = irk_eigenbasis_compute(2, (double[]){1, 0, 0, 1}, A);
  ck_assert(!basis.usable);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("eigenbasis");
  TCase *tests = tcase_create("pencils");
  tcase_add_loop_test(tests, modes_solve_the_coupled_system, 0, PETSC_STATIC_ARRAY_LENGTH(pencils));
  tcase_add_test(tests, radau_has_its_known_eigenvalues);
  tcase_add_test(tests, a_repeated_diagonal_has_no_eigenbasis);
  suite_add_tcase(suite, tests);
  return suite;
}
