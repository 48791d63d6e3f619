/* Inversion of small dense matrices. */
#ifndef IRK_BASE_GAUSS_JORDAN_H
#define IRK_BASE_GAUSS_JORDAN_H

#include "base/quad.h"

#include <stdbool.h>

/** Inverts a[n][pitch] in place, for pitch = irk_quad_round_up(n) and zero padding. `pivots` is
 * room for n numbers. Returns false, and leaves no inverse, if a pivot is zero or not a number. */
bool irk_dense_invert(int n, double *a, int *pivots);

#endif
