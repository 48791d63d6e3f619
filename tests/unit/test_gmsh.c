#include "common/cell.h"
#include "common/gmsh.h"
#include "suite.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* The unit square in two triangles, both in groups 7 and 8, with its lower edge in groups 1 and 2,
 * its diagonal in group 3, and a node that nothing uses. */
#define NAMES "$PhysicalNames\n2\n2 8 \"caf\xE9 au lait\"\n1 1 \"floor\"\n$EndPhysicalNames\n"
#define FORMAT_2 "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
#define NODES_2 "$Nodes\n5\n10 0 0 0\n20 1 0 0\n25 9 9 9\n40 0 1 0\n30 1 1 0\n$EndNodes\n"
#define ELEMENTS(count, lines) "$Elements\n" #count "\n" lines "$EndElements\n"

static const char square_2[] = FORMAT_2 NAMES NODES_2 ELEMENTS(
    8, "1 15 2 9 1 25\n2 1 2 1 1 10 20\n3 1 2 2 1 20 10\n4 1 2 3 2 30 10\n5 2 2 7 1 10 20 30\n"
       "6 2 2 8 1 10 20 30\n7 2 2 7 1 10 40 30\n8 2 2 8 1 10 40 30\n");

static const char square_4[] =
    "$Comments\n$Nodes\n$EndComments\n$MeshFormat\n4.1 0 8\n$EndMeshFormat\n" NAMES
    "$Entities\n0 2 1 0\n2 0 0 0 1 1 0 1 3 0\n1 0 0 0 1 0 0 2 1 -2 0\n1 0 0 0 1 1 0 2 7 8 1 1\n"
    "$EndEntities\n$Nodes\n2 5 10 40\n1 1 1 2\n10\n20\n0 0 0 0\n1 0 0 1\n2 1 0 3\n25\n40\n30\n"
    "9 9 9\n0 1 0\n1 1 0\n$EndNodes\n$Elements\n3 4 1 4\n1 1 1 1\n1 10 20\n1 2 1 1\n2 30 10\n"
    "2 1 2 2\n3 10 20 30\n4 10 40 30\n$EndElements";

typedef struct {
  char bytes[4096];
  size_t length;
} File;

static void put_text(File *file, const char *text) {
  memcpy(file->bytes + file->length, text, strlen(text));
  file->length += strlen(text);
}

/* The letters of `kinds` go with the values: i for int, s for size_t, d for double. */
static void put_binary(File *file, bool big_endian, const char *kinds, const int *values) {
  for (; *kinds; kinds++, values++) {
    const double real = *values;
    uint64_t bits = (uint64_t)*values;
    if (*kinds == 'd') memcpy(&bits, &real, sizeof bits);
    const int size = *kinds == 'i' ? 4 : 8;
    for (int n = 0; n < size; n++)
      file->bytes[file->length++] = (char)(bits >> 8 * (big_endian ? size - 1 - n : n));
  }
}
#define PUT(kinds, ...) put_binary(&file, big_endian, kinds, (const int[]){__VA_ARGS__})

static File binary_square_2(bool big_endian) {
  File file = {0};
  put_text(&file, "$MeshFormat\n2.2 1 8\n");
  PUT("i", 1);
  put_text(&file, "\n$EndMeshFormat\n" NAMES "$Nodes\n4\n");
  PUT("idddidddidddiddd", 10, 0, 0, 0, 20, 1, 0, 0, 30, 1, 1, 0, 40, 0, 1, 0);
  put_text(&file, "\n$EndNodes\n$Elements\n7\n");
  PUT("iii", 1, 3, 1);
  PUT("iiiiiiiiiiii", 1, 1, 10, 20, 2, 2, 10, 20, 3, 3, 10, 30);
  for (int group = 7; group <= 8; group++)
    PUT("iiiiiiiiiiiii", 2, 2, 1, 4, group, 10, 20, 30, 5, group, 10, 40, 30);
  put_text(&file, "\n$EndElements");
  return file;
}

static File binary_square_4(bool big_endian) {
  File file = {0};
  put_text(&file, "$MeshFormat\n4.1 1 8\n");
  PUT("i", 1);
  put_text(&file, "\n$EndMeshFormat\n" NAMES "$Entities\n");
  PUT("ssss", 0, 2, 1, 0);
  PUT("iddddddsiis", 1, 0, 0, 0, 1, 0, 0, 2, 1, 2, 0);
  PUT("iddddddsis", 2, 0, 0, 0, 1, 1, 0, 1, 3, 0);
  PUT("iddddddsiisi", 1, 0, 0, 0, 1, 1, 0, 2, 7, 8, 1, 1);
  put_text(&file, "\n$EndEntities\n$Nodes\n");
  PUT("ssssiiisssss", 1, 4, 10, 40, 2, 1, 0, 4, 10, 20, 30, 40);
  PUT("dddddddddddd", 0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);
  put_text(&file, "\n$EndNodes\n$Elements\n");
  PUT("ssss", 3, 4, 1, 4);
  PUT("iiissssiiissss", 1, 1, 1, 1, 1, 10, 20, 1, 2, 1, 1, 2, 30, 10);
  PUT("iiisssssssss", 2, 1, 2, 2, 3, 10, 20, 30, 4, 10, 40, 30);
  put_text(&file, "\n$EndElements");
  return file;
}

