#include "common/decode.h"
#include "suite.h"
#include "tableau/tableau.h"

#include <math.h>
#include <stdlib.h>

static Arena *arena;
static void set_up(void) { arena = arena_create(); }
static void tear_down(void) { arena_destroy(arena); }

typedef struct {
  const char *family;
  double arguments[TABLEAU_MAX_PARAMETERS];
  int order;
} Member;

static const TableauFamily *find_family(const char *name) {
  for (int n = 0; n < tableau_num_families; n++)
    if (strcmp(tableau_families[n].name, name) == 0) return &tableau_families[n];
  ck_abort_msg("there is no family %s", name);
}

static const IrkTableau *create(Member member) {
  const char *why = "";
  const IrkTableau *tableau =
      tableau_create(arena, find_family(member.family), member.arguments, &why);
  ck_assert_msg(tableau, "%s", why);
  return tableau;
}

static void assert_close(int count, const double *actual, const double *expected,
                         double tolerance) {
  for (int n = 0; n < count; n++) ck_assert_double_eq_tol(actual[n], expected[n], tolerance);
}

static const struct {
  const char *family;
  int first, order_loss;
  bool collocation, stiffly_accurate, invertible;
} fully_implicit[] = {{"GaussLegendre", 1, 0, true, false, true},
                      {"RadauIIA", 1, 1, true, true, true},
                      {"LobattoIIIA", 2, 2, true, true, false},
                      {"LobattoIIIC", 2, 2, false, true, true}};

START_TEST(fully_implicit_families_have_their_order) {
  for (int s = fully_implicit[_i].first; s <= TABLEAU_MAX_COLLOCATION_STAGES; s++) {
    const IrkTableau *tableau = create((Member){fully_implicit[_i].family, {s}, 0});
    ck_assert_int_eq(tableau->order, 2 * s - fully_implicit[_i].order_loss);
    ck_assert_int_eq(tableau_order(arena, tableau, 1e-11), tableau->order);
    ck_assert(tableau->collocation == fully_implicit[_i].collocation);
    ck_assert(tableau->stiffly_accurate == fully_implicit[_i].stiffly_accurate);
    const double *inverse = tableau_inverse(arena, tableau);
    ck_assert((inverse != NULL) == fully_implicit[_i].invertible);
    for (int n = 0; inverse && n < s * s; n++) {
      double product = 0;
      for (int k = 0; k < s; k++) product += inverse[n / s * s + k] * tableau->A[k * s + n % s];
      ck_assert_double_eq_tol(product, n / s == n % s, 2e-14);
    }
  }
}
END_TEST

/* Hairer and Wanner, section IV.5. */
START_TEST(closed_forms_hold_to_the_last_digit) {
  const double r = sqrt(6);
  const double radau[] = {(88 - 7 * r) / 360,     (296 - 169 * r) / 1800, (-2 + 3 * r) / 225,
                          (296 + 169 * r) / 1800, (88 + 7 * r) / 360,     (-2 - 3 * r) / 225,
                          (16 - r) / 36,          (16 + r) / 36,          1.0 / 9};
  assert_close(9, create((Member){"RadauIIA", {3}, 0})->A, radau, 1.2e-16);
  const double lobatto[] = {1.0 / 6,   -1.0 / 3, 1.0 / 6, 1.0 / 6, 5.0 / 12,
                            -1.0 / 12, 1.0 / 6,  2.0 / 3, 1.0 / 6};
  assert_close(9, create((Member){"LobattoIIIC", {3}, 0})->A, lobatto, 1e-30);
  const double trapezium[] = {0, 0, 0.5, 0.5};
  assert_close(4, create((Member){"LobattoIIIA", {2}, 0})->A, trapezium, 1e-30);
}
END_TEST

enum { NUM_PUBLISHED = 17 }; /* the first members are those of data/tableaux.json */

static const Member triangular[] = {{"WSODIRK", {4, 3, 2}, 3},
                                    {"WSODIRK", {4, 3, 3}, 3},
                                    {"WSODIRK", {6, 4, 3}, 4},
                                    {"WSODIRK", {7, 4, 4}, 4},
                                    {"WSODIRK", {12, 5, 4}, 5},
                                    {"WSODIRK", {12, 5, 5}, 5},
                                    {"ARS_DIRK_IMEX", {1, 1, 1}, 1},
                                    {"ARS_DIRK_IMEX", {1, 2, 1}, 1},
                                    {"ARS_DIRK_IMEX", {1, 2, 2}, 2},
                                    {"ARS_DIRK_IMEX", {2, 2, 2}, 2},
                                    {"ARS_DIRK_IMEX", {2, 3, 2}, 2},
                                    {"ARS_DIRK_IMEX", {2, 3, 3}, 3},
                                    {"ARS_DIRK_IMEX", {3, 4, 3}, 3},
                                    {"ARS_DIRK_IMEX", {4, 4, 3}, 3},
                                    {"SSPButcherTableau", {2, 2}, 2},
                                    {"SSPButcherTableau", {2, 3}, 2},
                                    {"SSPButcherTableau", {3, 3}, 3},
                                    {"SSPButcherTableau", {3, 4}, 3},
                                    {"SSPButcherTableau", {1, 1}, 1},
                                    {"SSPButcherTableau", {2, 16}, 2},
                                    {"BackwardEuler", {0}, 1},
                                    {"Alexander", {0}, 3},
                                    {"QinZhang", {0}, 2},
                                    {"PareschiRusso", {0.4}, 2},
                                    {"PareschiRusso", {0.7886751345948129}, 3}};

