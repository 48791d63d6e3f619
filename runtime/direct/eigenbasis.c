#include "direct/eigenbasis.h"

#include <math.h>
#include <petscblaslapack.h>

enum { MAX = IRK_EIGENBASIS_MAX_STAGES, WORK_SIZE = 16 * MAX };

/* Errors of a mode's solve come back this many times larger, at worst. */
static const double LARGEST_CONDITION = 3e4;
/* An eigenvalue below this fraction of the largest is zero. */
static const double ROUNDING = 1e-12;

/* Matrices are s x s and stored by rows. Returns false if A is singular. */
static bool invert(int s, const double *A, double *inverse) {
  double factors[MAX * MAX];
  PetscBLASInt pivots[MAX];
  PetscBLASInt n = s;
  PetscBLASInt info;
  for (int k = 0; k < s * s; k++) {
    factors[k] = A[k];
    inverse[k] = k / s == k % s;
  }
  LAPACKgetrf_(&n, &n, factors, &n, pivots, &info);
  if (info == 0) LAPACKgetrs_("N", &n, &n, factors, &n, pivots, inverse, &n, &info);
  return info == 0;
}

static void multiply(int s, const double *A, const double *B, double *product) {
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < s; j++) {
      product[i * s + j] = 0;
      for (int k = 0; k < s; k++) product[i * s + j] += A[i * s + k] * B[k * s + j];
    }
  }
}

static double largest_row_sum(int s, const double *A) {
  double largest = 0;
  for (int i = 0; i < s; i++) {
    double sum = 0;
    for (int j = 0; j < s; j++) sum += fabs(A[i * s + j]);
    largest = fmax(largest, sum);
  }
  return largest;
}

/* For the eigenvector v = a + i b of a complex mode, x = Re(v y) = a Re y - b Im y, so that the
 * mode's columns of T are a and -b. `vectors` holds LAPACK's, one after another. */
static void add_mode(IrkEigenbasis *basis, double re, double im, const double *vectors,
                     int *column) {
  const int s = basis->num_stages;
  basis->modes[basis->num_modes++] = (IrkMode){re, im, *column};
  for (int i = 0; i < s; i++) {
    basis->back[i * s + *column] = vectors[i];
    if (im > 0) basis->back[i * s + *column + 1] = -vectors[s + i];
  }
  *column += im > 0 ? 2 : 1;
}

static bool diagonalise(IrkEigenbasis *basis, const double *A) {
  const int s = basis->num_stages;
  double by_columns[MAX * MAX];
  double vectors[MAX * MAX];
  double re[MAX];
  double im[MAX];
  double work[WORK_SIZE];
  PetscBLASInt n = s;
  PetscBLASInt work_size = WORK_SIZE;
  PetscBLASInt info;
  for (int k = 0; k < s * s; k++) by_columns[k] = A[k % s * s + k / s];
  LAPACKgeev_("N", "V", &n, by_columns, &n, re, im, NULL, &n, vectors, &n, work, &work_size, &info);
  if (info != 0) return false;

  int column = 0;
  for (int k = 0; k < s; k++) {
    if (im[k] > 0) add_mode(basis, re[k], im[k], vectors + (size_t)k * s, &column);
  }
  for (int k = 0; k < s; k++) {
    if (im[k] != 0) continue;
    const bool zero = fabs(re[k]) <= ROUNDING * largest_row_sum(s, A);
    basis->singular |= zero;
    add_mode(basis, zero ? 0 : re[k], 0, vectors + (size_t)k * s, &column);
  }
  return true;
}

PetscErrorCode irk_eigenbasis_compute(int num_stages, const double *P, const double *Q,
                                      IrkEigenbasis *basis) {
  const int s = num_stages;
  double P_inverse[MAX * MAX];
  double T_inverse[MAX * MAX];
  double A[MAX * MAX] = {0};
  PetscFunctionBeginUser;
  *basis = (IrkEigenbasis){.num_stages = s, .condition = INFINITY};
  if (s > MAX || !invert(s, P, P_inverse)) PetscFunctionReturn(0);
  multiply(s, P_inverse, Q, A);
  if (!diagonalise(basis, A) || !invert(s, basis->back, T_inverse)) PetscFunctionReturn(0);
  multiply(s, T_inverse, P_inverse, basis->into);
  basis->condition = largest_row_sum(s, basis->back) * largest_row_sum(s, T_inverse);
  basis->usable = basis->condition <= LARGEST_CONDITION;
  PetscFunctionReturn(0);
}
