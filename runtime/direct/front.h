/* A dense front of a sparse factorisation, real or complex, in single precision.
 *
 * Pivots are taken from the diagonal, a block at a time. Each block turns
 *
 *   [ D  U ]        [ D^-1      U            ]
 *   [ L  S ]  into  [ L D^-1    S - L D^-1 U ],
 *
 * so that a solve needs only products of a panel and a vector. */
#ifndef IRK_DIRECT_FRONT_H
#define IRK_DIRECT_FRONT_H

#include <stdbool.h>
#include <stddef.h>

/** The floats in a column of the largest block: 32 real pivots, or 16 complex ones. */
enum { IRK_BLOCK_FLOATS = 32 };

typedef struct {
  int width; /* floats an entry: 1, or 2 for the real and imaginary parts */
  int size;
  int candidates; /* the first unknowns, whose rows and columns are complete */
  int *unknowns;  /* [size]; permuted along with the entries */
  float *entries; /* by columns, and then IRK_BLOCK_FLOATS more that may be read */
  float *work;    /* (size + 1) * IRK_BLOCK_FLOATS */

  /* What has been eliminated: the first `pivots` unknowns, in blocks of these sizes. */
  int pivots, num_blocks;
  int *blocks;
} IrkFront;

static inline float *irk_front_at(const IrkFront *front, int row, int column) {
  return front->entries + ((size_t)column * front->size + row) * front->width;
}

/** Eliminates each candidate whose pivot reaches least_pivots[unknown]. The others are left for the
 *  parent's front. A front without a parent takes what it can get, and pins an unknown on which
 *  nothing depends; it returns false if it would need pivots off the diagonal. */
bool irk_front_eliminate(IrkFront *front, const float *least_pivots);

#endif
