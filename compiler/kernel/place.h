/* A value's place is the set of loops that it changes in. It is computed outside all others. */
#ifndef IRKC_KERNEL_PLACE_H
#define IRKC_KERNEL_PLACE_H

#include "kernel/pullback.h"

/** As numbers, places rise with the number of times that they are visited. */
enum {
  PLACE_CALL = 0,
  PLACE_STAGE = 1, /* or, in a matrix kernel, the row */
  PLACE_CELL = 2,  /* the value differs from lane to lane */
  PLACE_AXIS = 4,  /* shifted by an axis: it changes only along that axis of a product rule */
  PLACE_POINT = 7 * PLACE_AXIS
};

typedef struct {
  const Pullback *pullback; /* NULL: all values are PLACE_CALL */
  unsigned staged;          /* the kinds of symbol that change with the stage */
  bool by_axis;             /* whether points are a product, with a loop for each axis */
  ExprMap known;
} Places;

unsigned place_of(Places *places, const Expr *e);

#endif
