/* The arithmetic of adaptive steps: embedded formulas and the controller. */
#include "stepper/controller.h"
#include "stepper/embedded.h"
#include "stepper/lagrange.h"
#include "suite.h"

#include <math.h>

static IrkEmbedded formula_of(IrkStageType type, IrkTableau tableau) {
  const IrkSystem stages = {.solves_for_values = type == IRK_STAGE_VALUE};
  const IrkStepperSpec spec = {.tableau = tableau, .stage_type = type, .stages = &stages};
  IrkMethod method;
  irk_method_analyse(&spec, &method);
  return irk_embedded_formula(&method);
}

/* Hairer and Wanner, Solving ODEs II, section IV.8: the weights of the three stage increments. */
START_TEST(radau_has_the_published_estimate) {
  const double root = sqrt(6), c[] = {(4 - root) / 10, (4 + root) / 10, 1};
  const double published[] = {(-13 - 7 * root) / 3, (-13 + 7 * root) / 3, -1.0 / 3};
  double A[9];
  for (size_t i = 0; i < 3; i++) irk_lagrange_integrals(3, c, c[i], A + 3 * i);
  const IrkEmbedded formula = formula_of(
      IRK_STAGE_VALUE,
      (IrkTableau){
          .num_stages = 3, .order = 5, .A = A, .b = A + 6, .c = c, .stiffly_accurate = true});
  ck_assert_int_eq(formula.order, 3);
  for (int j = 0; j < 3; j++) ck_assert_double_eq_tol(-formula.probe.rate[j], published[j], 1e-13);
}
END_TEST

/* For u' = lambda u the stages are k = lambda (1 + z c + z^2 A c + ...) u, and for u' = t^2 / 2
 * they are dt^2 c^2 / 2. Both have u''' = 1 in these units, and must give one estimate. */
START_TEST(alexanders_estimate_is_a_multiple_of_the_third_derivative) {
  const double x = 0.43586652150845900, c[] = {x, (1 + x) / 2, 1};
  const double A[3][3] = {
      {x}, {(1 - x) / 2, x}, {-1.5 * x * x + 4 * x - 0.25, 1.5 * x * x - 5 * x + 1.25, x}};
  const IrkTableau alexander = {
      .num_stages = 3, .order = 3, .A = &A[0][0], .b = A[2], .c = c, .stiffly_accurate = true};
  const IrkEmbedded formula = formula_of(IRK_STAGE_DIRK, alexander);
  double linear = 0, forced = 0;
  for (int j = 0; j < 3; j++) {
    linear += formula.probe.rate[j] * irk_dot(3, A[j], c);
    forced += formula.probe.rate[j] * c[j] * c[j] / 2;
  }
  ck_assert_int_eq(formula.order, 2);
  ck_assert_double_eq_tol(linear, forced, 1e-13);
  ck_assert_double_gt(fabs(linear), 0.1);
}
END_TEST

START_TEST(an_explicit_method_has_no_estimate) {
  const double A[] = {0, 0, 1, 0}, b[] = {0.5, 0.5}, c[] = {0, 1};
  const IrkTableau heun = {.num_stages = 2, .order = 2, .A = A, .b = b, .c = c};
  ck_assert_int_eq(formula_of(IRK_STAGE_EXPLICIT, heun).order, 0);
}
END_TEST

static const IrkControl control = {.dtmin = 1e-12, .dtmax = 100, .power = 4, .change_cost = 2};

/* Runs the controller on errors (dt / longest)^4, where `longest` changes by a factor each step. */
static int count_rejections(IrkController *controller, int num_steps, double longest,
                            double factor) {
  int total = 0;
  for (int step = 0; step < num_steps; step++) {
    int rejections = 0;
    for (; controller->proposal > longest; rejections++)
      irk_controller_reject(controller, control, controller->proposal,
                            pow(controller->proposal / longest, 4));
    irk_controller_accept(controller, control, controller->proposal,
                          pow(controller->proposal / longest, 4), rejections);
    total += rejections;
    longest *= factor;
  }
  return total;
}

START_TEST(the_size_settles_just_under_the_tolerance) {
  IrkController controller = {.proposal = 1e-6};
  ck_assert_int_eq(count_rejections(&controller, 30, 0.3, 1), 0);
  ck_assert_double_gt(controller.proposal, 0.7 * 0.3);
  ck_assert_double_lt(controller.proposal, 0.3);
}
END_TEST

/* A controller that does not predict would have most of these steps rejected. */
START_TEST(a_steady_decline_is_foreseen) {
  IrkController controller = {.proposal = 0.5};
  ck_assert_int_le(count_rejections(&controller, 30, 1, 0.7), 2);
}
END_TEST

START_TEST(a_small_gain_waits_until_it_pays) {
  IrkController controller = {.proposal = 1};
  count_rejections(&controller, 5, 1.4, 1);
  ck_assert_double_eq(controller.proposal, 1);
  count_rejections(&controller, 10, 1.4, 1);
  ck_assert_double_gt(controller.proposal, 1);
}
END_TEST

START_TEST(a_shortened_step_leaves_the_proposal) {
  IrkController controller = {.proposal = 1};
  irk_controller_accept(&controller, control, 1e-3, 1e-12, 0);
  ck_assert_double_eq(controller.proposal, 1);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("control");
  TCase *cases = tcase_create("arithmetic");
  tcase_add_test(cases, radau_has_the_published_estimate);
  tcase_add_test(cases, alexanders_estimate_is_a_multiple_of_the_third_derivative);
  tcase_add_test(cases, an_explicit_method_has_no_estimate);
  tcase_add_test(cases, the_size_settles_just_under_the_tolerance);
  tcase_add_test(cases, a_steady_decline_is_foreseen);
  tcase_add_test(cases, a_small_gain_waits_until_it_pays);
  tcase_add_test(cases, a_shortened_step_leaves_the_proposal);
  suite_add_tcase(suite, cases);
  return suite;
}
