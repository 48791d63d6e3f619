/* The elements that need a matrix for each cell, on two skew triangles that share an edge. */
#include "common/bernstein.h"
#include "element/element.h"
#include "suite.h"

#include <math.h>

enum { MAX_FUNCTIONS = 21, MAX_ENTRIES = MAX_FUNCTIONS * MAX_FUNCTIONS };

/* Vertices 1 and 2 are shared: edge 0 of the first triangle, and edge 2 of the second. */
static const double vertices[4][2] = {{-0.2, 0.1}, {1.3, -0.4}, {0.5, 0.9}, {2.1, 0.8}};
static const double sizes[4] = {0.7, 1.1, 0.4, 1.6};

static Arena *arena;
static void set_up(void) { arena = arena_create(); }
static void tear_down(void) { arena_destroy(arena); }

typedef struct {
  const IrkElement *element;
  double J[2][2], det, basis[MAX_ENTRIES], dual[MAX_ENTRIES];
} Triangle;

/* The triangle of the vertices first, first + 1 and first + 2. */
static Triangle map_element(const char *family, int degree, int first) {
  const char *why;
  const Element *element = element_create(arena, family, IRK_TRIANGLE, degree, &why);
  Graph *graph = graph_create(arena);
  Triangle triangle = {.element = &element->data};
  CellShape shape = {0};
  for (int i = 0; i < 2; i++)
    for (int j = 0; j < 2; j++) {
      triangle.J[i][j] = vertices[first + 1 + j][i] - vertices[first][i];
      shape.jacobian[i][j] = expr_number(graph, triangle.J[i][j]);
    }
  triangle.det = triangle.J[0][0] * triangle.J[1][1] - triangle.J[0][1] * triangle.J[1][0];
  for (int v = 0; v < 3; v++) shape.vertex_sizes[v] = expr_number(graph, sizes[first + v]);
  const Expr *basis[MAX_ENTRIES], *dual[MAX_ENTRIES];
  for (int n = 0; n < MAX_ENTRIES; n++) basis[n] = dual[n] = expr_number(graph, 0);
  element->cell_matrices(graph, triangle.element, &shape, basis, dual);
  for (int n = 0; n < MAX_ENTRIES; n++) {
    triangle.basis[n] = basis[n]->number;
    triangle.dual[n] = dual[n]->number;
  }
  return triangle;
}

/* A reference derivative of one reference component of the cell's basis function i. */
static double evaluate(const Triangle *triangle, int i, int component, int dX, int dY,
                       const double *point) {
  const IrkElement *element = triangle->element;
  double values[2 * MAX_FUNCTIONS], sum = 0;
  irk_element_evaluate(element, (int[3]){dX, dY}, point, values);
  for (int j = 0; j < element->num_functions; j++)
    sum += triangle->basis[i * element->num_functions + j] *
           values[j * element->value_size + component];
  return sum;
}

static double bell_slope(const Triangle *triangle, int i, int axis, const double *point) {
  const double *row = triangle->J[1 - axis];
  const double dX = evaluate(triangle, i, 0, 1, 0, point),
               dY = evaluate(triangle, i, 0, 0, 1, point);
  return (axis ? -1 : 1) * (row[1] * dX - row[0] * dY) / triangle->det;
}

static double piola_value(const Triangle *triangle, int i, int axis, const double *point) {
  const double *row = triangle->J[axis];
  const double X = evaluate(triangle, i, 0, 0, 0, point), Y = evaluate(triangle, i, 1, 0, 0, point);
  return (row[0] * X + row[1] * Y) / triangle->det;
}

START_TEST(the_two_matrices_are_dual) {
  const Triangle triangle = _i ? map_element("Bell", 5, 1) : map_element("MTW", 3, 1);
  const int n = triangle.element->num_dofs, width = triangle.element->num_functions;
  for (int i = 0; i < n; i++)
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int k = 0; k < n; k++) sum += triangle.dual[i * n + k] * triangle.basis[j * width + k];
      ck_assert_double_eq_tol(sum, i == j, 1e-13);
    }
}
END_TEST

START_TEST(bell_has_a_continuous_gradient) {
  const Triangle left = map_element("Bell", 5, 0), right = map_element("Bell", 5, 1);
  ck_assert_double_lt(left.det * right.det, 0);
  const double s = 0.31, on_left[] = {1 - s, s}, on_right[] = {s, 0};
  for (int dof = 0; dof < 24; dof++)
    for (int axis = 0; axis < 2; axis++)
      ck_assert_double_eq_tol(dof < 18 ? bell_slope(&left, dof, axis, on_left) : 0,
                              dof >= 6 ? bell_slope(&right, dof - 6, axis, on_right) : 0, 1e-12);
  ck_assert_double_eq_tol(bell_slope(&left, 7, 0, (double[]){1, 0}), 1 / sizes[1], 1e-12);
}
END_TEST

/* The normal component is continuous at each point, and the whole vector in the mean. */
START_TEST(mtw_is_continuous_in_the_mean) {
  const Triangle left = map_element("MTW", 3, 0), right = map_element("MTW", 3, 1);
  const double normal[] = {vertices[2][1] - vertices[1][1], vertices[1][0] - vertices[2][0]};
  const Rule rule = quadrature_on_facets(arena, IRK_TRIANGLE, 5);
  for (int dof = 0; dof < 15; dof++) { /* the second triangle has the shared edge's dofs last */
    const int own = dof < 3 ? dof + 6 : dof - 9;
    double mean[2] = {0};
    for (int q = 0; q < rule.num_points; q++) {
      const double s = rule.points[q];
      double jump[2];
      for (int axis = 0; axis < 2; axis++) {
        jump[axis] = (dof < 9 ? piola_value(&left, dof, axis, (double[]){1 - s, s}) : 0) -
                     (own >= 0 ? piola_value(&right, own, axis, (double[]){s, 0}) : 0);
        mean[axis] += rule.weights[q] * jump[axis];
      }
      ck_assert_double_eq_tol(jump[0] * normal[0] + jump[1] * normal[1], 0, 1e-12);
    }
    ck_assert_double_eq_tol(hypot(mean[0], mean[1]), 0, 1e-12);
  }
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("element map");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_loop_test(tests, the_two_matrices_are_dual, 0, 2);
  tcase_add_test(tests, bell_has_a_continuous_gradient);
  tcase_add_test(tests, mtw_is_continuous_in_the_mean);
  Suite *suite = suite_create("element map");
  suite_add_tcase(suite, tests);
  return suite;
}
