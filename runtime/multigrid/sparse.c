/* Building sparse matrices: transposes, and Galerkin products. */
#include "multigrid/sparse.h"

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
