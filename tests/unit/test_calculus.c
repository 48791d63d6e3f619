/* Seeded random expressions: derivatives against finite differences, and identities of tensor
 * algebra and vector calculus. */
#include "suite.h"
#include "symbolic/algebra.h"
#include "symbolic/calculus.h"
#include "symbolic/derivative.h"
#include "symbolic/indexed.h"

#include <math.h>
#include <stdint.h>

static Arena *arena;
static Graph *graph;
static Algebra algebra;
static uint64_t state;

static void refuse(void *owner, const char *why) {
  (void)owner;
  ck_abort_msg("%s", why);
}

static void count(void *owner, int operations) {
  (void)owner;
  (void)operations;
}

static void set_up(void) {
  arena = arena_create();
  graph = graph_create(arena);
  algebra = (Algebra){.graph = graph, .dim = 3, .refuse = refuse, .count = count};
}

static void tear_down(void) { arena_destroy(arena); }

/* ---- Random expressions of x, y, z and a Function u ---- */

static int choose(int choices) {
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (int)(state >> 33) % choices;
}

static double uniform(void) { return choose(1000003) / 500001.0 - 1; }
static const Expr *number(double x) { return expr_number(graph, x); }

static const Expr *coordinate(int axis) {
  return expr_symbol(graph, (Symbol){.kind = SYMBOL_COORDINATE, .component = axis});
}

static const Expr *function(void) { return expr_symbol(graph, (Symbol){.kind = SYMBOL_FUNCTION}); }

/* Within (centre - 0.8, centre + 0.8), to stay inside a function's domain. */
static const Expr *near(double centre, const Expr *e) {
  return expr_add(graph, number(centre), expr_scale(graph, 0.8, expr_unary(graph, EXPR_SIN, e)));
}

static const Expr *random_unary(const Expr *a) {
  const ExprKind kind = (ExprKind)(EXPR_SQRT + choose(EXPR_SIGN - EXPR_SQRT + 1));
  const bool needs_large = kind == EXPR_SQRT || kind == EXPR_LN || kind == EXPR_ACOSH;
  return expr_unary(graph, kind, near(needs_large ? 2 : 0, a));
}

static const Expr *random_expression(int depth, bool has_function) {
  if (depth == 0) {
    const int leaf = choose(has_function ? 7 : 4);
    if (leaf > 3) return leaf == 4 ? expr_dx(graph, function(), choose(3)) : function();
    return leaf == 3 ? number(uniform()) : coordinate(leaf);
  }
  const Expr *a = random_expression(depth - 1, has_function);
  const Expr *b = random_expression(choose(depth), has_function);
  switch (choose(12)) {
  case 0: return expr_add(graph, a, b);
  case 1: return expr_sub(graph, a, b);
  case 2: return expr_mul(graph, a, b);
  case 3: return expr_div(graph, a, near(2, b));
  case 4: return expr_pow(graph, near(2, a), near(0, b));
  case 5: return expr_pow(graph, near(0, a), number(2 + choose(3)));
  case 6: return expr_binary(graph, EXPR_ATAN2, a, near(2, b));
  case 7: return expr_binary(graph, choose(2) ? EXPR_MIN : EXPR_MAX, a, b);
  case 8: return expr_select(graph, expr_binary(graph, EXPR_LESS, a, number(0.1)), b, a);
  default: return random_unary(a);
  }
}

static const Tensor *random_tensor(Shape shape) {
  Tensor *tensor = tensor_create(&algebra, shape);
  for (int n = 0; n < tensor->size; n++) tensor->entries[n] = random_expression(2, false);
  return tensor;
}

/* With numbers for its symbols, an expression folds to a number, by libm. */
static double value_at(const Expr *e, const double x[3]) {
  ExprMap image = {.arena = arena};
  for (int axis = 0; axis < 3; axis++) expr_map_put(&image, coordinate(axis), number(x[axis]));
  const Expr *value = expr_rewrite(graph, e, &image, NULL, NULL);
  ck_assert_int_eq(value->kind, EXPR_NUMBER);
  return value->number;
}

/* ---- Finite differences ---- */

static const double STEP = 1e-6;

static void assert_slope(double exact, double before, double after) {
  ck_assert_double_eq_tol(exact, (after - before) / (2 * STEP), 1e-7 * (1 + fabs(exact)));
}

