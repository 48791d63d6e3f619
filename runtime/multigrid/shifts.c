#include "multigrid/shifts.h"

#include <math.h>

/* Stands in for a zero eigenvalue, whose mode is M alone. */
static const double LEAST_EIGENVALUE = 1e-7;

IrkShifts irk_shifts_of_modes(const IrkEigenbasis *basis) {
  IrkShifts shifts = {.num_columns = basis->num_stages};
  for (const IrkMode *mode = basis->modes; mode < basis->modes + basis->num_modes; mode++) {
    const double re = mode->re == 0 && mode->im == 0 ? LEAST_EIGENVALUE : mode->re;
    const double square = re * re + mode->im * mode->im;
    shifts.shifts[mode->column] = (float)(re / square);
    if (mode->im == 0) continue;
    shifts.shifts[mode->column + 1] = (float)(-mode->im / square);
    shifts.num_pairs++;
  }
  return shifts;
}

void irk_shifts_expand(const IrkShifts *shifts, float factor, float *mass) {
  const int s = shifts->num_columns;
  for (int n = 0; n < s * s; n++) mass[n] = 0;
  for (int i = 0; i < s; i++) {
    const bool paired = i < 2 * shifts->num_pairs;
    mass[i * s + i] = factor * shifts->shifts[paired ? i & ~1 : i];
    if (paired) mass[i * s + (i ^ 1)] = (i & 1 ? factor : -factor) * shifts->shifts[i | 1];
  }
}

float irk_shifts_modulus(const IrkShifts *shifts, int column) {
  if (column >= 2 * shifts->num_pairs) return fabsf(shifts->shifts[column]);
  return hypotf(shifts->shifts[column], shifts->shifts[column ^ 1]);
}
