#include "base/dense.h"

#include <math.h>
#include <stddef.h>

static long double *row(long double *matrix, int width, int i) {
  return matrix + (size_t)i * (size_t)width;
}

static void swap_rows(int length, long double *a, long double *b) {
  for (int j = 0; j < length; j++) {
    const long double kept = a[j];
    a[j] = b[j];
    b[j] = kept;
  }
}

static void subtract_row(int length, long double factor, const long double *source,
                         long double *target) {
  if (factor == 0) return;
  for (int j = 0; j < length; j++) target[j] -= factor * source[j];
}

/* Gaussian elimination with partial pivoting. */
bool dense_solve(int n, int m, long double *A, long double *B, double tolerance) {
  long double largest = 0;
  for (int i = 0; i < n * n; i++) largest = fmaxl(largest, fabsl(A[i]));

  for (int k = 0; k < n; k++) {
    int pivot = k;
    for (int i = k + 1; i < n; i++)
      if (fabsl(A[i * n + k]) > fabsl(A[pivot * n + k])) pivot = i;
    if (!(fabsl(A[pivot * n + k]) > tolerance * largest)) return false;
    swap_rows(n, row(A, n, k), row(A, n, pivot));
    swap_rows(m, row(B, m, k), row(B, m, pivot));
    for (int i = k + 1; i < n; i++) {
      const long double factor = A[i * n + k] / A[k * n + k];
      subtract_row(n - k, factor, row(A, n, k) + k, row(A, n, i) + k);
      subtract_row(m, factor, row(B, m, k), row(B, m, i));
    }
  }
  for (int k = n - 1; k >= 0; k--) {
    for (int j = 0; j < m; j++) B[k * m + j] /= A[k * n + k];
    for (int i = 0; i < k; i++) subtract_row(m, A[i * n + k], row(B, m, k), row(B, m, i));
  }
  return true;
}

double dense_round(long double value, double noise) {
  const double denominator = 360;
  const double fraction = round((double)value * denominator) / denominator + 0.0; /* not -0 */
  return fabsl(value - fraction) < noise ? fraction : (double)value;
}
