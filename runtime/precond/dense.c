/* Gauss-Jordan elimination with partial pivoting, four columns at a time. At the order of a patch,
 * 10 to 100, LAPACK spends most of its time between its kernels. */
#include "precond/dense.h"

#include "common/clones.h"

#include <petscblaslapack.h>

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
    for (int k = panel; k < PetscMin(panel + IRK_QUAD, n); k++) {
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

PetscErrorCode irk_dense_work_create(int order, IrkDenseWork *work) {
  const size_t pitch = irk_quad_round_up(order);
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc6(pitch * order, &work->matrix, pitch * order, &work->inverse, pitch,
                         &work->scales, pitch, &work->probe, pitch, &work->image, order,
                         &work->pivots));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_dense_work_destroy(IrkDenseWork *work) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree6(work->matrix, work->inverse, work->scales, work->probe, work->image,
                       work->pivots));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The next patch follows in memory, and the processor does not fetch across pages by itself. */
enum { LOOK_AHEAD = 1024 };

/* a[0..3] of either precision. */
#define WIDEN(a) ((IrkQuad){(a)[0], (a)[1], (a)[2], (a)[3]})

IRK_CLONES static void apply_rounded(int n, const float *a, const double *x, double *y) {
  for (int i = 0; i < n; i += IRK_QUAD, a += (size_t)IRK_QUAD * n) {
    IrkQuad even = {0}, odd = {0};
    size_t j = 0;
    for (; j + 1 < (size_t)n; j += 2) {
      __builtin_prefetch(a + IRK_QUAD * j + LOOK_AHEAD);
      even += x[j] * WIDEN(a + IRK_QUAD * j);
      odd += x[j + 1] * WIDEN(a + IRK_QUAD * (j + 1));
    }
    if (j < (size_t)n) even += x[j] * WIDEN(a + IRK_QUAD * j);
    *(IrkQuad *)(y + i) = even + odd;
  }
}

IRK_CLONES static void apply_exact(int n, const double *a, const double *x, double *y) {
  for (int i = 0; i < n; i += IRK_QUAD) {
    IrkQuad sum = {0};
    for (int j = 0; j < n; j++, a += IRK_QUAD) sum += x[j] * WIDEN(a);
    *(IrkQuad *)(y + i) = sum;
  }
}

void irk_patch_inverse_apply(const IrkPatchInverse *inverse, const double *x, double *y) {
  if (inverse->exact)
    apply_exact(inverse->order, inverse->exact, x, y);
  else
    apply_rounded(inverse->order, inverse->rounded, x, y);
}

/* Copies columns [column][pitch] into the inverse's layout. */
IRK_CLONES static void pack(const IrkPatchInverse *inverse, const double *columns) {
  const size_t n = inverse->order, pitch = irk_quad_round_up(inverse->order);
  for (size_t i = 0; i < n; i += IRK_QUAD) {
    for (size_t j = 0; j < n; j++) {
      const double *from = columns + j * pitch + i;
      const size_t place = i * n + j * IRK_QUAD;
      if (inverse->exact)
        *(IrkQuad *)(inverse->exact + place) = *(const IrkQuad *)from;
      else
        for (size_t k = 0; k < IRK_QUAD; k++) inverse->rounded[place + k] = (float)from[k];
    }
  }
}

/* Whether the inverse solves A x = b to three digits in every row, for an irregular b that is
 * scaled as the rows are. It cannot if A is singular, or too ill-conditioned for the precision. */
IRK_CLONES static bool solves_probe(const IrkPatchInverse *inverse, const IrkDenseWork *work) {
  const size_t n = inverse->order, pitch = irk_quad_round_up(inverse->order);
  double *restrict scales = work->scales, *restrict b = work->probe;
  for (size_t i = 0; i < pitch; i++) scales[i] = 0;
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < pitch; i++) scales[i] += fabs(work->matrix[j * pitch + i]);
  for (size_t i = 0; i < pitch; i++) b[i] = scales[i] * (1 + (double)(i * 37 % 64) / 64);
  irk_patch_inverse_apply(inverse, b, work->image);
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < pitch; i += IRK_QUAD)
      *(IrkQuad *)(b + i) -= work->image[j] * *(const IrkQuad *)(work->matrix + j * pitch + i);
  for (size_t i = 0; i < n; i++)
    if (!(fabs(b[i]) <= 1e-3 * scales[i])) return false;
  return true;
}

/* Overwrites the matrix. One that is not finite gets NaN, which the Krylov method reports. */
static PetscErrorCode pseudo_invert(PetscBLASInt n, IrkDenseWork *work) {
  PetscBLASInt pitch = irk_quad_round_up(n), length = 5 * n, rank, info;
  const size_t count = (size_t)pitch * n;
  double cutoff = 1e-13, sum = 0, *scratch;
  PetscFunctionBeginUser;
  for (size_t k = 0; k < count; k++) sum += work->matrix[k];
  for (size_t k = 0; k < count; k++) work->inverse[k] = isfinite(sum) ? k % (pitch + 1) == 0 : NAN;
  if (!isfinite(sum)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(length, &scratch));
  LAPACKgelss_(&n, &n, &n, work->matrix, &pitch, work->inverse, &pitch, work->scales, &cutoff,
               &rank, scratch, &length, &info);
  PetscCall(PetscFree(scratch));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no SVD of a singular patch");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_patch_inverse_compute(IrkPatchInverse *inverse, IrkDenseWork *work) {
  const size_t count = (size_t)inverse->order * irk_quad_round_up(inverse->order);
  PetscFunctionBeginUser;
  PetscCall(PetscFree(inverse->exact));
  PetscCall(PetscArraycpy(work->inverse, work->matrix, count));
  const bool inverted = irk_dense_invert(inverse->order, work->inverse, work->pivots);
  pack(inverse, work->inverse);
  if (inverted && solves_probe(inverse, work)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(count, &inverse->exact));
  pack(inverse, work->inverse);
  if (inverted && solves_probe(inverse, work)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(pseudo_invert(inverse->order, work));
  pack(inverse, work->inverse);
  PetscFunctionReturn(PETSC_SUCCESS);
}
