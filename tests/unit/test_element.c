/* Every element on its reference cell. */
#include "common/bernstein.h"
#include "element/element.h"
#include "suite.h"

#include <math.h>

static Arena *arena;
static void set_up(void) { arena = arena_create(); }
static void tear_down(void) { arena_destroy(arena); }

typedef struct {
  const char *name;
  IrkCellType cell;
  int first, last; /* degrees */
  int deficit;     /* the element of degree k holds all of P_(k - deficit) */
  int last_count;  /* of dofs at the last degree, from the literature's formula */
} Family;

static const Family families[] = {
    {"CG", IRK_INTERVAL, 1, 8, 0, 9},          {"CG", IRK_TRIANGLE, 1, 8, 0, 45},
    {"CG", IRK_QUADRILATERAL, 1, 8, 0, 81},    {"CG", IRK_TETRAHEDRON, 1, 8, 0, 165},
    {"CG", IRK_HEXAHEDRON, 1, 8, 0, 729},      {"DG", IRK_INTERVAL, 0, 8, 0, 9},
    {"DG", IRK_TRIANGLE, 0, 8, 0, 45},         {"DG", IRK_QUADRILATERAL, 0, 8, 0, 81},
    {"DG", IRK_TETRAHEDRON, 0, 8, 0, 165},     {"DG", IRK_HEXAHEDRON, 0, 8, 0, 729},
    {"S", IRK_QUADRILATERAL, 1, 3, 0, 12},     {"RT", IRK_TRIANGLE, 1, 8, 1, 80},
    {"RT", IRK_TETRAHEDRON, 1, 5, 1, 120},     {"BDM", IRK_TRIANGLE, 1, 8, 0, 90},
    {"BDM", IRK_TETRAHEDRON, 1, 5, 0, 168},    {"N1curl", IRK_TRIANGLE, 1, 8, 1, 80},
    {"N1curl", IRK_TETRAHEDRON, 1, 5, 1, 140}, {"MTW", IRK_TRIANGLE, 3, 3, 2, 9},
    {"Bell", IRK_TRIANGLE, 5, 5, 1, 18}};

static const IrkElement *create(const char *name, IrkCellType cell, int degree) {
  const char *why = "";
  const Element *element = element_create(arena, name, cell, degree, &why);
  ck_assert_msg(element, "%s", why);
  return &element->data;
}

/* Applies the functionals to jets[point][function][entry], giving [functional][function]. */
static double *apply_dofs(const IrkElement *element, int num_functions, const double *jets) {
  double *dofs = ARENA_NEW(arena, double, (element->num_dofs * num_functions));
  for (const IrkDualTerm *term = element->terms; term < element->terms + element->num_terms; term++)
    for (int j = 0; j < num_functions; j++)
      dofs[term->functional * num_functions + j] +=
          term->weight * jets[(term->point * num_functions + j) * element->jet_size + term->entry];
  return dofs;
}

static void assert_dual(const IrkElement *element) {
  const int dim = irk_cell(element->cell)->dim, n = element->num_functions;
  const size_t width = (size_t)n * element->jet_size;
  double *jets = ARENA_NEW(arena, double, (element->num_points * width));
  for (size_t q = 0; q < (size_t)element->num_points; q++)
    irk_element_evaluate_jets(element, element->points + q * dim, jets + q * width);
  const double *dofs = apply_dofs(element, n, jets);
  double error = 0;
  for (int k = 0; k < element->num_dofs * n; k++) error += fabs(dofs[k] - (k / n == k % n));
  ck_assert_msg(error < 1e-11 * n, "%s%d: %g", element->family, element->degree, error);
}

/* A derivative of one component of a field whose powers of linear functions have all monomials. */
static double polynomial(int dim, int degree, int component, const int *derivatives,
                         const double *x) {
  double base = 0.4, factor = 1;
  for (int axis = 0; axis < dim; axis++) {
    const double slope = sin(1 + axis + 4 * component);
    base += slope * x[axis];
    for (int k = 0; k < derivatives[axis]; k++) factor *= slope * degree--;
  }
  return factor * pow(base, degree);
}

static void assert_reproduces(const IrkElement *element, int degree) {
  const int dim = irk_cell(element->cell)->dim, count = irk_jet_count(dim, element->jet_order);
  double *jets = ARENA_NEW(arena, double, (element->num_points * element->jet_size));
  for (int n = 0; n < element->num_points * element->jet_size; n++) {
    int derivatives[3];
    irk_jet_derivatives(dim, n % count, derivatives);
    jets[n] = polynomial(dim, degree, n % element->jet_size / count, derivatives,
                         element->points + (size_t)(n / element->jet_size) * dim);
  }
  const double *dofs = apply_dofs(element, 1, jets), x[] = {0.21, 0.37, 0.12};
  double values[IRK_MAX_ELEMENT_VALUES];
  irk_element_evaluate(element, NULL, x, values);
  for (int component = 0; component < element->value_size; component++) {
    double sum = 0;
    for (int i = 0; i < element->num_dofs; i++)
      sum += dofs[i] * values[i * element->value_size + component];
    ck_assert_double_eq_tol(sum, polynomial(dim, degree, component, (int[3]){0}, x), 1e-11);
  }
}