START_TEST(triangular_methods_have_their_order) {
  const IrkTableau *tableau = create(triangular[_i]);
  ck_assert_int_eq(tableau->order, triangular[_i].order);
  ck_assert_int_eq(tableau_order(arena, tableau, 1e-12), tableau->order);
  ck_assert(tableau_is_triangular(tableau));
  ck_assert(tableau_is_explicit(tableau) == (strstr(tableau->name, "SSP") != NULL));
  ck_assert(tableau_is_imex(tableau) == (strstr(tableau->name, "IMEX") != NULL));
}
END_TEST

/* Weak stage order q: b . A^l (A c^(k-1) - c^k / k) = 0 for all l, and k up to q. */
START_TEST(weak_stage_order_holds) {
  const IrkTableau *tableau = create(triangular[_i]);
  const int s = tableau->num_stages;
  ck_assert(tableau->stiffly_accurate);
  for (int k = 1; k <= triangular[_i].arguments[2]; k++) {
    double defect[TABLEAU_MAX_STAGES];
    for (int i = 0; i < s; i++) {
      defect[i] = -pow(tableau->c[i], k) / k;
      for (int j = 0; j < s; j++) defect[i] += tableau->A[i * s + j] * pow(tableau->c[j], k - 1);
    }
    for (int power = 0; power < s; power++) {
      for (int i = s - 1; i >= 0; i--) { /* defect = A defect, whose last entry is b . defect */
        defect[i] *= tableau->A[i * s + i];
        for (int j = 0; j < i; j++) defect[i] += tableau->A[i * s + j] * defect[j];
      }
      ck_assert_double_eq_tol(defect[s - 1], 0, 1e-12);
    }
  }
}
END_TEST

/* Compares with the numbers that follow `key` in a JSON text. */
static void assert_listed(const char *json, const char *key, int count, const double *actual) {
  const char *next = strstr(json, key);
  ck_assert_ptr_nonnull(next);
  for (int n = 0; n < count; n++) {
    char *end;
    ck_assert_double_eq_tol(actual[n], strtod(strpbrk(next, "-0123456789"), &end), 1e-9);
    next = end;
  }
}

START_TEST(published_coefficients_agree) {
  const IrkTableau *tableau = create(triangular[_i]);
  const int s = tableau->num_stages;
  const char *top = getenv("srcdir");
  IrkBytes file;
  ASSERT_OK(irk_read_file(arena_printf(arena, "%s/tests/unit/data/tableaux.json", top ? top : "."),
                          1 << 20, &file));
  const char *json = strstr(file.bytes, tableau->name);
  ck_assert_ptr_nonnull(json);
  assert_listed(json, "\"A\"", s * s, tableau->A);
  assert_listed(json, "\"b\"", s, tableau->b);
  assert_listed(json, "\"c\"", s, tableau->c);
  if (tableau_is_imex(tableau)) {
    assert_listed(json, "\"A_explicit\"", s * s, tableau->A_explicit);
    assert_listed(json, "\"b_explicit\"", s, tableau->b_explicit);
  }
  free(file.bytes);
}
END_TEST

START_TEST(a_users_tableau_gets_its_order) {
  const double A[16] = {[4] = 0.5, [9] = 0.5, [14] = 1}, b[] = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};
  const double c[] = {0, 0.5, 0.5, 1}, frozen[4] = {0};
  const char *why;
  const IrkTableau *classical = tableau_from_coefficients(arena, 4, A, b, c, &why);
  ck_assert_int_eq(classical->order, 4);
  ck_assert(tableau_is_explicit(classical) && !tableau_is_invertible(classical));
  ck_assert_int_eq(tableau_from_coefficients(arena, 4, A, b, frozen, &why)->order, 1);
  ck_assert_ptr_null(tableau_from_coefficients(arena, 4, A, c, c, &why));
  ck_assert_ptr_nonnull(strstr(why, "sum to 2"));
  ck_assert_ptr_null(tableau_from_coefficients(arena, 1, (double[]){NAN}, b, c, &why));
  ck_assert_ptr_null(tableau_from_coefficients(arena, 0, A, b, c, &why));
}
END_TEST

START_TEST(absent_members_are_refused) {
  static const Member absent[] = {{"RadauIIA", {0}, 0},
                                  {"RadauIIA", {2.5}, 0},
                                  {"RadauIIA", {1e300}, 0},
                                  {"GaussLegendre", {NAN}, 0},
                                  {"LobattoIIIC", {1}, 0},
                                  {"WSODIRK", {4, 4, 4}, 0},
                                  {"PareschiRusso", {INFINITY}, 0},
                                  {"SSPButcherTableau", {2, 1}, 0},
                                  {"ARS_DIRK_IMEX", {0}, 0}};
  for (size_t n = 0; n < sizeof absent / sizeof *absent; n++) {
    const char *why;
    ck_assert_ptr_null(
        tableau_create(arena, find_family(absent[n].family), absent[n].arguments, &why));
    ck_assert_ptr_nonnull(strstr(why, " takes "));
  }
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("tableau");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_set_timeout(tests, 60);
  tcase_add_loop_test(tests, fully_implicit_families_have_their_order, 0, 4);
  tcase_add_test(tests, closed_forms_hold_to_the_last_digit);
  tcase_add_loop_test(tests, triangular_methods_have_their_order, 0,
                      sizeof triangular / sizeof *triangular);
  tcase_add_loop_test(tests, weak_stage_order_holds, 0, 6);
  tcase_add_loop_test(tests, published_coefficients_agree, 0, NUM_PUBLISHED);
  tcase_add_test(tests, a_users_tableau_gets_its_order);
  tcase_add_test(tests, absent_members_are_refused);
  Suite *suite = suite_create("tableau");
  suite_add_tcase(suite, tests);
  return suite;
}
