/* Spaces of polynomials on a reference cell, each given by a basis in Bernstein form. */
#ifndef IRKC_ELEMENT_SPAN_H
#define IRKC_ELEMENT_SPAN_H

#include "base/arena.h"
#include "common/bernstein.h"

/** L_0^e[0] X^e[1] Y^e[2] Z^e[3], where L_0 = 1 - X - Y - Z; on a box, e[0] is zero. */
typedef struct {
  int e[4];
} Monomial;

typedef struct {
  const IrkCell *cell;
  int degree, value_size;
  int num_polynomials;       /* of Bernstein's */
  Monomial *exponents;       /* of each of them */
  int num_functions;         /* so far */
  long double *coefficients; /* [function][component][polynomial] */
} PolynomialSpace;

/** The exponents of the irk_bernstein_count polynomials of a degree, in their order. */
Monomial *bernstein_exponents(Arena *arena, const IrkCell *cell, int degree);

/** An empty space, with room for all polynomials of the degree. */
PolynomialSpace span_create(Arena *arena, const IrkCell *cell, int degree, int value_size);

/** Starts a new function, which is zero until terms are added to it. */
void span_begin_function(PolynomialSpace *span);

/** Adds a multiple of a monomial to one component of the newest function. */
void span_add_term(PolynomialSpace *span, int component, double factor, Monomial monomial);

/** On a simplex, appends a basis of all polynomials up to a degree, in each component. */
void span_add_complete(Arena *arena, PolynomialSpace *span, int degree);

/** The space of all polynomials up to a degree on a simplex. */
PolynomialSpace span_complete(Arena *arena, const IrkCell *cell, int degree, int value_size);

/** The monomial times L_0 (for k = 0) or coordinate k - 1. */
static inline Monomial monomial_times(Monomial monomial, int k) {
  monomial.e[k]++;
  return monomial;
}

#endif
