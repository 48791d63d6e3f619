#include "meshes.h"

#include "mesh/locate.h"
#include "mesh/region.h"

#include <math.h>
#include <petscdmplex.h>

static const double box_volumes[] = {0, 1, 2, 6}, box_surfaces[] = {0, 2, 6, 22};

static const IrkRegion *region_of(IrkMesh *mesh, IrkMeasure measure, int marker, IrkReach reach) {
  const IrkDomain domain = {measure, {marker != 0, &(IrkMarker){.number = marker}, "test"}};
  const IrkRegion *region;
  ASSERT_OK(irk_mesh_region(mesh, &domain, reach, &region));
  return region;
}

/* Of affine cells or their facets. */
static double measure_of(IrkMesh *mesh, IrkMeasure measure, int marker) {
  const IrkCell *cell = irk_cell(mesh->cell);
  const IrkRegion *region = region_of(mesh, measure, marker, IRK_REACH_OWNED);
  double sum = 0;
  for (int group = 0; group < region->num_groups; group++) {
    const IrkEntities *g = &region->groups[group];
    for (int n = 0; n < g->count; n++) {
      const IrkChart chart = chart_at(mesh, irk_entities_cell(g, 0, n), cell->vertices[0]);
      double normal[3] = {0};
      for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
          normal[i] += chart.inverse[j][i] * cell->normals[g->facets[0]][j];
      const double area =
          hypot(hypot(normal[0], normal[1]), normal[2]) * irk_cell(cell->facet_type)->volume;
      sum += fabs(chart.determinant) * (measure == IRK_CELLS ? cell->volume : area);
    }
  }
  return sum_over_ranks(sum);
}

static double count_of(IrkMesh *mesh, IrkMeasure measure) {
  const IrkRegion *region = region_of(mesh, measure, 0, IRK_REACH_OWNED);
  double count = 0;
  for (int g = 0; g < region->num_groups; g++) count += region->groups[g].count;
  return sum_over_ranks(count);
}

/* A lopsided point of each interior facet is the same from both sides, up to the box's periods. */
static void check_facets_meet(IrkMesh *mesh) {
  const IrkCell *cell = irk_cell(mesh->cell);
  const IrkRegion *region = region_of(mesh, IRK_INTERIOR_FACETS, 0, IRK_REACH_LOCAL);
  double worst = 0;
  for (int group = 0; group < region->num_groups; group++) {
    const IrkEntities *g = &region->groups[group];
    double local[2][2] = {{0.1, 0.3}}, X[2][3];
    for (int k = 0; k < 2; k++) {
      const double a = local[0][k ^ (g->orientation & 1)];
      local[1][k] = g->orientation & 2 << k ? 1 - a : a;
    }
    for (int side = 0; side < 2; side++)
      irk_cell_entity_point(cell, cell->dim - 1, g->facets[side], local[side], X[side]);
    for (int n = 0; n < g->count; n++) {
      const IrkChart plus = chart_at(mesh, g->cells[0][n], X[0]);
      const IrkChart minus = chart_at(mesh, g->cells[1][n], X[1]);
      if (mesh->global[g->cells[0][n]] >= mesh->global[g->cells[1][n]]) worst = 1;
      for (int i = 0; i < 3; i++)
        worst = fmax(worst, fabs(remainder(plus.x[i] - minus.x[i], i + 1)));
    }
  }
  ck_assert_double_lt(worst, 1e-13);
  ck_assert_double_eq(2 * count_of(mesh, IRK_INTERIOR_FACETS) + count_of(mesh, IRK_EXTERIOR_FACETS),
                      (double)mesh->num_global * cell->num_facets);
}

static void check_fills_box(IrkMesh *mesh) {
  for (; mesh; mesh = mesh->coarser) {
    ck_assert_double_eq_tol(measure_of(mesh, IRK_CELLS, 0), box_volumes[mesh->dim], 1e-11);
    ck_assert_double_eq_tol(measure_of(mesh, IRK_EXTERIOR_FACETS, 0), box_surfaces[mesh->dim],
                            1e-11);
    check_facets_meet(mesh);
  }
}

static uint64_t fingerprint_and_destroy(IrkMesh *mesh) {
  uint64_t fingerprint;
  ASSERT_OK(irk_mesh_fingerprint(mesh, &fingerprint));
  ASSERT_OK(irk_mesh_destroy(&mesh));
  return fingerprint;
}

