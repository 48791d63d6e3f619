/* Sparse matrices times vectors, four columns at a time. */
#include "multigrid/sparse.h"

#include "common/clones.h"

enum { AHEAD = 256 }; /* entries by which a product fetches its matrix in advance */

/* What a row writes beyond its columns, the next row overwrites. */
IRK_INLINE void transfer_rows(const IrkSparse *transfer, size_t columns, const float *x, float *y) {
  const size_t *starts = transfer->starts;
  const int *sources = transfer->columns, num_rows = transfer->num_rows;
  const float *weights = transfer->values;
  for (int row = 0; row < num_rows; row++, y += columns)
    for (size_t first = 0; first < columns; first += 4) {
      IrkFour sum = {0};
      for (size_t n = starts[row]; n < starts[row + 1]; n++)
        sum += weights[n] * *(const IrkFour *)(x + sources[n] * columns + first);
      *(IrkFour *)(y + first) = sum;
    }
  *(IrkFour *)y = (IrkFour){0};
}

/* Here and below, a constant number of columns saves a third of the instructions. */
IRK_CLONES static void run_transfer(const IrkSparse *transfer, int columns, const float *x,
                                    float *y) {
  switch (columns) {
  case 1: transfer_rows(transfer, 1, x, y); break;
  case 2: transfer_rows(transfer, 2, x, y); break;
  case 3: transfer_rows(transfer, 3, x, y); break;
  default: transfer_rows(transfer, columns, x, y);
  }
}

void irk_sparse_transfer(const IrkSparse *transfer, int columns, const float *x, float *y) {
  run_transfer(transfer, columns, x, y);
}

/* For `count` of the columns, at most four. mass[j] is what column j gives to each of them. */
IRK_INLINE void add_pencil_rows(const IrkSparse *pencil, size_t columns, int count,
                                const IrkFour *restrict mass, float stiffness, const float *x,
                                float *y) {
  const size_t *starts = pencil->starts;
  const int *source = pencil->columns, num_rows = pencil->num_rows;
  const float *values = pencil->values;
  for (int row = 0; row < num_rows; row++, y += columns) {
    size_t left = starts[row + 1] - starts[row];
    IrkFour m = {0}, k = {0}, other_m = {0}, other_k = {0};
    for (; left > 1; left -= 2, source += 2, values += 4) {
      __builtin_prefetch(source + AHEAD);
      __builtin_prefetch(values + (size_t)IRK_PENCIL_WIDTH * AHEAD);
      const IrkFour one = *(const IrkFour *)(x + source[0] * columns);
      const IrkFour other = *(const IrkFour *)(x + source[1] * columns);
      m += values[0] * one;
      k += values[1] * one;
      other_m += values[2] * other;
      other_k += values[3] * other;
    }
    if (left) {
      const IrkFour last = *(const IrkFour *)(x + *source++ * columns);
      m += *values++ * last;
      k += *values++ * last;
    }
    m += other_m;
    IrkFour sum = stiffness * (k + other_k);
#pragma GCC unroll 4
    for (int j = 0; j < count; j++) sum += m[j] * mass[j];
#pragma GCC unroll 4
    for (int j = 0; j < count; j++) y[j] += sum[j];
  }
}

IRK_CLONES static void run_pencil(const IrkSparse *pencil, int columns, int count,
                                  const IrkFour *mass, float stiffness, const float *x, float *y) {
  switch (columns) {
  case 1: add_pencil_rows(pencil, 1, 1, mass, stiffness, x, y); break;
  case 2: add_pencil_rows(pencil, 2, 2, mass, stiffness, x, y); break;
  case 3: add_pencil_rows(pencil, 3, 3, mass, stiffness, x, y); break;
  case 4: add_pencil_rows(pencil, 4, 4, mass, stiffness, x, y); break;
  default: add_pencil_rows(pencil, columns, count, mass, stiffness, x, y);
  }
}

void irk_sparse_add_pencil(const IrkSparse *pencil, int columns, const float *mass, float stiffness,
                           const float *x, float *y) {
  for (int first = 0; first < columns; first += 4) {
    const int count = PetscMin(4, columns - first);
    IrkFour weights[4] = {{0}};
    for (int i = 0; i < count; i++)
      for (int j = 0; j < count; j++) weights[j][i] = mass[(first + i) * columns + first + j];
    run_pencil(pencil, columns, count, weights, stiffness, x + first, y + first);
  }
}
