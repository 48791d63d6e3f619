#include "base/block_inverse.h"

#include "base/gauss_jordan.h"
#include "common/clones.h"

#include <petscblaslapack.h>

PetscErrorCode irk_dense_work_create(int order, IrkDenseWork *work) {
  const size_t pitch = irk_quad_round_up(order);
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc6(pitch * order, &work->matrix, pitch * order, &work->inverse, pitch,
                         &work->scales, pitch, &work->probe, pitch, &work->image, order,
                         &work->pivots));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_dense_work_destroy(IrkDenseWork *work) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree6(work->matrix, work->inverse, work->scales, work->probe, work->image,
                       work->pivots));
  PetscFunctionReturn(0);
}

/* The next inverse follows in memory, and the processor does not fetch across pages by itself. */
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

void irk_block_inverse_apply(const IrkBlockInverse *inverse, const double *x, double *y) {
  if (inverse->exact)
    apply_exact(inverse->order, inverse->exact, x, y);
  else
    apply_rounded(inverse->order, inverse->rounded, x, y);
}

/* Copies columns [column][pitch] into the inverse's layout. */
IRK_CLONES static void pack(const IrkBlockInverse *inverse, const double *columns) {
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

/* Numbers in [1, 2) that follow no smooth pattern. */
IRK_INLINE double irregular(size_t i) { return 1 + (double)(i * 37 % 64) / 64; }

/* Whether the inverse solves A x = b to three digits in every row, for an irregular b that is
 * scaled as the rows are. It cannot if A is singular, or too ill-conditioned for the precision. */
IRK_CLONES static bool solves_probe(const IrkBlockInverse *inverse, const IrkDenseWork *work) {
  const size_t n = inverse->order, pitch = irk_quad_round_up(inverse->order);
  double *restrict scales = work->scales, *restrict b = work->probe;
  for (size_t i = 0; i < pitch; i++) scales[i] = 0;
  for (size_t j = 0; j < n; j++)
    for (size_t i = 0; i < pitch; i++) scales[i] += fabs(work->matrix[j * pitch + i]);
  for (size_t i = 0; i < pitch; i++) b[i] = scales[i] * irregular(i);
  irk_block_inverse_apply(inverse, b, work->image);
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
  if (!isfinite(sum)) PetscFunctionReturn(0);
  PetscCall(PetscMalloc1(length, &scratch));
  LAPACKgelss_(&n, &n, &n, work->matrix, &pitch, work->inverse, &pitch, work->scales, &cutoff,
               &rank, scratch, &length, &info);
  PetscCall(PetscFree(scratch));
  PetscCheck(!info, PETSC_COMM_SELF, PETSC_ERR_LIB, "LAPACK found no SVD of a singular block");
  PetscFunctionReturn(0);
}

PetscErrorCode irk_block_inverse_compute(IrkBlockInverse *inverse, IrkDenseWork *work) {
  const size_t count = (size_t)inverse->order * irk_quad_round_up(inverse->order);
  PetscFunctionBeginUser;
  PetscCall(PetscFree(inverse->exact));
  PetscCall(PetscArraycpy(work->inverse, work->matrix, count));
  const bool inverted = irk_dense_invert(inverse->order, work->inverse, work->pivots);
  pack(inverse, work->inverse);
  if (inverted && solves_probe(inverse, work)) PetscFunctionReturn(0);
  PetscCall(PetscMalloc1(count, &inverse->exact));
  pack(inverse, work->inverse);
  if (inverted && solves_probe(inverse, work)) PetscFunctionReturn(0);
  PetscCall(pseudo_invert(inverse->order, work));
  pack(inverse, work->inverse);
  PetscFunctionReturn(0);
}
