/* Every cell lists its vertices, then the insides of its edges, of its faces and of itself. */
#include "io/lattice.h"

#include "common/cell.h"

#include <stddef.h>

typedef IrkLatticeNode Node;

/* Where the next node goes. */
typedef struct {
  Node *next;
} Cursor;

static void add(Cursor *cursor, Node node) { *cursor->next++ = node; }

/* `node` moved by `steps` of the n equal steps that lead from `from` to `to`. */
static Node moved(Node node, Node from, Node to, int steps, int n) {
  for (int axis = 0; axis < 3; axis++)
    node.index[axis] += steps * (to.index[axis] - from.index[axis]) / n;
  return node;
}

static void add_edge(Cursor *cursor, Node from, Node to, int n) {
  for (int i = 1; i < n; i++) add(cursor, moved(from, from, to, i, n));
}

/* Replaces a simplex of degree n by the one of degree n - count that its interior nodes form. */
static void shrink(Node *corners, int count, int n) {
  Node inner[4];
  for (int v = 0; v < count; v++) {
    inner[v] = corners[v];
    for (int w = 0; w < count; w++) inner[v] = moved(inner[v], corners[v], corners[w], 1, n);
  }
  for (int v = 0; v < count; v++) corners[v] = inner[v];
}

/* Ring by ring, from the outside in. */
static void add_triangle(Cursor *cursor, Node corners[3], int n) {
  for (; n > 0; n -= 3) {
    for (int v = 0; v < 3; v++) add(cursor, corners[v]);
    for (int v = 0; v < 3; v++) add_edge(cursor, corners[v], corners[(v + 1) % 3], n);
    shrink(corners, 3, n);
  }
  if (n == 0) add(cursor, corners[0]);
}

/* Shell by shell. */
static void add_tetrahedron(Cursor *cursor, Node corners[4], int n) {
  static const int edges[6][2] = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};
  static const int faces[4][3] = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};
  for (; n > 0; n -= 4) {
    for (int v = 0; v < 4; v++) add(cursor, corners[v]);
    for (int e = 0; e < 6; e++) add_edge(cursor, corners[edges[e][0]], corners[edges[e][1]], n);
    for (int f = 0; f < 4; f++) {
      Node face[3] = {corners[faces[f][0]], corners[faces[f][1]], corners[faces[f][2]]};
      shrink(face, 3, n);
      add_triangle(cursor, face, n - 3);
    }
    shrink(corners, 4, n);
  }
  if (n == 0) add(cursor, corners[0]);
}

/* An entity of a box, axis by axis: at the low end, at the high end, or all that lies between. */
static const char *const interval_entities[] = {"0", "1", "*", NULL};
static const char *const square_entities[] = {"00", "10", "11", "01", "*0",
                                              "1*", "*1", "0*", "**", NULL};
static const char *const cube_entities[] = {"000", "100", "110", "010", "001", "101", "111",
                                            "011", "*00", "1*0", "*10", "0*0", "*01", "1*1",
                                            "*11", "0*1", "00*", "10*", "01*", "11*", "0**",
                                            "1**", "*0*", "*1*", "**0", "**1", "***", NULL};

static void add_box(Cursor *cursor, const char *const *entities, int n) {
  for (; *entities; entities++) {
    int first[3] = {0}, last[3] = {0};
    for (int axis = 0; (*entities)[axis]; axis++) {
      const char place = (*entities)[axis];
      if (place == '1') first[axis] = last[axis] = n;
      if (place == '*') {
        first[axis] = 1;
        last[axis] = n - 1;
      }
    }
    for (int k = first[2]; k <= last[2]; k++)
      for (int j = first[1]; j <= last[1]; j++)
        for (int i = first[0]; i <= last[0]; i++) add(cursor, (Node){{i, j, k}});
  }
}

int irk_lattice_size(IrkCellType cell, int degree) {
  int size = 1;
  for (int d = 1; d <= irk_cell(cell)->dim; d++)
    size = irk_cell(cell)->simplex ? size * (degree + d) / d : size * (degree + 1);
  return size;
}

void irk_lattice_nodes(IrkCellType cell, int degree, IrkLatticeNode *nodes) {
  Cursor cursor = {nodes};
  Node corners[4] = {{{0, 0, 0}}, {{degree, 0, 0}}, {{0, degree, 0}}, {{0, 0, degree}}};
  switch (cell) {
  case IRK_INTERVAL: add_box(&cursor, interval_entities, degree); break;
  case IRK_TRIANGLE: add_triangle(&cursor, corners, degree); break;
  case IRK_QUADRILATERAL: add_box(&cursor, square_entities, degree); break;
  case IRK_TETRAHEDRON: add_tetrahedron(&cursor, corners, degree); break;
  case IRK_HEXAHEDRON: add_box(&cursor, cube_entities, degree); break;
  }
}

int irk_lattice_vtk_type(IrkCellType cell, int degree) {
  static const int types[IRK_NUM_CELL_TYPES][2] = {[IRK_INTERVAL] = {3, 68},
                                                   [IRK_TRIANGLE] = {5, 69},
                                                   [IRK_QUADRILATERAL] = {9, 70},
                                                   [IRK_TETRAHEDRON] = {10, 71},
                                                   [IRK_HEXAHEDRON] = {12, 72}};
  return types[cell][degree > 1];
}
