/* Matrices in compressed rows and single precision, which act on vectors [row][column]. */
#ifndef IRK_MULTIGRID_SPARSE_H
#define IRK_MULTIGRID_SPARSE_H

#include "base/compat.h"

#include <irk/descriptor.h>

/** A pattern has no values, a transfer one for each entry, and a pencil two: of M and of K. */
typedef struct {
  int num_rows, num_columns, width;
  size_t *starts; /* [row + 1] */
  int *columns;   /* in no order */
  float *values;  /* [entry][width] */
} IrkSparse;

enum { IRK_PENCIL_WIDTH = 2 };

/** Which of a pencil's two values a matrix adds to: G goes with M. */
static inline int irk_pencil_column(IrkMatrixKind kind) { return kind == IRK_STIFFNESS; }

/** Vectors are read and written in fours, so they need four finite numbers to spare. */
typedef float IrkFour __attribute__((vector_size(4 * sizeof(float)), aligned(4), may_alias));

/** Allocates the starts, cleared. */
PetscErrorCode irk_sparse_create(int num_rows, int num_columns, IrkSparse *matrix);

/** Allocates the columns, and the values cleared, once the last start is known. */
PetscErrorCode irk_sparse_allocate(IrkSparse *matrix, int width);
PetscErrorCode irk_sparse_destroy(IrkSparse *matrix);

/** Of a pattern or a transfer. */
PetscErrorCode irk_sparse_transpose(const IrkSparse *matrix, IrkSparse *transpose);

/** Entry (i, j) may exist only if allowed[kinds[i] * num_kinds + kinds[j]]. */
typedef struct {
  int num_kinds;
  const unsigned short *kinds;
  const bool *allowed;
} IrkSparseFilter;

/** The pattern of a b, with cleared values of the given width. `filter` may be NULL. */
PetscErrorCode irk_sparse_product_pattern(const IrkSparse *a, const IrkSparse *b,
                                          const IrkSparseFilter *filter, int width,
                                          IrkSparse *product);

/** coarse = restriction fine prolongation, for two pencils. Builds its pattern if it has none. */
PetscErrorCode irk_sparse_galerkin(const IrkSparse *restriction, const IrkSparse *fine,
                                   const IrkSparse *prolongation, IrkSparse *coarse);

/** y = transfer x. */
void irk_sparse_transfer(const IrkSparse *transfer, int columns, const float *x, float *y);

/** y += pencil x, with the weights of kernel.h. `mass` couples no two fours of columns. */
void irk_sparse_add_pencil(const IrkSparse *pencil, int columns, const float *mass, float stiffness,
                           const float *x, float *y);

#endif