static File retyped(const char *text, const char *start, const char *newline, bool utf16) {
  File file = {0};
  put_text(&file, start);
  for (const char *c = text; *c; c++) {
    put_text(&file, *c == '\n' ? newline : (const char[]){*c, '\0'});
    if (utf16) file.length++;
  }
  return file;
}

enum { NUM_BINARY_FORMS = 4, NUM_FORMS = 10 };

static File square(int form) {
  if (form < NUM_BINARY_FORMS) return (form / 2 ? binary_square_4 : binary_square_2)(form % 2);
  switch (form - NUM_BINARY_FORMS) {
  case 0: return retyped(square_2, "", "\n", false);
  case 1: return retyped(square_4, "", "\n", false);
  case 2: return retyped(square_2, "\xEF\xBB\xBF", "\r\n", false);
  case 3: return retyped(square_4, "", " \t\r", false);
  case 4: return retyped(square_2, "\xFF\xFE", "\n", true);
  default: return retyped(square_4, "", "\n", true);
  }
}

static IrkGmsh parse(const File *file) {
  IrkGmsh mesh;
  IrkGmshError error = {""};
  ck_assert_msg(irk_gmsh_parse("m.msh", file->bytes, file->length, &mesh, &error), "%s",
                error.message);
  return mesh;
}

static void assert_group(const IrkGmshGroup *group, int number, const char *name, int first,
                         int count) {
  ck_assert_int_eq(group->number, number);
  ck_assert_pstr_eq(group->name, name);
  ck_assert_int_eq(group->count, count);
  for (int n = 0; n < count; n++) ck_assert_int_eq(group->members[n], first + n);
}

START_TEST(every_form_gives_the_same_mesh) {
  const File file = square(_i);
  IrkGmsh mesh = parse(&file);
  ck_assert(mesh.cell == IRK_TRIANGLE && mesh.order == 1 && mesh.dimension == 2 && !mesh.periodic);
  ck_assert(mesh.num_nodes == 4 && mesh.num_cells == 2 && mesh.num_facets == 2);
  const double coordinates[] = {0, 0, 1, 0, 1, 1, 0, 1};
  const int cells[] = {0, 1, 2, 0, 3, 2}, facets[] = {0, 1, 0, 2};
  ck_assert_mem_eq(mesh.coordinates, coordinates, sizeof coordinates);
  ck_assert_mem_eq(mesh.cells, cells, sizeof cells);
  ck_assert_mem_eq(mesh.facets, facets, sizeof facets);
  ck_assert(mesh.cell_groups.count == 2 && mesh.facet_groups.count == 3);
  assert_group(&mesh.cell_groups.list[0], 7, NULL, 0, 2);
  assert_group(&mesh.cell_groups.list[1], 8, "café au lait", 0, 2);
  assert_group(&mesh.facet_groups.list[0], 1, "floor", 0, 1);
  assert_group(&mesh.facet_groups.list[1], 2, NULL, 0, 1);
  assert_group(&mesh.facet_groups.list[2], 3, NULL, 1, 1);
  irk_gmsh_destroy(&mesh);
}
END_TEST

START_TEST(a_file_cut_anywhere_is_refused) {
  const File file = square(_i);
  for (size_t length = 0; length + 2 < file.length; length++) {
    IrkGmsh mesh;
    IrkGmshError error;
    ck_assert(!irk_gmsh_parse("m.msh", file.bytes, length, &mesh, &error));
    ck_assert(strncmp(error.message, "m.msh:", 6) == 0 && !mesh.cells);
  }
}
END_TEST

/* Twice the reference coordinates of the nodes, in the order of Gmsh's manual. */
#define QUADRILATERAL "000 200 220 020 100 210 120 010 110"
#define HEXAHEDRON                                                                                 \
  "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 "               \
  "110 101 011 211 121 112 111"
static const struct {
  int type, num_nodes;
  const char *points;
} curved[] = {{8, 3, "000 200 100"},
              {9, 6, "000 200 020 100 110 010"},
              {16, 8, QUADRILATERAL},
              {10, 9, QUADRILATERAL},
              {11, 10, "000 200 020 002 100 110 010 001 011 101"},
              {17, 20, HEXAHEDRON},
              {12, 27, HEXAHEDRON}};

/* A map that the serendipity space holds, so that completing a cell must reproduce it. */
static double bend(const double *X, int axis) {
  return X[axis] * (1 + 0.25 * X[axis] * (1 + X[(axis + 1) % 3]));
}

