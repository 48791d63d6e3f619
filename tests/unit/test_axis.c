#include "io/axis.h"
#include "suite.h"

#include <math.h>
#include <stdlib.h>

static const struct {
  double values[4];
  bool logarithmic;
} samples[] = {
    {{0, 0.3, 0.7, 1}, false},      {{1, 1e-2, 1e-4, 1e-6}, true},
    {{0, 1e-9, 1e-6, 1e-3}, true}, /* an error that starts at zero */
    {{1e-9, 0.8, 0.9, 1}, false},  /* one small value is no reason */
    {{-1, 1e-3, 1e-6, 100}, false}, {{2, 2, 2, 2}, false},
    {{0, 0, 0, 0}, false},          {{1, 1 + 1e-9, 1 + 2e-9, 1}, false},
    {{-1e299, 0, 1, 1e299}, false}, {{NAN, 1, INFINITY, 2}, false},
};

START_TEST(axis_shows_the_samples_and_its_labels_tell_the_truth) {
  const double *values = samples[_i].values;
  const IrkAxis axis = irk_axis_around((IrkSamples){values, 4, 1});
  ck_assert_int_eq(axis.logarithmic, samples[_i].logarithmic);
  for (int i = 0; i < 4; i++)
    if (isfinite(values[i]) && !(axis.logarithmic && values[i] == 0))
      ck_assert_double_eq_tol(irk_axis_position(&axis, values[i]), 0.5, 0.501);

  IrkTick ticks[IRK_MAX_TICKS];
  const int count = irk_axis_ticks(&axis, ticks);
  ck_assert_int_ge(count, 3);
  for (int i = 0; i < count; i++)
    ck_assert_double_eq_tol(irk_axis_position(&axis, strtod(ticks[i].label.text, NULL)),
                            ticks[i].position, 1e-4);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("axis");
  tcase_add_loop_test(tests, axis_shows_the_samples_and_its_labels_tell_the_truth, 0,
                      sizeof samples / sizeof *samples);
  Suite *suite = suite_create("axis");
  suite_add_tcase(suite, tests);
  return suite;
}
