#include "io/axis.h"

#include <math.h>

static const double SLACK = 1e-3;      /* of a spacing: how far rounding may move a tick */
static const double LARGEST = 1e300;   /* keeps differences finite */
static const double SMALLEST = 1e-290; /* keeps spacings normal */

typedef struct {
  double least, least_positive, greatest;
  size_t count, zeros;
} Extent;

static Extent extent_of(IrkSamples samples) {
  Extent extent = {.least = INFINITY, .least_positive = INFINITY, .greatest = -INFINITY};
  for (size_t i = 0; i < samples.count; i++) {
    const double value = samples.values[i * samples.stride];
    if (!(fabs(value) <= LARGEST)) continue;
    extent.count++;
    extent.zeros += value == 0;
    extent.least = fmin(extent.least, value);
    extent.greatest = fmax(extent.greatest, value);
    if (value > 0) extent.least_positive = fmin(extent.least_positive, value);
  }
  if (extent.count == 0) extent.least = extent.greatest = 0;
  return extent;
}

/* Positive values over two decades or more, of which half would lie in the lowest tenth of a
 * linear axis. A few zeros, such as an error at the start, are left out of the plot. */
static bool calls_for_logarithm(IrkSamples samples, const Extent *extent) {
  if (extent->least < 0 || extent->zeros > 1 + extent->count / 10) return false;
  if (!(extent->greatest >= 100 * extent->least_positive)) return false;
  size_t flattened = 0;
  for (size_t i = 0; i < samples.count; i++)
    flattened += samples.values[i * samples.stride] < extent->greatest / 10;
  return 2 * flattened >= extent->count;
}

/* The least of 1, 2 and 5 times a power of ten that is at least `length`. */
static double round_spacing(double length) {
  const double power = pow(10, floor(log10(length)));
  const double mantissa = length / power - SLACK;
  if (mantissa <= 1) return power;
  if (mantissa <= 2) return 2 * power;
  return mantissa <= 5 ? 5 * power : 10 * power;
}

static IrkAxis linear_axis(double low, double high, int intervals) {
  const double size = fmax(fabs(low), fabs(high));
  if (high - low <= fmax(1e-12 * size, SMALLEST)) { /* constant, but for rounding */
    const double margin = size > SMALLEST ? size / 10 : 1;
    low -= margin;
    high += margin;
  }
  return (IrkAxis){.low = low, .high = high, .spacing = round_spacing((high - low) / intervals)};
}

IrkAxis irk_axis_spanning(IrkSamples samples) {
  const Extent extent = extent_of(samples);
  return linear_axis(extent.least, extent.greatest, 8);
}

IrkAxis irk_axis_around(IrkSamples samples) {
  const Extent extent = extent_of(samples);
  IrkAxis axis = linear_axis(extent.least, extent.greatest, 6);
  if (calls_for_logarithm(samples, &extent)) {
    axis = (IrkAxis){true, log10(extent.least_positive), log10(extent.greatest), 0};
    axis.spacing = ceil((axis.high - axis.low) / 6);
  }
  axis.low = axis.spacing * floor(axis.low / axis.spacing + SLACK);
  axis.high = axis.spacing * ceil(axis.high / axis.spacing - SLACK);
  return axis;
}

double irk_axis_position(const IrkAxis *axis, double value) {
  if (!(fabs(value) <= LARGEST)) return NAN;
  return ((axis->logarithmic ? log10(value) : value) - axis->low) / (axis->high - axis->low);
}

/* With just the digits that tell neighbouring ticks apart. */
static IrkNumeral label_at(const IrkAxis *axis, double coordinate) {
  IrkNumeral label = {"0"};
  if (axis->logarithmic) {
    snprintf(label.text, sizeof label.text, "1e%d", (int)lround(coordinate));
  } else if (coordinate != 0) {
    const int last_place = (int)floor(log10(axis->spacing) + SLACK);
    const double size = fmax(fabs(axis->low), fabs(axis->high));
    const int first_place = (int)floor(log10(fabs(coordinate)) + 1e-14);
    if (size >= 1e-3 && size < 1e6)
      snprintf(label.text, sizeof label.text, "%.*f", last_place < 0 ? -last_place : 0, coordinate);
    else
      snprintf(label.text, sizeof label.text, "%.*e", first_place - last_place, coordinate);
  }
  return label;
}

int irk_axis_ticks(const IrkAxis *axis, IrkTick ticks[IRK_MAX_TICKS]) {
  const double first = ceil(axis->low / axis->spacing - SLACK);
  const double last = floor(axis->high / axis->spacing + SLACK);
  int count = 0;
  for (; count < IRK_MAX_TICKS && first + count <= last; count++) {
    const double coordinate = (first + count) * axis->spacing;
    ticks[count].position = (coordinate - axis->low) / (axis->high - axis->low);
    ticks[count].label = label_at(axis, coordinate);
  }
  return count;
}
