/* Small dense linear algebra, in extended precision so that results are right to a double's last
 * digits. Matrices are stored by rows. */
#ifndef IRKC_BASE_DENSE_H
#define IRKC_BASE_DENSE_H

#include <stdbool.h>

/** Overwrites the n x m matrix B with A^-1 B, and destroys A. Returns false if a pivot is no larger
 *  than `tolerance` times A's largest entry. */
bool dense_solve(int n, int m, long double *A, long double *B, double tolerance);

/** The nearest multiple of 1/360, zero above all, if that is within `noise`; else the double. */
double dense_round(long double value, double noise);

#endif
