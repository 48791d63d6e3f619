/* Gauss-Jordan elimination with partial pivoting, four columns at a time. At the order of a patch,
 * 10 to 100, LAPACK spends most of its time between its kernels. */
#include "base/gauss_jordan.h"

#include "common/clones.h"

#include <math.h>
#include <stddef.h>

IRK_INLINE IrkQuad *quad_at(double *a, size_t pitch, int row, int column) {
  return (IrkQuad *)(a + row * pitch + column);
}

/* Brings the largest entry of column k, on or below the diagonal, into row k. */
IRK_INLINE int choose_pivot(int n, size_t pitch, double *a, int k) {
  int best = k;
  double largest = fabs(a[k * pitch + k]);
  for (int i = k + 1; i < n; i++) {
    const double size = fabs(a[i * pitch + k]);
    best = size > largest ? i : best;
    largest = size > largest ? size : largest;
  }
  for (int j = 0; best != k && j < n; j += IRK_QUAD) {
    const IrkQuad upper = *quad_at(a, pitch, k, j);
    *quad_at(a, pitch, k, j) = *quad_at(a, pitch, best, j);
    *quad_at(a, pitch, best, j) = upper;
  }
  return best;
}

/* Eliminates column k within its panel of four, and leaves the multipliers in its place. */
IRK_INLINE void eliminate(int n, size_t pitch, double *a, int panel, int k) {
  static const IrkQuad units[IRK_QUAD] = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  const IrkQuad unit = units[k - panel], others = 1 - unit;
  const IrkQuad pivot_row = (*quad_at(a, pitch, k, panel) * others + unit) / a[k * pitch + k];
  for (int i = 0; i < n; i++) {
    IrkQuad *row = quad_at(a, pitch, i, panel);
    *row = *row * others - a[i * pitch + k] * pivot_row;
  }
  *quad_at(a, pitch, k, panel) = pivot_row;
}

/* Repeats a finished panel's row operations on the four columns from j on. */
IRK_INLINE void follow_panel(int n, size_t pitch, double *a, int panel, int j) {
  IrkQuad rows[IRK_QUAD] = {{0}};
#pragma GCC unroll 4
  for (int m = 0; m < IRK_QUAD; m++) {
    if (panel + m >= n) continue;
    rows[m] = *quad_at(a, pitch, panel + m, j);
    *quad_at(a, pitch, panel + m, j) = (IrkQuad){0};
  }
  for (int i = 0; i < n; i++) {
    const double *f = a + i * pitch + panel;
    IrkQuad *row = quad_at(a, pitch, i, j);
    *row = *row + f[0] * rows[0] + f[1] * rows[1] + f[2] * rows[2] + f[3] * rows[3];
  }
}

IRK_CLONES static bool gauss_jordan(int n, double *a, int *pivots) {
  const size_t pitch = irk_quad_round_up(n);
  for (int panel = 0; panel < n; panel += IRK_QUAD) {
    for (int k = panel; k < panel + IRK_QUAD && k < n; k++) {
      pivots[k] = choose_pivot(n, pitch, a, k);
      if (!(fabs(a[k * pitch + k]) > 0)) return false;
      eliminate(n, pitch, a, panel, k);
    }
    for (int j = 0; j < n; j += IRK_QUAD)
      if (j != panel) follow_panel(n, pitch, a, panel, j);
  }
  return true;
}

bool irk_dense_invert(int n, double *a, int *pivots) {
  const size_t pitch = irk_quad_round_up(n);
  if (!gauss_jordan(n, a, pivots)) return false;
  for (int k = n - 1; k >= 0; k--) {
    for (int i = 0; pivots[k] != k && i < n; i++) {
      double *row = a + i * pitch;
      const double left = row[k];
      row[k] = row[pivots[k]];
      row[pivots[k]] = left;
    }
  }
  return true;
}
