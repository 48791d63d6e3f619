#include "direct/lu.h"

#include "base/denormals.h"
#include "base/random.h"
#include "common/clones.h"

#include <math.h>

/* The least pivots of the equilibrated matrix: for a row with a diagonal entry of its own, and for
 * a multiplier, whose pivot grows from zero. */
static const float LEAST_PIVOT = 1e-5F;
static const float LEAST_MULTIPLIER_PIVOT = 1e-2F;

static double magnitude(const IrkShifted *A, int k) {
  return fabs(A->mass * A->M[k] + A->stiffness[0] * A->K[k]) + fabs(A->stiffness[1] * A->K[k]);
}

/* sum_j |a_ij a_ji / a_jj| over the j that have a diagonal: the size of a multiplier's pivot. */
static double schur_diagonal(const IrkPlan *plan, const IrkShifted *A, int row) {
  const IrkGraph *pattern = plan->pattern;
  double sum = 0;
  for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
    const int other = pattern->columns[k];
    const double diagonal = magnitude(A, plan->diagonals[other]);
    if (diagonal == 0 || A->is_pinned[other]) continue;
    int back = pattern->starts[other];
    while (back < pattern->starts[other + 1] && pattern->columns[back] != row) back++;
    if (back < pattern->starts[other + 1]) sum += magnitude(A, k) * magnitude(A, back) / diagonal;
  }
  return sum;
}

static void equilibrate(const IrkPlan *plan, const IrkShifted *A, double *scales, float *least) {
  for (int row = 0; row < plan->pattern->size; row++) {
    double size = magnitude(A, plan->diagonals[row]);
    least[row] = size > 0 ? LEAST_PIVOT : LEAST_MULTIPLIER_PIVOT;
    if (size == 0 && !A->is_pinned[row]) size = schur_diagonal(plan, A, row);
    scales[row] = size > 0 ? 1 / sqrt(size) : 1;
    if (A->is_pinned[row]) scales[row] = 0;
  }
}

PetscErrorCode irk_lu_factor(const IrkPlan *plan, const IrkShifted *matrix, IrkLu *lu,
                             bool *factored) {
  float *least_pivots;
  PetscFunctionBeginUser;
  PetscCall(irk_lu_free(lu));
  PetscCall(irk_factors_create(lu->width, lu->compact, plan->tree.entries, &lu->factors));
  PetscCall(PetscMalloc1(plan->pattern->size, &lu->scales));
  PetscCall(PetscMalloc1(plan->pattern->size, &least_pivots));
  equilibrate(plan, matrix, lu->scales, least_pivots);
  const unsigned saved = irk_flush_denormals();
  const PetscErrorCode error = irk_multifrontal_factor(plan, matrix, lu->width, lu->scales,
                                                       least_pivots, lu->factors, factored);
  irk_restore_denormals(saved);
  PetscCall(error);
  PetscCall(PetscFree(least_pivots));
  PetscFunctionReturn(0);
}

IRK_INLINE void solve(const IrkLu *lu, size_t size, size_t width, double *x, float *work) {
  double unit = 0; /* keeps the floats in range */
#pragma omp simd reduction(+ : unit)
  for (size_t row = 0; row < size; row++) {
    double sum = 0;
    for (size_t n = 0; n < width; n++) sum += fabs(x[row * width + n]);
    unit += lu->scales[row] * sum;
  }
  const double inverse = unit > 0 ? 1 / unit : 1;
  for (size_t row = 0; row < size; row++) {
    for (size_t n = 0; n < width; n++)
      work[row * width + n] = (float)(inverse * lu->scales[row] * x[row * width + n]);
  }
  irk_factors_solve(lu->factors, work);
  for (size_t row = 0; row < size; row++) {
    for (size_t n = 0; n < width; n++)
      x[row * width + n] = unit * lu->scales[row] * work[row * width + n];
  }
}

void irk_lu_solve(const IrkPlan *plan, const IrkLu *lu, double *x, float *work) {
  const unsigned saved = irk_flush_denormals();
  if (lu->width == 1)
    solve(lu, plan->pattern->size, 1, x, work);
  else
    solve(lu, plan->pattern->size, 2, x, work);
  irk_restore_denormals(saved);
}

/* b -= A x */
static void subtract_product(const IrkGraph *pattern, const IrkShifted *A, size_t width,
                             const double *x, double *b) {
  for (int row = 0; row < pattern->size; row++) {
    double mass[2] = {0, 0};
    double stiffness[2] = {0, 0};
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      const double *value = x + pattern->columns[k] * width;
      mass[0] += A->M[k] * value[0];
      mass[1] += A->M[k] * value[width - 1];
      stiffness[0] += A->K[k] * value[0];
      stiffness[1] += A->K[k] * value[width - 1];
    }
    double *entry = b + row * width;
    entry[0] -= A->mass * mass[0] + A->stiffness[0] * stiffness[0] - A->stiffness[1] * stiffness[1];
    if (width == 1) continue;
    entry[1] -= A->mass * mass[1] + A->stiffness[0] * stiffness[1] + A->stiffness[1] * stiffness[0];
  }
}

static double scaled_norm(const IrkLu *lu, size_t count, const double *x) {
  double sum = 0;
  for (size_t n = 0; n < count; n++) {
    const double scale = lu->scales[n / lu->width];
    if (scale > 0) sum += x[n] / scale * (x[n] / scale);
  }
  return sqrt(sum);
}

PetscErrorCode irk_lu_estimate_error(const IrkPlan *plan, const IrkShifted *matrix, const IrkLu *lu,
                                     double *error) {
  const size_t count = (size_t)plan->pattern->size * lu->width;
  double *b;
  double *x;
  float *work;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc3(count, &b, count, &x, count, &work));
  for (size_t n = 0; n < count; n++) {
    const double scale = lu->scales[n / lu->width];
    x[n] = b[n] = scale > 0 ? irk_random(n) / scale : 0;
  }
  irk_lu_solve(plan, lu, x, work);
  subtract_product(plan->pattern, matrix, lu->width, x, b);
  irk_lu_solve(plan, lu, b, work);
  *error = scaled_norm(lu, count, b) / scaled_norm(lu, count, x);
  PetscCall(PetscFree3(b, x, work));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_lu_free(IrkLu *lu) {
  PetscFunctionBeginUser;
  PetscCall(irk_factors_destroy(&lu->factors));
  PetscCall(PetscFree(lu->scales));
  PetscFunctionReturn(0);
}