START_TEST(boxes_have_their_measures_and_markers) {
  const Box box = box_of((IrkCellType)_i, 4, 1);
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  ck_assert_int_eq(mesh->depth, 2);
  ck_assert_int_eq(mesh->refinements, 1);
  check_fills_box(mesh);
  for (int side = 0; side < 2 * mesh->dim; side++) {
    const int length = side / 2 + 1;
    ck_assert_double_eq_tol(measure_of(mesh, IRK_EXTERIOR_FACETS, side + 1),
                            box_volumes[mesh->dim] / length, 1e-12);
  }
  ck_assert(fingerprint_and_destroy(mesh) ==
            fingerprint_and_destroy(build_box(PETSC_COMM_SELF, &box)));
}
END_TEST

/* Lattice edges have one direction for each diagonal, and a crossed box has both. */
START_TEST(refined_triangles_keep_their_diagonal) {
  Box box = box_of(IRK_TRIANGLE, 3, 2);
  box.spec.diagonal = (IrkDiagonal)_i;
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  double rising = 0, falling = 0;
  check_fills_box(mesh);
  for (int cell = 0; cell < mesh->num_owned; cell++)
    for (size_t a = 0; a < 3; a++) {
      const double *x = irk_mesh_cell_nodes(mesh, cell), *p = x + 2 * a, *q = x + 2 * ((a + 1) % 3);
      rising += (p[0] - q[0]) * (p[1] - q[1]) > 1e-9;
      falling += (p[0] - q[0]) * (p[1] - q[1]) < -1e-9;
    }
  static const double expected[3][2] = {{0, 2}, {2, 0}, {4, 4}};
  ck_assert_double_eq(sum_over_ranks(rising), 144 * expected[_i][0]);
  ck_assert_double_eq(sum_over_ranks(falling), 144 * expected[_i][1]);
  ASSERT_OK(irk_mesh_destroy(&mesh));
}
END_TEST

START_TEST(periodic_boxes_have_no_boundary) {
  Box box = box_of((IrkCellType)_i, 6, 0);
  for (int i = 0; i < 3; i++) box.spec.periodic[i] = true;
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  ck_assert_double_eq(count_of(mesh, IRK_EXTERIOR_FACETS), 0);
  check_facets_meet(mesh);
  check_facets_meet(mesh->coarser);
  ASSERT_OK(irk_mesh_destroy(&mesh));
}
END_TEST

START_TEST(shuffled_files_are_oriented) {
  Box box = box_of((IrkCellType)(_i / 2), 3, 1);
  if (_i % 2) box.spec.geometry = IRK_GEOMETRY_CURVED;
  IrkMesh *mesh = build_shuffled(PETSC_COMM_WORLD, &box);
  check_fills_box(mesh);
  ck_assert_double_eq_tol(measure_of(mesh, IRK_CELLS, 1), box_volumes[mesh->dim], 1e-11);
  ck_assert(fingerprint_and_destroy(mesh) ==
            fingerprint_and_destroy(build_shuffled(PETSC_COMM_SELF, &box)));
}
END_TEST

START_TEST(a_rank_may_have_no_cells) {
  const Box box = box_of((IrkCellType)_i, 1, 1);
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  check_fills_box(mesh);
  ASSERT_OK(irk_mesh_destroy(&mesh));
}
END_TEST

START_TEST(a_distributed_plex_is_imported) {
  const int dim = _i + 1;
  Box box = box_of(dim == 1 ? IRK_INTERVAL : dim == 2 ? IRK_QUADRILATERAL : IRK_HEXAHEDRON, 0, 1);
  DM dm;
  IrkMesh *mesh;
  char options[256];
  snprintf(options, sizeof options,
           "-dm_plex_dim %d -dm_plex_simplex 0 -dm_plex_box_faces %.*s -dm_plex_box_upper %.*s "
           "-dm_distribute_overlap 1",
           dim, 2 * dim - 1, "3,2,2", 2 * dim - 1, "1,2,3");
  ASSERT_OK(PetscOptionsInsertString(NULL, options));
  ASSERT_OK(DMCreate(PETSC_COMM_WORLD, &dm));
  ASSERT_OK(DMSetType(dm, DMPLEX));
  ASSERT_OK(DMSetFromOptions(dm));
  for (int aligned = 0; aligned < 2; aligned++) {
    box.spec.geometry = aligned ? IRK_GEOMETRY_ALIGNED : IRK_GEOMETRY_STRAIGHT;
    ASSERT_OK(irk_mesh_create(PETSC_COMM_WORLD, &box.spec, box.values, NULL, dm, &mesh));
    check_fills_box(mesh);
    /* PETSc's marker 1 is the lower side along the last axis. */
    ck_assert_double_eq_tol(measure_of(mesh, IRK_EXTERIOR_FACETS, 1), box_volumes[dim] / dim,
                            1e-12);
    ASSERT_OK(irk_mesh_destroy(&mesh));
  }
  ASSERT_OK(DMDestroy(&dm));
}
END_TEST

