/* The vector functions against libm in extended precision. */
#include "suite.h"

#include <float.h>
#include <irk/lane_math.h>

static const struct {
  IrkLanes (*lanes)(IrkLanes);
  long double (*exact)(long double);
  double lower, upper;
} ranges[] = {
    {irk_sin, sinl, -7, 7},     {irk_sin, sinl, -2e5, 2e5},    {irk_cos, cosl, -7, 7},
    {irk_cos, cosl, -2e5, 2e5}, {irk_exp, expl, -1, 1},        {irk_exp, expl, -705, 705},
    {irk_log, logl, 0.5, 2},    {irk_log, logl, 0.999, 1.001}, {irk_log, logl, 1e-300, 1e-290},
    {irk_log, logl, 1, 1e301},
};

START_TEST(functions_are_good_to_two_units_in_the_last_place) {
  enum { SAMPLES = 20011 };
  double worst = 0;
  for (int n = 0; n < SAMPLES; n++) {
    IrkLanes x;
    for (int lane = 0; lane < IRK_LANES; lane++) {
      const double fraction = (n + lane / (double)IRK_LANES) / SAMPLES;
      IRK_LANE(x, lane) = ranges[_i].lower + fraction * (ranges[_i].upper - ranges[_i].lower);
    }
    IrkLanes y = ranges[_i].lanes(x);
    for (int lane = 0; lane < IRK_LANES; lane++) {
      const long double exact = ranges[_i].exact(IRK_LANE(x, lane));
      const double unit = ldexp(DBL_EPSILON, ilogb(fmax(fabs((double)exact), DBL_MIN)));
      const double error = (double)fabsl(IRK_LANE(y, lane) - exact) / unit;
      if (!(error <= worst)) worst = error;
    }
  }
  ck_assert_double_le(worst, 2);
}
END_TEST

static double first(IrkLanes x) { return IRK_LANE(x, 0); }

START_TEST(special_values_follow_libm) {
  ck_assert_double_eq(first(irk_cos(irk_splat(0))), 1);
  ck_assert_double_eq(first(irk_sin(irk_splat(0))), 0);
  ck_assert_double_eq(first(irk_exp(irk_splat(0))), 1);
  ck_assert_double_eq(first(irk_log(irk_splat(1))), 0);
  ck_assert_double_eq(first(irk_exp(irk_splat(-1000))), 0);
  ck_assert_double_eq(first(irk_exp(irk_splat(1000))), INFINITY);
  ck_assert_double_eq(first(irk_log(irk_splat(0))), -INFINITY);
  ck_assert_double_nan(first(irk_log(irk_splat(-1))));
  ck_assert_double_nan(first(irk_sin(irk_splat(INFINITY))));
  ck_assert_double_nan(first(irk_exp(irk_splat(NAN))));
}
END_TEST

START_TEST(a_rejected_branch_leaks_nothing) {
  const IrkLanes no = irk_less(irk_splat(2), irk_splat(1));
  ck_assert_double_eq(first(irk_select(no, irk_splat(NAN), irk_splat(3))), 3);
  ck_assert_double_eq(first(irk_select(1 - no, irk_splat(3), irk_splat(INFINITY))), 3);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("lane_math");
  tcase_add_loop_test(tests, functions_are_good_to_two_units_in_the_last_place, 0,
                      sizeof ranges / sizeof *ranges);
  tcase_add_test(tests, special_values_follow_libm);
  tcase_add_test(tests, a_rejected_branch_leaks_nothing);
  Suite *suite = suite_create("lane_math");
  suite_add_tcase(suite, tests);
  return suite;
}