START_TEST(second_order_nodes_lie_as_on_the_reference_cell) {
  File file = {0};
  char line[100];
  snprintf(line, sizeof line, FORMAT_2 "$Nodes\n%d\n", curved[_i].num_nodes);
  put_text(&file, line);
  for (int n = 0; n < curved[_i].num_nodes; n++) {
    const char *digits = curved[_i].points + 4 * n;
    const double X[] = {(digits[0] - '0') / 2.0, (digits[1] - '0') / 2.0, (digits[2] - '0') / 2.0};
    snprintf(line, sizeof line, "%d %.9f %.9f %.9f\n", 99 - n, bend(X, 0), bend(X, 1), bend(X, 2));
    put_text(&file, line);
  }
  snprintf(line, sizeof line, "$EndNodes\n$Elements\n1\n1 %d 0", curved[_i].type);
  put_text(&file, line);
  for (int n = 0; n < curved[_i].num_nodes; n++) {
    snprintf(line, sizeof line, " %d", 99 - n);
    put_text(&file, line);
  }
  put_text(&file, "\n$EndElements\n$Periodic\n0\n$EndPeriodic\n");

  IrkGmsh mesh = parse(&file);
  const IrkCell *cell = irk_cell(mesh.cell);
  ck_assert(mesh.order == 2 && mesh.periodic && mesh.num_vertices == cell->num_vertices);
  for (int n = 0; n < mesh.nodes_per_cell; n++) {
    double X[3] = {0};
    irk_cell_node_point(cell, n, X);
    ck_assert((mesh.cells[n] < mesh.num_vertices) == (n < cell->num_vertices));
    for (int axis = 0; axis < cell->dim; axis++)
      ck_assert_double_eq_tol(mesh.coordinates[mesh.cells[n] * cell->dim + axis], bend(X, axis),
                              1e-14);
  }
  irk_gmsh_destroy(&mesh);
}
END_TEST

#define TRIANGLE ELEMENTS(1, "1 2 0 1 2 3\n")
#define THREE_NODES(last) FORMAT_2 "$Nodes\n3\n1 0 0 0\n2 1 0 0\n" last "\n$EndNodes\n"
static const struct {
  const char *text, *message;
} refusals[] = {
    {"", "m.msh: the file is empty"},
    {"Point(1) = {0, 0, 0};", "not a Gmsh mesh"},
    {"$NOD\n", "version 1 is"},
    {"$MeshFormat\n4 0 8\n$EndMeshFormat\n", "m.msh:2: MSH version 4 is not supported"},
    {FORMAT_2 NODES_2, "has no cells"},
    {FORMAT_2 TRIANGLE, "has no nodes"},
    {FORMAT_2 "$Nodes\n4000000000\n", "m.msh:5: the file is too short for the 4000000000 nodes"},
    {THREE_NODES("3 0,5 1 0") TRIANGLE, "m.msh:8: expected a number, but found '0,5'"},
    {THREE_NODES("3 0 1 0\n4 1 1 0") TRIANGLE, "m.msh:9: expected $EndNodes"},
    {THREE_NODES("2 0 1 0") TRIANGLE, "node 2 is defined twice"},
    {THREE_NODES("4 0 1 0") TRIANGLE, "m.msh:12: element 1 uses node 3"},
    {THREE_NODES("3 nan 1 0") TRIANGLE, "node 3 has the coordinate nan"},
    {THREE_NODES("3 0 1 1") TRIANGLE, "z is not constant"},
    {THREE_NODES("3 2 0 0") TRIANGLE, "element 1 is degenerate"},
    {FORMAT_2 NODES_2 ELEMENTS(1, "1 2 0 10 20 10\n"), "the same vertex twice"},
    {FORMAT_2 NODES_2 ELEMENTS(1, "1 1 1 1 10 30\n"), "Physical Surface"},
    {FORMAT_2 NODES_2 ELEMENTS(1, "1 21 0\n"), "type 21 is not supported"},
    {FORMAT_2 NODES_2 ELEMENTS(1, "1 7 0 10 20 30 40 25\n"), "pyramids are not supported"},
    {FORMAT_2 NODES_2 ELEMENTS(2, "1 2 0 10 20 30\n2 3 0 10 20 30 40\n"),
     "m.msh:15: the mesh mixes triangles and quadrilaterals"},
    {FORMAT_2 NODES_2 ELEMENTS(2, "1 1 1 6 10 30\n2 3 0 10 20 30 40\n"),
     "element 1 of physical group 6 is not a facet"},
};

START_TEST(a_refusal_names_its_cause) {
  IrkGmsh mesh;
  IrkGmshError error;
  ck_assert(!irk_gmsh_parse("m.msh", refusals[_i].text, strlen(refusals[_i].text), &mesh, &error));
  ck_assert_msg(strstr(error.message, refusals[_i].message), "%s", error.message);
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("gmsh");
  TCase *tests = tcase_create("gmsh");
  tcase_add_loop_test(tests, every_form_gives_the_same_mesh, 0, NUM_FORMS);
  tcase_add_loop_test(tests, a_file_cut_anywhere_is_refused, 0, NUM_BINARY_FORMS + 2);
  tcase_add_loop_test(tests, second_order_nodes_lie_as_on_the_reference_cell, 0,
                      sizeof curved / sizeof *curved);
  tcase_add_loop_test(tests, a_refusal_names_its_cause, 0, sizeof refusals / sizeof *refusals);
  suite_add_tcase(suite, tests);
  return suite;
}