static void onto_parabola(const double *values, const double *x, double *moved) {
  const int dim = (int)values[2];
  memcpy(moved, x, sizeof *x * dim);
  moved[1] = -0.1 * x[0] * (1 - x[0]);
}

/* The side y = 0 becomes a polygon of 8 chords under a parabola: the trapezoidal rule. */
START_TEST(snap_moves_new_vertices) {
  const IrkSnap snap = {{1, &(IrkMarker){.number = 3}, "test"}, onto_parabola};
  Box box = box_of(_i ? IRK_TETRAHEDRON : IRK_TRIANGLE, 1, 3);
  box.values[2] = 2 + _i;
  box.spec.num_snaps = 1;
  box.spec.snaps = &snap;
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  const double area = 2 + 0.1 / 6 * (1 - 1.0 / 64);
  ck_assert_double_eq_tol(measure_of(mesh, IRK_CELLS, 0), _i ? 3 * area : area, 1e-12);
  check_facets_meet(mesh);
  ASSERT_OK(irk_mesh_destroy(&mesh));
}
END_TEST

static PetscErrorCode remember(MPI_Comm comm, int line, const char *function, const char *file,
                               PetscErrorCode code, PetscErrorType type, const char *text,
                               void *message) {
  (void)comm, (void)line, (void)function, (void)file;
  if (type == PETSC_ERROR_INITIAL) snprintf(message, 512, "%s", text);
  return code;
}

START_TEST(bad_boxes_are_refused) {
  static const struct {
    int slot;
    double value;
    const char *cause;
  } faults[] = {{0, 0, "at least 1"},  {1, 2.5, "whole number"}, {0, 1e300, "too large"},
                {0, 2e9, "too large"}, {9, 40, "too large"},     {9, -1, "refinements"},
                {6, -1, "positive"},   {7, NAN, "finite"}};
  char message[512] = "";
  Box box = box_of(IRK_TRIANGLE, 3, 0);
  IrkMesh *mesh;
  box.values[faults[_i].slot] = faults[_i].value;
  ASSERT_OK(PetscPushErrorHandler(remember, message));
  ck_assert(irk_mesh_create(PETSC_COMM_WORLD, &box.spec, box.values, NULL, NULL, &mesh) != 0);
  ASSERT_OK(PetscPopErrorHandler());
  ck_assert_ptr_null(mesh);
  ck_assert_msg(strstr(message, faults[_i].cause), "%s", message);
}
END_TEST

START_TEST(missing_markers_and_points_are_named) {
  const Box box = box_of(IRK_QUADRILATERAL, 3, 0);
  const IrkDomain domain = {IRK_EXTERIOR_FACETS, {1, &(IrkMarker){.name = "inlet"}, "here"}};
  IrkMesh *mesh = build_box(PETSC_COMM_WORLD, &box);
  const IrkRegion *region;
  IrkLocation location;
  char message[512] = "";
  ASSERT_OK(PetscPushErrorHandler(remember, message));
  ck_assert(irk_mesh_region(mesh, &domain, IRK_REACH_OWNED, &region) != 0);
  ck_assert_str_eq(message, "here: the mesh has no facet marker \"inlet\"; it has 1, 2, 3, 4");
  ck_assert(irk_mesh_locate(mesh, (double[]){1.001, 1}, "here", &location) != 0);
  ck_assert_str_eq(message, "here: the point (1.001, 1) lies outside the mesh");
  ASSERT_OK(PetscPopErrorHandler());
  ASSERT_OK(irk_mesh_destroy(&mesh));
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("mesh");
  TCase *tests = tcase_create("mesh");
  tcase_add_loop_test(tests, boxes_have_their_measures_and_markers, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, refined_triangles_keep_their_diagonal, 0, 3);
  tcase_add_loop_test(tests, periodic_boxes_have_no_boundary, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, shuffled_files_are_oriented, 0, 2 * IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, a_rank_may_have_no_cells, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, a_distributed_plex_is_imported, 0, 3);
  tcase_add_loop_test(tests, snap_moves_new_vertices, 0, 2);
  tcase_add_loop_test(tests, bad_boxes_are_refused, 0, 8);
  tcase_add_test(tests, missing_markers_and_points_are_named);
  suite_add_tcase(suite, tests);
  return suite;
}
