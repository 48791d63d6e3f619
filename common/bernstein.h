/* Bernstein polynomials, in which an IrkElement stores its reference functions. Nothing allocates.
 *
 * On a simplex, polynomial (a, b, c) of degree n is
 *
 *   n! / (a! b! c! d!) X^a Y^b Z^c (1 - X - Y - Z)^d,   d = n - a - b - c;
 *
 * on a box it is the product of those of an interval. Either way a runs fastest, then b.
 * `derivatives` says how often to differentiate along each axis, and is zero beyond the cell's
 * dimension; NULL means not at all. */
#ifndef IRK_COMMON_BERNSTEIN_H
#define IRK_COMMON_BERNSTEIN_H

#include "common/cell.h"

enum {
  IRK_MAX_DEGREE = 8,
  /* Bounds the polynomials of any degree, and num_functions * value_size of any element. */
  IRK_MAX_BERNSTEIN = 729,
  IRK_MAX_ELEMENT_VALUES = 1485
};

int irk_bernstein_count(const IrkCell *cell, int degree);

/** All polynomials of a degree at a point. */
void irk_bernstein_evaluate(const IrkCell *cell, int degree, const int *derivatives,
                            const double *point, double *values);

/** All reference functions of an element at a point: values[function][component]. */
void irk_element_evaluate(const IrkElement *element, const int *derivatives, const double *point,
                          double *values);

/** The degree + 1 factors of a lattice element at x. */
void irk_element_evaluate_factors(const IrkElement *element, int derivative, double x,
                                  double *values);

/** How many derivatives a scalar has up to an order. An element's jet_size is value_size times as
 *  many, and its jet entry is component * irk_jet_count(...) + the derivative's number. */
int irk_jet_count(int dim, int order);

/** The derivative of that number in graded order: 1, x, y, z, xx, xy, xz, yy, yz, zz, ... */
void irk_jet_derivatives(int dim, int number, int derivatives[3]);

/** The jets of all reference functions at a point: jets[function][element->jet_size]. */
void irk_element_evaluate_jets(const IrkElement *element, const double *point, double *jets);

#endif