static void assert_derivative(const Expr *e, const Expr *derivative, int axis) {
  double x[3] = {0.3, -0.55, 0.7};
  const double exact = value_at(derivative, x);
  x[axis] -= STEP;
  const double before = value_at(e, x);
  x[axis] += 2 * STEP;
  assert_slope(exact, before, value_at(e, x));
}

START_TEST(first_and_second_derivatives_match_differences) {
  state = (uint64_t)_i;
  for (int trial = 0; trial < 200; trial++) {
    const Expr *e = random_expression(1 + choose(5), false);
    const int first = choose(3), second = choose(3);
    const Expr *slope = expr_dx(graph, e, first);
    assert_derivative(e, slope, first);
    assert_derivative(slope, expr_dx(graph, slope, second), second);
  }
}
END_TEST

static const Expr *with_function(const Expr *e, const Expr *u) {
  ExprMap pairs = {.arena = arena};
  expr_map_put(&pairs, function(), u);
  return expr_substitute_fields(graph, e, &pairs);
}

START_TEST(gateaux_derivative_matches_differences) {
  state = (uint64_t)_i;
  for (int trial = 0; trial < 200; trial++) {
    const double x[3] = {uniform(), uniform(), uniform()};
    const Expr *e = random_expression(1 + choose(4), true);
    const Expr *product = expr_mul(graph, coordinate(0), coordinate(1));
    const Expr *u = near(0.3, expr_add(graph, product, coordinate(2)));
    const Expr *v = random_expression(2, false), *change = expr_scale(graph, STEP, v);
    ExprMap pairs = {.arena = arena};
    expr_map_put(&pairs, function(), v);
    const double exact = value_at(with_function(expr_gateaux(graph, e, &pairs), u), x);
    const double before = value_at(with_function(e, expr_sub(graph, u, change)), x);
    assert_slope(exact, before, value_at(with_function(e, expr_add(graph, u, change)), x));
  }
}
END_TEST

/* Where max(x, 0) and min(y, 0) are both switched off, the root of any of these is constant. */
START_TEST(a_rejected_branch_gives_no_nan) {
  const Expr *a = expr_binary(graph, EXPR_MAX, coordinate(0), number(0));
  const Expr *sum = expr_add(graph, coordinate(0), coordinate(1));
  const Expr *b = expr_binary(graph, EXPR_MIN, sum, number(0)), *z = coordinate(2);
  const Expr *radicands[] = {a,
                             expr_scale(graph, 2, a),
                             expr_mul(graph, z, expr_neg(graph, b)),
                             expr_div(graph, a, z),
                             expr_sub(graph, a, b),
                             expr_add(graph, expr_mul(graph, a, a), expr_pow(graph, b, number(2)))};
  for (size_t n = 0; n < sizeof radicands / sizeof(const Expr *); n++) {
    const Expr *root = expr_unary(graph, EXPR_SQRT, radicands[n]), *slope = expr_dx(graph, root, 0);
    ck_assert_double_eq(value_at(slope, (double[]){-1, 2, 3}), 0);
    assert_derivative(root, slope, 0);
  }
}
END_TEST

/* ---- Identities ---- */

static void assert_same(const Tensor *a, const Tensor *b) {
  const double x[3] = {uniform(), uniform(), uniform()};
  ck_assert(shape_equal(a->shape, b->shape));
  for (int n = 0; n < a->size; n++) {
    const double value = value_at(a->entries[n], x);
    ck_assert_double_eq_tol(value, value_at(b->entries[n], x), 1e-9 * (1 + fabs(value)));
  }
}

