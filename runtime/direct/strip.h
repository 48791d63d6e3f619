/* Strips: matrices of at most IRK_BLOCK_FLOATS rows of numbers, stored without padding for products
 * that stream through memory. A complex entry is two rows. The numbers are floats or, in a compact
 * strip, 16-bit integers times a scale.
 *
 * A strip's columns follow one another in its stream's direction. A product reads whole vectors
 * past the end of a short column, and ignores those lanes. */
#ifndef IRK_DIRECT_STRIP_H
#define IRK_DIRECT_STRIP_H

#include "common/clones.h"
#include "direct/front.h"

#include <stdint.h>
#include <string.h>

enum { IRK_STRIP_LANES = 8, IRK_STRIP_VECTORS = IRK_BLOCK_FLOATS / IRK_STRIP_LANES };

/** How far ahead of a product memory is fetched, in bytes. */
enum { IRK_STRIP_LOOKAHEAD = 2048 };

typedef float IrkStripVector __attribute__((vector_size(4 * IRK_STRIP_LANES)));
typedef int32_t IrkStripIntegers __attribute__((vector_size(4 * IRK_STRIP_LANES)));

/** Give each member as a literal, so that inlining specialises the loops. */
typedef struct {
  int width; /* as in IrkFront */
  bool compact;
  int direction; /* 1 or -1 */
} IrkStripFormat;

IRK_INLINE ptrdiff_t irk_strip_number_size(bool compact) {
  return compact ? sizeof(int16_t) : sizeof(float);
}

IRK_INLINE void irk_strip_load(bool compact, const char *column, int vector, IrkStripVector *to) {
  const char *from = column + irk_strip_number_size(compact) * IRK_STRIP_LANES * vector;
  if (compact) {
    const int16_t *n = (const int16_t *)from;
    const IrkStripIntegers integers = {n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7]};
    *to = __builtin_convertvector(integers, IrkStripVector);
  } else {
    memcpy(to, from, sizeof *to);
  }
}

/* Two sets of sums run side by side: those with the real and the imaginary parts of x, or those of
 * the even and the odd columns. */
IRK_INLINE void irk_strip_multiply_vectors(IrkStripFormat format, int vectors, ptrdiff_t step,
                                           int columns, const char *column, float scale,
                                           const float *x, float *y) {
  IrkStripVector first[IRK_STRIP_VECTORS] = {0};
  IrkStripVector second[IRK_STRIP_VECTORS] = {0};
  IrkStripVector a;
  const ptrdiff_t to_second = format.width == 1 ? step : 0;
  const int lines =
      vectors * IRK_STRIP_LANES * (int)irk_strip_number_size(format.compact) / (32 * format.width);
  for (int j = columns * format.width / 2; j > 0; j--, column += step + to_second, x += 2) {
    _Pragma("GCC unroll 4") for (ptrdiff_t line = 0; line < (lines > 1 ? lines : 1); line++) {
      __builtin_prefetch(column + format.direction * (IRK_STRIP_LOOKAHEAD + 64 * line));
    }
    _Pragma("GCC unroll 4") for (int v = 0; v < vectors; v++) {
      irk_strip_load(format.compact, column, v, &a);
      first[v] += a * x[0];
      irk_strip_load(format.compact, column + to_second, v, &a);
      second[v] += a * x[1];
    }
  }
  _Pragma("GCC unroll 4") for (int v = 0; v < vectors; v++) {
    IrkStripVector s = second[v];
    if (format.width == 2) {
      s = (IrkStripVector){-1, 1, -1, 1, -1, 1, -1, 1} *
          (IrkStripVector){s[1], s[0], s[3], s[2], s[5], s[4], s[7], s[6]};
    } else if (columns % 2) {
      irk_strip_load(format.compact, column, v, &a);
      s += a * x[0];
    }
    s = scale * (first[v] + s);
    memcpy(y + (ptrdiff_t)v * IRK_STRIP_LANES, &s, sizeof s);
  }
}

/** y = scale * strip * x, for the next strip of a stream; *position moves past it. The entries of y
 *  from `height` on are left meaningless. */
IRK_INLINE void irk_strip_multiply(IrkStripFormat format, int height, int columns,
                                   const char **position, float scale, const float *x,
                                   float y[IRK_BLOCK_FLOATS]) {
  const ptrdiff_t step = irk_strip_number_size(format.compact) * format.direction * height;
  const char *column = *position + (format.direction < 0 ? step : 0);
  *position += step * columns;
  if (height > 3 * IRK_STRIP_LANES) {
    irk_strip_multiply_vectors(format, 4, step, columns, column, scale, x, y);
  } else if (height > 2 * IRK_STRIP_LANES) {
    irk_strip_multiply_vectors(format, 3, step, columns, column, scale, x, y);
  } else if (height > IRK_STRIP_LANES) {
    irk_strip_multiply_vectors(format, 2, step, columns, column, scale, x, y);
  } else {
    irk_strip_multiply_vectors(format, 1, step, columns, column, scale, x, y);
  }
}

#endif
