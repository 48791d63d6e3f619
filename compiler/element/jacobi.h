/* Jacobi polynomials on [0, 1], orthogonal under the weight (1 - x)^a x^b, and the points and rules
 * that come from their roots. Points rise. */
#ifndef IRKC_ELEMENT_JACOBI_H
#define IRKC_ELEMENT_JACOBI_H

/** P_n^(a, b)(2x - 1). */
long double jacobi_value(int n, int a, int b, long double x);

void jacobi_roots(int n, int a, int b, long double *roots);

/** The Gauss rule of n points for the weight (1 - x)^a. */
void jacobi_gauss_rule(int n, int a, long double *points, long double *weights);

/** The n >= 2 Gauss-Lobatto points, 0 and 1 among them. */
void jacobi_lobatto_points(int n, long double *points);

/** At x, the polynomial that is 1 at nodes[j] and 0 at the others of the n nodes. */
long double lagrange_value(int n, const long double *nodes, int j, long double x);

#endif
