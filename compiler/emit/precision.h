/* The words of irk/lanes.h for one of its two precisions. Scalars are doubles in both. */
#ifndef IRKC_EMIT_PRECISION_H
#define IRKC_EMIT_PRECISION_H

#include "emit/data.h"

typedef struct {
  const char *real;          /* a lane's type */
  const char *lanes, *width; /* the type, and its number of lanes */
  const char *suffix;        /* of functions */
  const char *cast;          /* that lets a scalar meet lanes */
  const char *(*literal)(Arena *arena, double number);
  const char *(*table)(Emitter *e, const char *stem, int count, const double *values);
} Precision;

extern const Precision double_precision, single_precision;

#endif