START_TEST(matrix_identities_hold) {
  state = (uint64_t)_i;
  Algebra *g = &algebra;
  const int size = 1 + _i % 4;
  const Tensor *identity = tensor_identity(g, size), *B = random_tensor(identity->shape);
  const Tensor *A = tensor_add(g, random_tensor(B->shape), tensor_scale(g, 10, identity));
  const Tensor *det = tensor_determinant(g, A), *inverse = tensor_inverse(g, A);
  assert_same(tensor_multiply(g, A, inverse), identity);
  assert_same(tensor_determinant(g, tensor_dot(g, A, B)),
              tensor_multiply(g, det, tensor_determinant(g, B)));
  assert_same(tensor_add(g, tensor_sym(g, A), tensor_skew(g, A)), A);
  assert_same(tensor_inner(g, A, B), tensor_trace(g, tensor_dot(g, tensor_transpose(g, A), B)));
  assert_same(tensor_trace(g, tensor_dev(g, A)), tensor_scalar(g, number(0)));
  /* Jacobi's formula. */
  const Tensor *variable = tensor_variable(g, A);
  const Tensor *slope = tensor_diff(g, tensor_determinant(g, variable), variable);
  Tensor *plain = tensor_create(g, slope->shape);
  ExprMap image = {.arena = arena};
  for (int n = 0; n < A->size; n++) expr_map_put(&image, variable->entries[n], A->entries[n]);
  for (int n = 0; n < A->size; n++)
    plain->entries[n] = expr_rewrite(graph, slope->entries[n], &image, NULL, NULL);
  assert_same(plain, tensor_multiply(g, det, tensor_transpose(g, inverse)));
}
END_TEST

START_TEST(vector_calculus_identities_hold) {
  state = (uint64_t)_i;
  Algebra *g = &algebra;
  g->dim = 2 + _i % 2;
  const Tensor *a = random_tensor(shape_of_vector(g->dim)), *b = random_tensor(a->shape);
  const Tensor *laplacian = tensor_div(g, tensor_grad(g, a));
  assert_same(tensor_curl(g, tensor_curl(g, a)),
              tensor_subtract(g, tensor_grad(g, tensor_div(g, a)), laplacian));
  assert_same(tensor_dot(g, tensor_grad(g, a), b), tensor_dot(g, b, tensor_nabla_grad(g, a)));
  const Tensor *transport =
      tensor_add(g, tensor_dot(g, tensor_grad(g, a), b), tensor_multiply(g, a, tensor_div(g, b)));
  assert_same(tensor_div(g, tensor_outer(g, a, b)), transport);
  assert_same(tensor_nabla_div(g, tensor_outer(g, b, a)), transport);
  if (g->dim == 3)
    assert_same(tensor_div(g, tensor_cross(g, a, b)),
                tensor_subtract(g, tensor_dot(g, b, tensor_curl(g, a)),
                                tensor_dot(g, a, tensor_curl(g, b))));
}
END_TEST

static const Indexed *with_indices(const Tensor *matrix, int row, int column) {
  const Indexed *plain = indexed_plain(&algebra, matrix);
  return indexed_open(&algebra, indexed_open(&algebra, plain, 0, row), 0, column);
}

START_TEST(index_sums_match_matrix_products) {
  state = (uint64_t)_i;
  Algebra *g = &algebra;
  enum { I, J, K };
  const Tensor *A = random_tensor(shape_of_matrix(2, 3)), *B = random_tensor(shape_of_matrix(3, 4));
  const Indexed *C =
      indexed_product(g, tensor_multiply, with_indices(A, I, J), with_indices(B, J, K));
  assert_same(indexed_close(g, C, 2, (int[]){I, K})->slices[0], tensor_dot(g, A, B));
  assert_same(indexed_close(g, C, 2, (int[]){K, I})->slices[0],
              tensor_transpose(g, tensor_dot(g, A, B)));
  const Tensor *S = tensor_slice(g, B, 1, 3, -1, 3);
  assert_same(tensor_pick(g, S, 1, 2), tensor_pick(g, B, 1, 1));
  assert_same(with_indices(S, I, I)->slices[0], tensor_trace(g, S));
  const Indexed *sum = indexed_zip(g, tensor_add, with_indices(S, I, J), with_indices(S, J, I));
  assert_same(indexed_close(g, sum, 2, (int[]){I, J})->slices[0],
              tensor_scale(g, 2, tensor_sym(g, S)));
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("calculus");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_loop_test(tests, first_and_second_derivatives_match_differences, 0, 8);
  tcase_add_loop_test(tests, gateaux_derivative_matches_differences, 0, 8);
  tcase_add_test(tests, a_rejected_branch_gives_no_nan);
  tcase_add_loop_test(tests, matrix_identities_hold, 0, 8);
  tcase_add_loop_test(tests, vector_calculus_identities_hold, 0, 8);
  tcase_add_loop_test(tests, index_sums_match_matrix_products, 0, 2);
  Suite *suite = suite_create("calculus");
  suite_add_tcase(suite, tests);
  return suite;
}
