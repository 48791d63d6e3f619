#include "base/eigenbasis.h"

#include "base/compat.h"

#include <math.h>
#include <petscblaslapack.h>

/* Errors of a mode's solve come back this many times larger, at worst. */
static const double LARGEST_CONDITION = 3e4;
/* An eigenvalue below this fraction of the largest is zero. */
static const double ROUNDING = 1e-12;

static double largest_row_sum(int s, const IrkSquare *A) {
  double largest = 0;
  for (int i = 0; i < s; i++) {
    double sum = 0;
    for (int j = 0; j < s; j++) sum += fabs(A->at[i][j]);
    largest = fmax(largest, sum);
  }
  return largest;
}

/* For the eigenvector v = a + i b of a complex mode, x = Re(v y) = a Re y - b Im y, so that the
 * mode's columns of T are a and -b. LAPACK has a in row k of `vectors`, and b in the next. */
static void add_mode(IrkEigenbasis *basis, IrkMode mode, const IrkSquare *vectors, int k) {
  basis->modes[basis->num_modes++] = mode;
  for (int i = 0; i < basis->num_stages; i++) {
    basis->back.at[i][mode.column] = vectors->at[k][i];
    if (mode.im > 0) basis->back.at[i][mode.column + 1] = -vectors->at[k + 1][i];
  }
}

static bool diagonalise(IrkEigenbasis *basis, const IrkSquare *A) {
  enum { WORK_SIZE = 16 * IRK_MAX_STAGES };
  PetscBLASInt s = basis->num_stages, pitch = IRK_MAX_STAGES, work_size = WORK_SIZE, info;
  IrkSquare by_columns = irk_square_transpose(basis->num_stages, A), vectors;
  double re[IRK_MAX_STAGES], im[IRK_MAX_STAGES], work[WORK_SIZE];
  LAPACKgeev_("N", "V", &s, by_columns.at[0], &pitch, re, im, NULL, &pitch, vectors.at[0], &pitch,
              work, &work_size, &info);
  if (info != 0) return false;

  int column = 0;
  for (int k = 0; k < s; k++) {
    if (im[k] <= 0) continue;
    add_mode(basis, (IrkMode){re[k], im[k], column}, &vectors, k);
    column += 2;
  }
  for (int k = 0; k < s; k++) {
    if (im[k] != 0) continue;
    const bool zero = fabs(re[k]) <= ROUNDING * largest_row_sum(basis->num_stages, A);
    add_mode(basis, (IrkMode){zero ? 0 : re[k], 0, column++}, &vectors, k);
  }
  return true;
}

IrkEigenbasis irk_eigenbasis_compute(int num_stages, const double *P, const double *Q) {
  const int s = num_stages;
  const IrkSquare left = irk_square_unpack(s, P), right = irk_square_unpack(s, Q);
  IrkEigenbasis basis = {.num_stages = s, .condition = INFINITY};
  IrkSquare P_inverse = {0}, T_inverse = {0};
  if (!irk_square_invert(s, &left, &P_inverse)) return basis;
  const IrkSquare A = irk_square_product(s, &P_inverse, &right);
  if (!diagonalise(&basis, &A) || !irk_square_invert(s, &basis.back, &T_inverse)) return basis;
  basis.into = irk_square_product(s, &T_inverse, &P_inverse);
  basis.condition = largest_row_sum(s, &basis.back) * largest_row_sum(s, &T_inverse);
  basis.usable = basis.condition <= LARGEST_CONDITION;
  return basis;
}
