/* Each element holds some polynomials. Whatever carries one from dofs to values, or from level to
 * level, must return it, on meshes whose cells lie anyhow. */
#include "meshes.h"

#include "element/element.h"
#include "space/evaluate.h"
#include "space/interpolate.h"
#include "space/transfer.h"

#include <math.h>

static const struct {
  const char *family;
  IrkCellType cell;
  int degree, holds;
  int num_dofs, on_boundary; /* on a box of two bricks along each axis */
} cases[] = {{"CG", IRK_INTERVAL, 4, 4, 9, 2},           {"CG", IRK_TRIANGLE, 4, 4, 81, 32},
             {"CG", IRK_QUADRILATERAL, 4, 4, 81, 32},    {"CG", IRK_TETRAHEDRON, 4, 4, 729, 386},
             {"CG", IRK_HEXAHEDRON, 4, 4, 729, 386},     {"DG", IRK_TRIANGLE, 0, 0, 8, 0},
             {"DG", IRK_HEXAHEDRON, 1, 1, 64, 0},        {"S", IRK_QUADRILATERAL, 3, 3, 33, 24},
             {"RT", IRK_TRIANGLE, 2, 1, 48, 16},         {"RT", IRK_TETRAHEDRON, 1, 0, 120, 48},
             {"BDM", IRK_TETRAHEDRON, 1, 1, 360, 144},   {"N1curl", IRK_TRIANGLE, 2, 1, 48, 16},
             {"N1curl", IRK_TETRAHEDRON, 2, 1, 436, 240}};

enum { NUM_CASES = sizeof cases / sizeof *cases, COPIES = 2 };

/* Field 1 of the space is under test. Field 0 is there to be in its way. */
static struct {
  Arena *arena;
  IrkField fields[2];
  IrkSpaceSpec spec;
  int holds;
  IrkMesh *mesh;
  const IrkSpace *target; /* of the interpolant */
} fixture;

static const IrkPart part = {1, -1};

static const IrkElement *element_of(const char *family, IrkCellType cell, int degree) {
  const char *why;
  const Element *element = element_create(fixture.arena, family, cell, degree, &why);
  ck_assert_msg(element, "%s", why);
  return &element->data;
}

static IrkSpace *space_on(IrkMesh *mesh, const IrkSpaceSpec *spec) {
  IrkSpace *space;
  ASSERT_OK(irk_space_create(mesh, spec, &space));
  return space;
}

static IrkSpace *set_up(int index, int count, int refinements) {
  const Box box = box_of(cases[index].cell, count, refinements);
  fixture.arena = arena_create();
  fixture.fields[0] = (IrkField){.element = element_of("CG", cases[index].cell, 1), .copies = 1};
  fixture.fields[1] =
      (IrkField){.element = element_of(cases[index].family, cases[index].cell, cases[index].degree),
                 .copies = COPIES};
  fixture.spec = (IrkSpaceSpec){2, fixture.fields};
  fixture.holds = cases[index].holds;
  fixture.mesh = build_shuffled(PETSC_COMM_WORLD, &box);
  return space_on(fixture.mesh, &fixture.spec);
}

static void tear_down(IrkSpace *space) {
  ASSERT_OK(irk_space_destroy(&space));
  ASSERT_OK(irk_mesh_destroy(&fixture.mesh));
  arena_destroy(fixture.arena);
}

static double polynomial(int component, const double *x) {
  return (1 + component) *
         pow(0.3 + 0.1 * component * x[0] + 0.2 * x[1] - 0.4 * x[2] + x[0], fixture.holds);
}

static double pulled_back(const IrkElement *element, const IrkChart *chart, int copy, int i) {
  if (element->map == IRK_MAP_IDENTITY) return polynomial(copy, chart->x);
  double sum = 0;
  for (int j = 0; j < element->value_size; j++)
    sum += polynomial(copy * element->value_size + j, chart->x) *
           (element->map == IRK_MAP_COVARIANT ? chart->jacobian[j][i]
                                              : chart->determinant * chart->inverse[i][j]);
  return sum;
}

static void interpolant(const IrkData *data, const IrkEntities *cells, const IrkState *state,
                        double *out) {
  const IrkMesh *mesh = fixture.target->mesh;
  const IrkElement *element = fixture.target->spec->fields[1].element;
  (void)data, (void)state;
  for (int n = 0; n < cells->count; n++)
    for (int copy = 0; copy < COPIES; copy++)
      for (size_t p = 0; p < (size_t)element->num_points; p++) {
        const IrkChart chart = chart_at(mesh, cells->cells[0][n], element->points + p * mesh->dim);
        for (int i = 0; i < element->value_size; i++)
          *out++ = pulled_back(element, &chart, copy, i);
      }
}

static double *zeros(const IrkSpace *space) {
  return ARENA_NEW(fixture.arena, double, space->num_local + 1);
}

static double *interpolated(IrkSpace *space) {
  double *local = zeros(space);
  fixture.target = space;
  ASSERT_OK(irk_space_interpolate(space, part, interpolant, NULL, NULL, local));
  return local;
}

