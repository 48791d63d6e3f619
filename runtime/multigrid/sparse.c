#include "multigrid/sparse.h"

#include "common/clones.h"

enum { AHEAD = 256 }; /* entries by which a product fetches its matrix in advance */

PetscErrorCode irk_sparse_create(int num_rows, int num_columns, IrkSparse *matrix) {
  PetscFunctionBeginUser;
  *matrix = (IrkSparse){.num_rows = num_rows, .num_columns = num_columns};
  PetscCall(PetscCalloc1(num_rows + 2, &matrix->starts));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_sparse_allocate(IrkSparse *matrix, int width) {
  const size_t count = matrix->starts[matrix->num_rows];
  PetscFunctionBeginUser;
  matrix->width = width;
  PetscCall(PetscMalloc1(count, &matrix->columns));
  PetscCall(PetscCalloc1(count * width, &matrix->values));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_sparse_destroy(IrkSparse *matrix) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(matrix->starts));
  PetscCall(PetscFree(matrix->columns));
  PetscCall(PetscFree(matrix->values));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_sparse_transpose(const IrkSparse *matrix, IrkSparse *transpose) {
  const size_t count = matrix->starts[matrix->num_rows];
  PetscFunctionBeginUser;
  PetscCall(irk_sparse_create(matrix->num_columns, matrix->num_rows, transpose));
  size_t *starts = transpose->starts;
  starts[transpose->num_rows] = count;
  PetscCall(irk_sparse_allocate(transpose, matrix->width));
  starts[transpose->num_rows] = 0;
  /* Each row's start waits one place late, and arrives as the row is filled. */
  for (size_t n = 0; n < count; n++) starts[matrix->columns[n] + 2]++;
  for (int row = 0; row < transpose->num_rows; row++) starts[row + 2] += starts[row + 1];
  for (int row = 0; row < matrix->num_rows; row++)
    for (size_t n = matrix->starts[row]; n < matrix->starts[row + 1]; n++) {
      const size_t place = starts[matrix->columns[n] + 1]++;
      transpose->columns[place] = row;
      if (matrix->width) transpose->values[place] = matrix->values[n];
    }
  PetscFunctionReturn(0);
}

/* Lists the columns of one row of a b. seen[column] is the last row that had it, plus one. */
static int merge_rows(const IrkSparse *a, const IrkSparse *b, const IrkSparseFilter *filter,
                      int row, int *seen, int *columns) {
  int count = 0;
  for (size_t m = a->starts[row]; m < a->starts[row + 1]; m++) {
    const int *end = b->columns + b->starts[a->columns[m] + 1];
    for (const int *column = b->columns + b->starts[a->columns[m]]; column < end; column++) {
      columns[count] = *column;
      count += seen[*column] <= row;
      seen[*column] = row + 1;
    }
  }
  if (!filter) return count;
  const bool *allowed = filter->allowed + (size_t)filter->kinds[row] * filter->num_kinds;
  int kept = 0;
  for (int n = 0; n < count; n++)
    if (allowed[filter->kinds[columns[n]]]) columns[kept++] = columns[n];
  return kept;
}

PetscErrorCode irk_sparse_product_pattern(const IrkSparse *a, const IrkSparse *b,
                                          const IrkSparseFilter *filter, int width,
                                          IrkSparse *product) {
  size_t capacity = 0;
  int *seen;
  PetscFunctionBeginUser;
  PetscCall(irk_sparse_create(a->num_rows, b->num_columns, product));
  PetscCall(PetscCalloc1(b->num_columns, &seen));
  size_t *starts = product->starts;
  for (int row = 0; row < a->num_rows; row++) {
    if (starts[row] + b->num_columns >= capacity) {
      capacity = 2 * (starts[row] + b->num_columns + 1);
      PetscCall(PetscRealloc(capacity * sizeof(int), &product->columns));
    }
    starts[row + 1] =
        starts[row] + merge_rows(a, b, filter, row, seen, product->columns + starts[row]);
  }
  PetscCall(PetscFree(seen));
  product->width = width;
  PetscCall(PetscCalloc1(starts[a->num_rows] * width, &product->values));
  PetscFunctionReturn(0);
}

/* Adds one row of restriction fine prolongation to sums[coarse column][M or K]. */
static void add_coarse_row(const IrkSparse *restriction, const IrkSparse *fine,
                           const IrkSparse *prolongation, int row,
                           double (*sums)[IRK_PENCIL_WIDTH]) {
  for (size_t r = restriction->starts[row]; r < restriction->starts[row + 1]; r++) {
    const int i = restriction->columns[r];
    for (size_t a = fine->starts[i]; a < fine->starts[i + 1]; a++) {
      const int j = fine->columns[a];
      const double mass = (double)restriction->values[r] * fine->values[2 * a];
      const double stiffness = (double)restriction->values[r] * fine->values[2 * a + 1];
      for (size_t p = prolongation->starts[j]; p < prolongation->starts[j + 1]; p++) {
        sums[prolongation->columns[p]][0] += mass * prolongation->values[p];
        sums[prolongation->columns[p]][1] += stiffness * prolongation->values[p];
      }
    }
  }
}

PetscErrorCode irk_sparse_galerkin(const IrkSparse *restriction, const IrkSparse *fine,
                                   const IrkSparse *prolongation, IrkSparse *coarse) {
  double(*sums)[IRK_PENCIL_WIDTH];
  PetscFunctionBeginUser;
  if (!coarse->starts) {
    IrkSparse half;
    PetscCall(irk_sparse_product_pattern(restriction, fine, NULL, 0, &half));
    PetscCall(irk_sparse_product_pattern(&half, prolongation, NULL, IRK_PENCIL_WIDTH, coarse));
    PetscCall(irk_sparse_destroy(&half));
  }
  PetscCall(PetscCalloc1(coarse->num_columns, &sums));
  for (int row = 0; row < coarse->num_rows; row++) {
    add_coarse_row(restriction, fine, prolongation, row, sums);
    for (size_t n = coarse->starts[row]; n < coarse->starts[row + 1]; n++)
      for (int k = 0; k < IRK_PENCIL_WIDTH; k++) {
        coarse->values[2 * n + k] = (float)sums[coarse->columns[n]][k];
        sums[coarse->columns[n]][k] = 0;
      }
  }
  PetscCall(PetscFree(sums));
  PetscFunctionReturn(0);
}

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
