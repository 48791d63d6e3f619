#include "element/xiao_gimbutas.h"

#include <math.h>

typedef struct {
  IrkCellType cell;
  int degree, num_rows;
  const double *rows;
} TabulatedRule;

#include "element/xiao_gimbutas.inc"

enum { MAX_ORBIT = 6 };

static bool coincide(const double *a, const double *b) {
  return fabs(a[0] - b[0]) + fabs(a[1] - b[1]) < 1e-12;
}

/* Writes the 1, 3 or 6 images of a point under the triangle's symmetries; returns their number. */
static int list_orbit(const double *point, double (*images)[2]) {
  const double barycentric[3] = {point[0], point[1], 1 - point[0] - point[1]};
  int count = 0;
  for (int i = 0; i < 3; i++)
    for (int shift = 1; shift < 3; shift++) {
      images[count][0] = barycentric[i];
      images[count][1] = barycentric[(i + shift) % 3];
      int first = 0;
      while (!coincide(images[first], images[count])) first++;
      if (first == count) count++;
    }
  return count;
}

static Rule on_triangle(Arena *arena, const TabulatedRule *table) {
  const size_t room = (size_t)table->num_rows * MAX_ORBIT;
  double(*points)[2] = arena_alloc(arena, room, sizeof *points);
  double *weights = ARENA_NEW(arena, double, room);
  int count = 0;
  const double *row = table->rows;
  for (int n = 0; n < table->num_rows; n++, row += 3)
    for (int left = list_orbit(row, points + count); left > 0; left--) weights[count++] = row[2];
  return (Rule){.dim = 2, .num_points = count, .points = (double *)points, .weights = weights};
}

static Rule on_tetrahedron(Arena *arena, const TabulatedRule *table) {
  const int count = table->num_rows;
  double *points = ARENA_NEW(arena, double, 3 * count), *weights = ARENA_NEW(arena, double, count);
  const double *entry = table->rows;
  for (int q = 0; q < count; q++) {
    for (int axis = 0; axis < 3; axis++) points[3 * q + axis] = *entry++;
    weights[q] = *entry++;
  }
  return (Rule){.dim = 3, .num_points = count, .points = points, .weights = weights};
}

Rule xiao_gimbutas_rule(Arena *arena, IrkCellType cell, int degree) {
  for (const TabulatedRule *table = rules; table < rules + sizeof rules / sizeof *rules; table++)
    if (table->cell == cell && table->degree >= degree)
      return cell == IRK_TRIANGLE ? on_triangle(arena, table) : on_tetrahedron(arena, table);
  return (Rule){0};
}
