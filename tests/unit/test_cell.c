/* Reference cells and Bernstein polynomials. */
#include "common/bernstein.h"
#include "suite.h"

#include <math.h>

/* The divergence theorem for the fields x_j e_i fixes each normal's direction, sign and length. */
START_TEST(normals_obey_the_divergence_theorem) {
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  const double measure = irk_cell(cell->facet_type)->volume;
  const int corners = cell->entity_num_vertices[cell->dim - 1];
  for (int i = 0; i < cell->dim; i++)
    for (int j = 0; j < cell->dim; j++) {
      double flux = 0;
      for (int facet = 0; facet < cell->num_facets; facet++)
        for (int k = 0; k < corners; k++) {
          const double *vertex = cell->vertices[cell->entity_vertices[cell->dim - 1][facet][k]];
          flux += measure * cell->normals[facet][i] * vertex[j] / corners;
        }
      ck_assert_double_eq_tol(flux, i == j ? cell->volume : 0, 1e-15);
    }
}
END_TEST

START_TEST(entities_are_images_of_their_reference_cells) {
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  for (int dim = 1; dim <= cell->dim; dim++) {
    const IrkCell *shape = irk_cell_of_entities(cell, dim);
    for (int entity = 0; entity < cell->num_entities[dim]; entity++)
      for (int k = 0; k < shape->num_vertices; k++) {
        double point[3] = {0};
        irk_cell_entity_point(cell, dim, entity, shape->vertices[k], point);
        const double *vertex = cell->vertices[cell->entity_vertices[dim][entity][k]];
        for (int axis = 0; axis < 3; axis++) ck_assert_double_eq(point[axis], vertex[axis]);
      }
  }
}
END_TEST

START_TEST(bernstein_polynomials_sum_to_one) {
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  for (int degree = 0; degree <= IRK_MAX_DEGREE; degree++) {
    double values[IRK_MAX_BERNSTEIN], sum = 0;
    irk_bernstein_evaluate(cell, degree, NULL, (double[]){0.2, 0.3, 0.15}, values);
    for (int n = 0; n < irk_bernstein_count(cell, degree); n++) sum += values[n];
    ck_assert_double_eq_tol(sum, 1, 1e-14);
  }
}
END_TEST

START_TEST(bernstein_derivatives_match_differences) {
  const IrkCell *cell = irk_cell((IrkCellType)_i);
  const int degree = 4;
  const double h = 1e-5;
  for (int number = 0; number < irk_jet_count(cell->dim, degree); number++)
    for (int axis = 0; axis < cell->dim; axis++) {
      double point[] = {0.2, 0.3, 0.15}, ahead[125], behind[125], slope[125];
      int derivatives[3];
      irk_jet_derivatives(cell->dim, number, derivatives);
      point[axis] += h;
      irk_bernstein_evaluate(cell, degree, derivatives, point, ahead);
      point[axis] -= 2 * h;
      irk_bernstein_evaluate(cell, degree, derivatives, point, behind);
      point[axis] += h;
      derivatives[axis]++;
      irk_bernstein_evaluate(cell, degree, derivatives, point, slope);
      double error = 0;
      for (int n = 0; n < irk_bernstein_count(cell, degree); n++)
        error = fmax(error, fabs((ahead[n] - behind[n]) / (2 * h) - slope[n]));
      ck_assert_double_lt(error, 1e-5);
    }
}
END_TEST

START_TEST(jets_are_in_graded_order) {
  static const int expected[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1},
                                    {2, 0, 0}, {1, 1, 0}, {1, 0, 1}, {0, 2, 0},
                                    {0, 1, 1}, {0, 0, 2}, {3, 0, 0}};
  for (int number = 0; number < 11; number++) {
    int derivatives[3];
    irk_jet_derivatives(3, number, derivatives);
    ck_assert_mem_eq(derivatives, expected[number], sizeof derivatives);
  }
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("cell");
  tcase_add_loop_test(tests, normals_obey_the_divergence_theorem, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, entities_are_images_of_their_reference_cells, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, bernstein_polynomials_sum_to_one, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, bernstein_derivatives_match_differences, 0, IRK_NUM_CELL_TYPES);
  tcase_add_test(tests, jets_are_in_graded_order);
  Suite *suite = suite_create("cell");
  suite_add_tcase(suite, tests);
  return suite;
}
