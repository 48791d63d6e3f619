/* The interface of <irk.h>, on a model whose solution is u0 2^(-t / halflife). */
#include "suite.h"

#include <irk.h>
#include <math.h>
#include <petscdmplex.h>

PetscErrorCode tank_create(MPI_Comm comm, IrkStepper **stepper);

static IrkStepper *tank;

static void create_tank(void) {
  ASSERT_OK(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  ASSERT_OK(tank_create(PETSC_COMM_WORLD, &tank));
}

static void destroy_tank(void) {
  ASSERT_OK(irk_stepper_destroy(&tank));
  ck_assert_ptr_null(tank);
  ASSERT_OK(PetscPopErrorHandler());
}

static void assert_state(IrkStepper *stepper, double time, double mean) {
  double value;
  ASSERT_OK(irk_stepper_get_time(stepper, &value));
  ck_assert_double_eq(value, time);
  ASSERT_OK(irk_stepper_get_monitor(stepper, "mean", &value));
  ck_assert_double_eq_tol(value, mean, 1e-8);
}

static IrkStatistics statistics_of(IrkStepper *stepper) {
  IrkStatistics statistics;
  ASSERT_OK(irk_stepper_get_statistics(stepper, &statistics));
  return statistics;
}

START_TEST(steps_of_any_size) {
  assert_state(tank, 0, 1);
  ASSERT_OK(irk_stepper_advance(tank, 0.25));
  ASSERT_OK(irk_stepper_advance(tank, 0.0625));
  assert_state(tank, 0.3125, exp2(-0.3125));
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  assert_state(tank, 1, 0.5);
  ck_assert_int_eq(statistics_of(tank).steps, 2 + 6);
  ck_assert_int_ne(irk_stepper_advance(tank, 0), 0);
  ck_assert_int_ne(irk_stepper_advance_to(tank, 0.5), 0);
}
END_TEST

START_TEST(constants_before_set_up) {
  const double x = 0.25;
  double value;
  ASSERT_OK(irk_stepper_set_constant(tank, "N", 10));
  ASSERT_OK(irk_stepper_set_constant(tank, "halflife", 2));
  ASSERT_OK(irk_stepper_set_constant_array(tank, "start", 2, (const double[]){3, 4}));
  ASSERT_OK(irk_stepper_get_constant(tank, "decay", &value));
  ck_assert_double_eq_tol(value, log(2) / 2, 1e-15);
  ASSERT_OK(irk_stepper_advance_to(tank, 2));
  ASSERT_OK(irk_stepper_evaluate(tank, NULL, 0, 0, &x, &value));
  ck_assert_double_eq_tol(value, (3 + 4 * x) / 2, 1e-8);
  ck_assert_int_eq(statistics_of(tank).dofs, 11);
}
END_TEST

START_TEST(constants_between_steps) {
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  ASSERT_OK(irk_stepper_set_constant(tank, "halflife", 0.5));
  ASSERT_OK(irk_stepper_set_constant(tank, "dt", 0.0625));
  ASSERT_OK(irk_stepper_advance_to(tank, 2));
  assert_state(tank, 2, 0.125);
  ck_assert_int_eq(statistics_of(tank).steps, 8 + 16);
}
END_TEST

START_TEST(another_constant_leaves_the_last_steps_size) {
  double dt;
  ASSERT_OK(irk_stepper_advance(tank, 0.25));
  ASSERT_OK(irk_stepper_set_constant(tank, "halflife", 2));
  ASSERT_OK(irk_stepper_get_constant(tank, "dt", &dt));
  ck_assert_double_eq(dt, 0.25);
  ASSERT_OK(irk_stepper_advance_towards(tank, 1));
  assert_state(tank, 0.375, exp2(-0.25 - 0.125 / 2));
}
END_TEST

START_TEST(refused_settings_change_nothing) {
  double value;
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  ck_assert_int_ne(irk_stepper_set_constant(tank, "N", 8), 0);
  ck_assert_int_ne(irk_stepper_set_constant(tank, "dt", -1), 0);
  ck_assert_int_ne(irk_stepper_set_constant(tank, "decay", NAN), 0);
  ck_assert_int_ne(irk_stepper_set_constant(tank, "start", 1), 0);
  ck_assert_int_ne(irk_stepper_set_constant(tank, "nothing", 1), 0);
  ck_assert_int_ne(irk_stepper_get_monitor(tank, "nothing", &value), 0);
  ck_assert_int_ne(irk_stepper_set_options_prefix(tank, "late_"), 0);
  ASSERT_OK(irk_stepper_get_constant(tank, "N", &value));
  ck_assert_double_eq(value, 4);
  ASSERT_OK(irk_stepper_advance_to(tank, 2));
  assert_state(tank, 2, 0.25);
}
END_TEST

START_TEST(a_failed_set_up_can_be_repeated) {
  ASSERT_OK(irk_stepper_set_constant(tank, "N", 2.5));
  ck_assert_int_ne(irk_stepper_set_up(tank), 0);
  ASSERT_OK(irk_stepper_set_constant(tank, "N", 3));
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  assert_state(tank, 1, 0.5);
}
END_TEST

START_TEST(functions_as_vectors) {
  Vec vector, wrong;
  double low, high;
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  ASSERT_OK(irk_stepper_create_vector(tank, NULL, &vector));
  ASSERT_OK(VecScale(vector, 6));
  ASSERT_OK(irk_stepper_set_solution(tank, vector));
  assert_state(tank, 1, 3);

  /* This supply draws u towards 1. */
  ASSERT_OK(VecSet(vector, log(2)));
  ASSERT_OK(irk_stepper_set_function(tank, "supply", vector));
  ASSERT_OK(irk_stepper_advance_to(tank, 2));
  ASSERT_OK(irk_stepper_get_solution(tank, vector));
  ASSERT_OK(VecMin(vector, NULL, &low));
  ASSERT_OK(VecMax(vector, NULL, &high));
  ck_assert_double_eq_tol(low, 2, 1e-8);
  ck_assert_double_eq_tol(high, 2, 1e-8);

  ASSERT_OK(VecCreateMPI(PETSC_COMM_WORLD, PETSC_DECIDE, 7, &wrong));
  ck_assert_int_eq(irk_stepper_set_solution(tank, wrong), PETSC_ERR_ARG_SIZ);
  ASSERT_OK(VecDestroy(&wrong));
  ASSERT_OK(VecDestroy(&vector));
}
END_TEST

START_TEST(a_failed_step_leaves_the_state) {
  Vec before, after;
  PetscBool same;
  ASSERT_OK(irk_stepper_set_constant(tank, "horizon", 1.5));
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  ASSERT_OK(irk_stepper_create_vector(tank, NULL, &before));
  ck_assert_int_eq(irk_stepper_advance(tank, 1), PETSC_ERR_NOT_CONVERGED);
  ASSERT_OK(irk_stepper_create_vector(tank, NULL, &after));
  ASSERT_OK(VecEqual(before, after, &same));
  ck_assert(same);
  assert_state(tank, 1, 0.5);
  ASSERT_OK(irk_stepper_advance(tank, 0.25));
  assert_state(tank, 1.25, exp2(-1.25));
  ck_assert_int_eq(statistics_of(tank).steps, 9);
  ASSERT_OK(VecDestroy(&before));
  ASSERT_OK(VecDestroy(&after));
}
END_TEST

static PetscInt iteration_limit(IrkStepper *stepper) {
  SNES snes;
  PetscInt limit;
  ASSERT_OK(irk_stepper_get_snes(stepper, &snes));
  ASSERT_OK(SNESGetTolerances(snes, NULL, NULL, NULL, &limit, NULL));
  return limit;
}

START_TEST(two_steppers_with_their_own_options_and_communicators) {
  IrkStepper *private;
  ASSERT_OK(tank_create(PETSC_COMM_SELF, &private));
  ASSERT_OK(irk_stepper_set_options_prefix(tank, "shared_"));
  ASSERT_OK(irk_stepper_set_options_prefix(private, "private_"));
  ASSERT_OK(PetscOptionsInsertString(NULL, "-shared_snes_max_it 17 -private_snes_max_it 23"));
  ASSERT_OK(irk_stepper_set_constant(private, "halflife", 0.5));
  for (int step = 0; step < 8; step++) {
    ASSERT_OK(irk_stepper_advance(tank, 0.125));
    ASSERT_OK(irk_stepper_advance(private, 0.125));
  }
  assert_state(tank, 1, 0.5);
  assert_state(private, 1, 0.25);
  ck_assert_int_eq(iteration_limit(tank), 17);
  ck_assert_int_eq(iteration_limit(private), 23);
  ASSERT_OK(irk_stepper_destroy(&private));
}
END_TEST

START_TEST(the_hosts_own_mesh) {
  DM dm;
  ASSERT_OK(PetscOptionsInsertString(
      NULL, "-own_dm_plex_dim 1 -own_dm_plex_box_faces 6 -own_dm_plex_box_upper 3"));
  ASSERT_OK(DMCreate(PETSC_COMM_WORLD, &dm));
  ASSERT_OK(DMSetType(dm, DMPLEX));
  ASSERT_OK(DMSetOptionsPrefix(dm, "own_"));
  ASSERT_OK(DMSetFromOptions(dm));
  ASSERT_OK(irk_stepper_set_dm(tank, dm));
  ASSERT_OK(DMDestroy(&dm));
  ASSERT_OK(irk_stepper_advance_to(tank, 1));
  assert_state(tank, 1, 1.5);
  ck_assert_int_eq(statistics_of(tank).dofs, 7);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("library");
  TCase *cases = tcase_create("tank");
  tcase_add_checked_fixture(cases, create_tank, destroy_tank);
  tcase_add_test(cases, steps_of_any_size);
  tcase_add_test(cases, constants_before_set_up);
  tcase_add_test(cases, constants_between_steps);
  tcase_add_test(cases, another_constant_leaves_the_last_steps_size);
  tcase_add_test(cases, refused_settings_change_nothing);
  tcase_add_test(cases, a_failed_set_up_can_be_repeated);
  tcase_add_test(cases, functions_as_vectors);
  tcase_add_test(cases, a_failed_step_leaves_the_state);
  tcase_add_test(cases, two_steppers_with_their_own_options_and_communicators);
  tcase_add_test(cases, the_hosts_own_mesh);
  suite_add_tcase(suite, cases);
  return suite;
}
