/* The scale and the ticks of a plot's axis. Needs no PETSc. */
#ifndef IRK_IO_AXIS_H
#define IRK_IO_AXIS_H

#include "io/text.h"

#include <stdbool.h>
#include <stddef.h>

/** A value's coordinate is itself, or its decimal logarithm. Ticks lie at the multiples of
 *  `spacing`. */
typedef struct {
  bool logarithmic;
  double low, high, spacing; /* coordinates */
} IrkAxis;

/** values[0], values[stride], ... */
typedef struct {
  const double *values;
  size_t count, stride;
} IrkSamples;

/** A linear axis from exactly the least to the greatest finite sample. */
IrkAxis irk_axis_spanning(IrkSamples samples);

/** An axis that ends on ticks, logarithmic if a linear one would flatten most of the samples. */
IrkAxis irk_axis_around(IrkSamples samples);

/** From 0 at the low end to 1 at the high end; not finite if the axis cannot show the value. */
double irk_axis_position(const IrkAxis *axis, double value);

typedef struct {
  double position;
  IrkNumeral label;
} IrkTick;

enum { IRK_MAX_TICKS = 12 };

/** Returns their number. */
int irk_axis_ticks(const IrkAxis *axis, IrkTick ticks[IRK_MAX_TICKS]);

#endif