/* The size of what must be continuous, for one function's value on a facet. */
static double trace(const IrkElement *element, const double *normal, const double *value) {
  if (element->value_size == 1) return fabs(value[0]);
  double along = 0, across = 0;
  for (int i = 0; i < element->value_size; i++) {
    along += normal[i] * value[i];
    for (int j = 0; j < i; j++) across += fabs(normal[i] * value[j] - normal[j] * value[i]);
  }
  return element->sobolev == IRK_HDIV ? fabs(along) : across;
}

/* Only the dofs in a facet's closure bear on the trace there. */
static void assert_local_traces(const IrkElement *element, int facet) {
  const IrkCell *cell = irk_cell(element->cell);
  double x[3], values[IRK_MAX_ELEMENT_VALUES], stray = 0;
  irk_cell_entity_point(cell, cell->dim - 1, facet, (double[]){0.23, 0.41}, x);
  irk_element_evaluate(element, NULL, x, values);
  const double *value = values;
  for (int dim = 0; dim <= cell->dim; dim++)
    for (int entity = 0; entity < cell->num_entities[dim]; entity++)
      for (int k = 0; k < element->entity_dofs[dim]; k++, value += element->value_size)
        if (!irk_cell_facet_contains(cell, facet, dim, entity))
          stray = fmax(stray, trace(element, cell->normals[facet], value));
  ck_assert_int_eq(value - values, (long)element->num_dofs * element->value_size);
  ck_assert_double_lt(stray, 1e-11);
}

START_TEST(families_are_finite_elements) {
  const Family *family = &families[_i];
  for (int degree = family->first; degree <= family->last; degree++) {
    const IrkElement *element = create(family->name, family->cell, degree);
    if (degree == family->last) ck_assert_int_eq(element->num_dofs, family->last_count);
    assert_dual(element);
    assert_reproduces(element, degree - family->deficit);
    if (element->sobolev == IRK_L2) continue;
    for (int facet = 0; facet < irk_cell(family->cell)->num_facets; facet++)
      assert_local_traces(element, facet);
  }
}
END_TEST

START_TEST(the_largest_element_keeps_its_accuracy) {
  const IrkElement *element = create("BDM", IRK_TETRAHEDRON, IRK_MAX_DEGREE);
  ck_assert_int_eq((long)element->num_functions * element->value_size, IRK_MAX_ELEMENT_VALUES);
  assert_reproduces(element, IRK_MAX_DEGREE);
}
END_TEST

START_TEST(lagrange_edge_nodes_are_lobatto_points) {
  const IrkElement *element = create("CG", IRK_TRIANGLE, 3);
  const double *last_edge = element->points + 14; /* nodes 7 and 8, along the X axis */
  ck_assert_double_eq_tol(last_edge[0], (1 - sqrt(0.2)) / 2, 1e-15);
  ck_assert_double_eq_tol(last_edge[2], (1 + sqrt(0.2)) / 2, 1e-15);
}
END_TEST

START_TEST(serendipity_is_hierarchical) {
  const double X = 0.3, Y = 0.8;
  double values[12];
  irk_element_evaluate(create("S", IRK_QUADRILATERAL, 3), NULL, (double[]){X, Y}, values);
  ck_assert_double_eq_tol(values[1], X * (1 - Y), 1e-15);
  ck_assert_double_eq_tol(values[4], X * (1 - X) * (1 - Y), 1e-15);
  ck_assert_double_eq_tol(values[5], X * (1 - X) * (2 * X - 1) * (1 - Y), 1e-15);
}
END_TEST

START_TEST(refusals_name_the_choices) {
  const char *why;
  ck_assert_ptr_null(element_create(arena, "Argyris", IRK_TRIANGLE, 5, &why));
  ck_assert_ptr_nonnull(strstr(why, "MTW or Bell"));
  ck_assert_ptr_null(element_create(arena, "RT", IRK_QUADRILATERAL, 1, &why));
  ck_assert_ptr_nonnull(strstr(why, "triangle or tetrahedron"));
  ck_assert_ptr_null(element_create(arena, "S", IRK_QUADRILATERAL, -40, &why));
  ck_assert_ptr_nonnull(strstr(why, "1, 2 or 3"));
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("element");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_set_timeout(tests, 120);
  tcase_add_loop_test(tests, families_are_finite_elements, 0, sizeof families / sizeof *families);
  tcase_add_test(tests, the_largest_element_keeps_its_accuracy);
  tcase_add_test(tests, lagrange_edge_nodes_are_lobatto_points);
  tcase_add_test(tests, serendipity_is_hierarchical);
  tcase_add_test(tests, refusals_name_the_choices);
  Suite *suite = suite_create("element");
  suite_add_tcase(suite, tests);
  return suite;
}
