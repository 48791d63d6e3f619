#include "element/jacobi.h"

#include <float.h>
#include <math.h>

enum { MAX_NEWTON_STEPS = 100 };

long double jacobi_value(int n, int a, int b, long double x) {
  if (n == 0) return 1;
  const long double z = 2 * x - 1;
  long double previous = 1, value = (a - b + (a + b + 2) * z) / 2;
  for (int k = 2; k <= n; k++) {
    const long double m = 2 * k + a + b;
    const long double next = ((m - 1) * (m * (m - 2) * z + a * a - b * b) * value -
                              2 * m * (k + a - 1) * (k + b - 1) * previous) /
                             (2 * (m - 2) * k * (k + a + b));
    previous = value;
    value = next;
  }
  return value;
}

static long double jacobi_slope(int n, int a, int b, long double x) {
  return (n + a + b + 1) * jacobi_value(n - 1, a + 1, b + 1, x);
}

/* Newton's method from Chebyshev's points, with the roots already found divided out. */
void jacobi_roots(int n, int a, int b, long double *roots) {
  const double pi = acos(-1);
  for (int k = 0; k < n; k++) {
    long double x = (1 - cos((2 * k + 1) * pi / (2 * n))) / 2;
    if (k > 0) x = (x + roots[k - 1]) / 2;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
      long double poles = 0;
      for (int j = 0; j < k; j++) poles += 1 / (x - roots[j]);
      const long double value = jacobi_value(n, a, b, x);
      const long double change = value / (jacobi_slope(n, a, b, x) - poles * value);
      x -= change;
      if (fabsl(change) < 4 * LDBL_EPSILON) break;
    }
    roots[k] = x;
  }
}

void jacobi_gauss_rule(int n, int a, long double *points, long double *weights) {
  jacobi_roots(n, a, 0, points);
  for (int k = 0; k < n; k++) {
    const long double x = points[k], slope = jacobi_slope(n, a, 0, x);
    weights[k] = 1 / (x * (1 - x) * slope * slope);
  }
}

void jacobi_lobatto_points(int n, long double *points) {
  points[0] = 0;
  jacobi_roots(n - 2, 1, 1, points + 1);
  points[n - 1] = 1;
}

long double lagrange_value(int n, const long double *nodes, int j, long double x) {
  long double product = 1;
  for (int k = 0; k < n; k++)
    if (k != j) product *= (x - nodes[k]) / (nodes[j] - nodes[k]);
  return product;
}
