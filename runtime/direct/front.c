#include "direct/front.h"

#include "common/clones.h"

#include "base/compat.h"
#include <math.h>
#include <string.h>

enum { FLOATS = IRK_BLOCK_FLOATS };

/* In an equilibrated matrix, entries below these are all rounding error, or may well be. */
static const float ROUNDING = 1e-6F;
static const float DOUBTFUL = 1e-3F;

/* PETSc declares the BLAS of its own precision only. */
typedef void Gemm(const char *, const char *, const PetscBLASInt *, const PetscBLASInt *,
                  const PetscBLASInt *, const float *, const float *, const PetscBLASInt *,
                  const float *, const PetscBLASInt *, const float *, float *,
                  const PetscBLASInt *);
extern Gemm sgemm_, cgemm_;

/* Some consecutive candidates' entries, by columns, on their way to the inverse. */
typedef struct {
  int count;
  bool taken[FLOATS];
  float columns[FLOATS][FLOATS];
} Block;

IRK_INLINE float magnitude(const float *entry, int width) {
  return fabsf(entry[0]) + (width == 2 ? fabsf(entry[1]) : 0);
}

/* One step of Gauss-Jordan inversion in place, by operations on columns. */
IRK_INLINE void sweep_real(Block *block, int pivot) {
  float column[FLOATS];
  const float inverse = 1 / block->columns[pivot][pivot];
  block->columns[pivot][pivot] = 1;
  for (int n = 0; n < FLOATS; n++) column[n] = inverse * block->columns[pivot][n];
  for (int j = 0; j < block->count; j++) {
    float *other = block->columns[j];
    const float factor = other[pivot];
    for (int n = 0; n < FLOATS; n++) other[n] -= factor * column[n];
    other[pivot] = -factor * inverse;
  }
  memcpy(block->columns[pivot], column, sizeof column);
}

IRK_INLINE void sweep_complex(Block *block, int pivot) {
  float column[FLOATS];
  float turned[FLOATS]; /* i times the column */
  float *own = block->columns[pivot];
  const int row = 2 * pivot;
  const float square = own[row] * own[row] + own[row + 1] * own[row + 1];
  const float re = own[row] / square;
  const float im = -own[row + 1] / square;
  own[row] = 1;
  own[row + 1] = 0;
  for (int n = 0; n < FLOATS; n += 2) {
    column[n] = turned[n + 1] = re * own[n] - im * own[n + 1];
    column[n + 1] = re * own[n + 1] + im * own[n];
    turned[n] = -column[n + 1];
  }
  for (int j = 0; j < block->count; j++) {
    float *other = block->columns[j];
    const float a = other[row];
    const float b = other[row + 1];
    for (int n = 0; n < FLOATS; n++) other[n] -= a * column[n] + b * turned[n];
    other[row] = b * im - a * re;
    other[row + 1] = -a * im - b * re;
  }
  memcpy(own, column, sizeof column);
}

/* Takes the pivots that are large enough, largest first. Returns their number. */
IRK_CLONES static int invert(Block *block, int width, const float *least) {
  for (int count = 0;; count++) {
    int best = -1;
    float largest = 0;
    for (int j = 0; j < block->count; j++) {
      const float size = magnitude(&block->columns[j][(size_t)j * width], width);
      if (block->taken[j] || !(size > largest) || size < least[j]) continue;
      best = j;
      largest = size;
    }
    if (best < 0) return count;
    block->taken[best] = true;
    if (width == 1)
      sweep_real(block, best);
    else
      sweep_complex(block, best);
  }
}

static void swap_floats(float *a, float *b, int count) {
  for (int n = 0; n < count; n++) {
    const float kept = a[n];
    a[n] = b[n];
    b[n] = kept;
  }
}

static void swap_unknowns(IrkFront *front, int i, int j) {
  if (i == j) return;
  const int kept = front->unknowns[i];
  front->unknowns[i] = front->unknowns[j];
  front->unknowns[j] = kept;
  swap_floats(irk_front_at(front, 0, i), irk_front_at(front, 0, j), front->size * front->width);
  for (int k = 0; k < front->size; k++)
    swap_floats(irk_front_at(front, i, k), irk_front_at(front, j, k), front->width);
}

