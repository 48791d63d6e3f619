#include "common/cell.h"
#include "io/lattice.h"
#include "suite.h"

#include <stdio.h>
#include <string.h>

enum { MAX_DEGREE = 8, MAX_NODES = 9 * 9 * 9 };

START_TEST(each_point_of_the_lattice_comes_once) {
  const IrkCellType cell = (IrkCellType)_i;
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    IrkLatticeNode nodes[MAX_NODES];
    bool seen[MAX_DEGREE + 1][MAX_DEGREE + 1][MAX_DEGREE + 1] = {0};
    irk_lattice_nodes(cell, degree, nodes);
    for (int node = 0; node < irk_lattice_size(cell, degree); node++) {
      const int *at = nodes[node].index;
      for (int axis = 0; axis < 3; axis++)
        ck_assert(at[axis] >= 0 && at[axis] <= (axis < irk_cell(cell)->dim ? degree : 0));
      ck_assert(!irk_cell(cell)->simplex || at[0] + at[1] + at[2] <= degree);
      ck_assert(!seen[at[0]][at[1]][at[2]]);
      seen[at[0]][at[1]][at[2]] = true;
    }
  }
}
END_TEST

/* The parametric coordinates of VTK's cubic Lagrange cells, times three. */
static const struct {
  IrkCellType cell;
  const char *nodes;
} cubics[] = {
    {IRK_INTERVAL, "000 300 100 200 "},
    {IRK_TRIANGLE, "000 300 030 100 200 210 120 020 010 110 "},
    {IRK_QUADRILATERAL, "000 300 330 030 100 200 310 320 130 230 010 020 110 210 120 220 "},
    {IRK_TETRAHEDRON, "000 300 030 003 100 200 210 120 020 010 001 002 201 102 021 012 "
                      "101 111 011 110 "},
};

START_TEST(order_is_that_of_vtk) {
  IrkLatticeNode nodes[MAX_NODES];
  char text[4 * MAX_NODES] = "";
  irk_lattice_nodes(cubics[_i].cell, 3, nodes);
  for (int node = 0; node < irk_lattice_size(cubics[_i].cell, 3); node++)
    snprintf(text + strlen(text), 40, "%d%d%d ", nodes[node].index[0], nodes[node].index[1],
             nodes[node].index[2]);
  ck_assert_str_eq(text, cubics[_i].nodes);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("lattice");
  tcase_add_loop_test(tests, each_point_of_the_lattice_comes_once, 0, IRK_NUM_CELL_TYPES);
  tcase_add_loop_test(tests, order_is_that_of_vtk, 0, sizeof cubics / sizeof *cubics);
  Suite *suite = suite_create("lattice");
  suite_add_tcase(suite, tests);
  return suite;
}