/* On ghost cells too. */
static void check_is_polynomial(IrkSpace *space, const double *local) {
  const int size = COPIES * space->spec->fields[1].element->value_size;
  double worst = 0;
  IrkSampler *sampler;
  ASSERT_OK(irk_sampler_create(space, 1, 1, (double[]){0.11, 0.23, 0.37}, &sampler));
  for (int cell = 0; cell < space->mesh->num_cells; cell++) {
    double x[3] = {0}, values[3 * COPIES];
    irk_sampler_positions(sampler, cell, x);
    irk_sampler_values(sampler, local, cell, values);
    for (int c = 0; c < size; c++) worst += fabs(values[c] - polynomial(c, x));
  }
  ck_assert_double_lt(worst, 1e-9);
  ASSERT_OK(irk_sampler_destroy(&sampler));
}

static void check_prolongs(IrkSpace *coarse, IrkSpace *fine) {
  double *local = zeros(fine), *source = interpolated(coarse), *entries;
  Mat prolongation;
  Vec x, y;
  ASSERT_OK(irk_transfer_prolongation(coarse, fine, &prolongation));
  ASSERT_OK(MatCreateVecs(prolongation, &x, &y));
  ASSERT_OK(VecGetArray(x, &entries));
  for (int dof = 0; dof < coarse->num_owned; dof++) entries[dof] = source[dof];
  ASSERT_OK(VecRestoreArray(x, &entries));
  ASSERT_OK(MatMult(prolongation, x, y));
  ASSERT_OK(irk_space_localise(fine, 1, y, local));
  check_is_polynomial(fine, local);
  ASSERT_OK(VecDestroy(&x));
  ASSERT_OK(VecDestroy(&y));
  ASSERT_OK(MatDestroy(&prolongation));
}

START_TEST(dofs_are_counted_once) {
  IrkSpace *space = set_up(_i, 2, 0);
  IrkTrace *trace;
  ck_assert_double_eq(space->num_global, pow(3, space->mesh->dim) + COPIES * cases[_i].num_dofs);
  ASSERT_OK(irk_trace_create(space, part, &(IrkMarkers){0}, &trace));
  ck_assert_double_eq(sum_over_ranks(trace->num_owned), COPIES * cases[_i].on_boundary);
  double *whole = interpolated(space), *boundary = zeros(space);
  ASSERT_OK(irk_trace_interpolate(trace, interpolant, NULL, NULL, 1, boundary));
  for (int n = 0; n < trace->num_owned; n++)
    ck_assert_double_eq(boundary[trace->dofs[n]], whole[trace->dofs[n]]);
  ASSERT_OK(irk_trace_destroy(&trace));
  tear_down(space);
}
END_TEST

START_TEST(polynomials_are_reproduced) {
  IrkSpace *space = set_up(_i, 3, 0);
  const double *local = interpolated(space);
  double x[3] = {0}, value;
  for (int i = 0; i < space->mesh->dim; i++) x[i] = i == 0 ? 1 : 0.7;
  check_is_polynomial(space, local);
  ASSERT_OK(irk_space_evaluate_at(space, local, 1, 1, x, "test", &value));
  ck_assert_double_eq_tol(value, polynomial(1, x), 1e-11);
  tear_down(space);
}
END_TEST

START_TEST(polynomials_cross_levels) {
  IrkSpace *fine = set_up(_i, irk_cell(cases[_i].cell)->dim == 3 ? 2 : 5, 1);
  IrkSpace *coarse = space_on(fixture.mesh->coarser, &fixture.spec);
  double *injected = zeros(coarse);
  check_prolongs(coarse, fine);
  ASSERT_OK(irk_transfer_inject(fine, interpolated(fine), coarse, injected));
  check_is_polynomial(coarse, injected);
  ASSERT_OK(irk_space_destroy(&coarse));
  tear_down(fine);
}
END_TEST

START_TEST(polynomials_cross_degrees) {
  IrkSpace *fine = set_up(_i, 2, 0);
  IrkField fields[2] = {fixture.fields[0], fixture.fields[1]};
  const IrkSpaceSpec spec = {2, fields};
  fields[1].element = element_of("CG", cases[_i].cell, 2);
  fixture.holds = 2;
  IrkSpace *coarse = space_on(fixture.mesh, &spec);
  check_prolongs(coarse, fine);
  ASSERT_OK(irk_space_destroy(&coarse));
  tear_down(fine);
}
END_TEST

/* Adding up ones counts the ranks that hold each dof. */
START_TEST(ghosts_return_to_their_owners) {
  IrkSpace *space = set_up(1, 5, 0);
  float *ones = ARENA_NEW(fixture.arena, float, 2 * space->num_local);
  double total = 0;
  for (int n = 0; n < 2 * space->num_local; n++) ones[n] = 1;
  ASSERT_OK(irk_halo_collect(&space->halo, 2, ones));
  for (int n = 0; n < 2 * space->num_owned; n++) total += ones[n];
  ck_assert_double_eq(sum_over_ranks(total), 2 * sum_over_ranks(space->num_local));
  tear_down(space);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("space");
  TCase *tests = tcase_create("space");
  tcase_add_loop_test(tests, dofs_are_counted_once, 0, NUM_CASES);
  tcase_add_loop_test(tests, polynomials_are_reproduced, 0, NUM_CASES);
  tcase_add_loop_test(tests, polynomials_cross_levels, 0, NUM_CASES);
  tcase_add_loop_test(tests, polynomials_cross_degrees, 0, IRK_NUM_CELL_TYPES);
  tcase_add_test(tests, ghosts_return_to_their_owners);
  suite_add_tcase(suite, tests);
  return suite;
}