/* C = alpha A B + beta C, where B lies in the front. */
static void multiply(const IrkFront *front, PetscBLASInt rows, PetscBLASInt columns,
                     PetscBLASInt inner, float alpha, const float *A, PetscBLASInt pitch,
                     const float *B, float beta, float *C) {
  const float alphas[2] = {alpha, 0};
  const float betas[2] = {beta, 0};
  const PetscBLASInt size = front->size;
  Gemm *gemm = front->width == 1 ? sgemm_ : cgemm_;
  gemm("N", "N", &rows, &columns, &inner, alphas, A, &pitch, B, &size, betas, C, &size);
}

/* With D^-1 in place, finishes the next `count` pivots. */
static void update(IrkFront *front, int count) {
  const int first = front->pivots;
  const int next = first + count;
  const int rest = front->size - next;
  const size_t floats = (size_t)rest * front->width;
  front->pivots = next;
  front->blocks[front->num_blocks++] = count;
  if (rest == 0) return;
  float *L = irk_front_at(front, next, first);
  for (int j = 0; j < count; j++)
    memcpy(front->work + j * floats, irk_front_at(front, next, first + j), floats * sizeof(float));
  multiply(front, rest, count, count, 1, front->work, rest, irk_front_at(front, first, first), 0,
           L);
  multiply(front, rest, rest, count, -1, L, front->size, irk_front_at(front, first, next), 1,
           irk_front_at(front, next, next));
}

/* Eliminates what it can of `count` candidates from `first` on, and returns how many. Without
 * `least_pivots`, any pivot above rounding will do. */
static int try_block(IrkFront *front, int first, int count, const float *least_pivots) {
  const int width = front->width;
  Block block;
  float least[FLOATS] = {0};
  int rows[FLOATS];
  block.count = count;
  for (int j = 0; j < count; j++) {
    block.taken[j] = false;
    least[j] = least_pivots ? least_pivots[front->unknowns[first + j]] : ROUNDING;
    memset(block.columns[j], 0, sizeof block.columns[j]);
    memcpy(block.columns[j], irk_front_at(front, first, first + j), sizeof(float) * count * width);
  }
  if (invert(&block, width, least) == 0) return 0;

  int taken = 0;
  for (int j = 0; j < count; j++) {
    if (!block.taken[j]) continue;
    swap_unknowns(front, front->pivots + taken, first + j);
    rows[taken++] = j;
  }
  for (int j = 0; j < taken; j++) {
    float *column = irk_front_at(front, front->pivots, front->pivots + j);
    for (int i = 0; i < taken; i++) {
      for (int n = 0; n < width; n++)
        column[i * width + n] = block.columns[rows[j]][rows[i] * width + n];
    }
  }
  update(front, taken);
  return taken;
}

static void take_pivots(IrkFront *front, const float *least_pivots) {
  int first = front->pivots;
  while (first < front->candidates) {
    const int count = PetscMin(IRK_BLOCK_FLOATS / front->width, front->candidates - first);
    first = try_block(front, first, count, least_pivots) > 0 ? front->pivots : first + count;
  }
}

/* What is left has no usable diagonal. If it is all noise, it stands for a null space. */
static bool pin_the_rest(IrkFront *front) {
  for (int j = front->pivots; j < front->size; j++) {
    for (int i = front->pivots; i < front->size; i++) {
      float *entry = irk_front_at(front, i, j);
      if (!(magnitude(entry, front->width) < DOUBTFUL)) return false;
      if (i == j) entry[0] = 1;
    }
  }
  take_pivots(front, NULL);
  return true;
}

bool irk_front_eliminate(IrkFront *front, const float *least_pivots) {
  front->pivots = front->num_blocks = 0;
  take_pivots(front, least_pivots);
  if (front->candidates < front->size) return true;
  take_pivots(front, NULL);
  return pin_the_rest(front);
}
