/* Linear algebra on the scale of a tableau: rows of weights, one for each stage. */
#ifndef IRK_BASE_SQUARE_H
#define IRK_BASE_SQUARE_H

#include "common/clones.h"

#include <stdbool.h>
#include <stddef.h>

enum { IRK_MAX_STAGES = 16 };

/** An s x s matrix, in the upper left corner. */
typedef struct {
  double at[IRK_MAX_STAGES][IRK_MAX_STAGES];
} IrkSquare;

IRK_INLINE double irk_dot(size_t s, const double *x, const double *y) {
  double sum = 0;
#pragma GCC unroll 4
  for (size_t j = 0; j < s; j++) sum += x[j] * y[j];
  return sum;
}

/** Calls an IRK_INLINE function, whose first parameter is the number of stages, with a constant for
 *  the usual numbers, so that its loops over stages unroll. */
#define IRK_UNROLL_STAGES(function, s, ...)                                                        \
  ((s) == 1   ? function(1, __VA_ARGS__)                                                           \
   : (s) == 2 ? function(2, __VA_ARGS__)                                                           \
   : (s) == 3 ? function(3, __VA_ARGS__)                                                           \
   : (s) == 4 ? function(4, __VA_ARGS__)                                                           \
              : function(s, __VA_ARGS__))

/** to[n] = matrix from[n], for `count` rows of s entries. */
void irk_square_apply(size_t s, const IrkSquare *matrix, size_t count, const double *from,
                      double *to);

IrkSquare irk_square_identity(int s);
IrkSquare irk_square_unpack(int s, const double *rows);
IrkSquare irk_square_product(int s, const IrkSquare *left, const IrkSquare *right);
IrkSquare irk_square_scale(int s, double factor, const IrkSquare *matrix);
IrkSquare irk_square_transpose(int s, const IrkSquare *matrix);
bool irk_square_is_identity(int s, const IrkSquare *matrix);

/** out = row times matrix. */
void irk_square_combine(int s, const double *row, const IrkSquare *matrix, double *out);

/** Returns false if the matrix is singular. */
bool irk_square_invert(int s, const IrkSquare *matrix, IrkSquare *inverse);

/** Linear conditions on s weights, and the smallest weights that meet them. Starts as {s}. */
typedef struct {
  int s, rank;
  IrkSquare basis; /* orthonormal rows that span the conditions */
  double solution[IRK_MAX_STAGES];
} IrkConditions;

typedef enum { IRK_INDEPENDENT, IRK_IMPLIED, IRK_CONTRADICTED } IrkVerdict;

/** Asks that row . weights = value. Only an independent condition changes anything. */
IrkVerdict irk_conditions_add(IrkConditions *conditions, const double *row, double value);

#endif
