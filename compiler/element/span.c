#include "element/span.h"

#include <assert.h>

Monomial *bernstein_exponents(Arena *arena, const IrkCell *cell, int degree) {
  Monomial *exponents = ARENA_NEW(arena, Monomial, irk_bernstein_count(cell, degree));
  int count = 0;
  for (int c = 0; c <= (cell->dim > 2 ? degree : 0); c++)
    for (int b = 0; b <= (cell->dim > 1 ? degree : 0); b++)
      for (int a = 0; a <= degree; a++) {
        const int rest = cell->simplex ? degree - a - b - c : 0;
        if (rest >= 0) exponents[count++] = (Monomial){{rest, a, b, c}};
      }
  return exponents;
}

PolynomialSpace span_create(Arena *arena, const IrkCell *cell, int degree, int value_size) {
  const int count = irk_bernstein_count(cell, degree), width = value_size * count;
  return (PolynomialSpace){.cell = cell,
                           .degree = degree,
                           .value_size = value_size,
                           .num_polynomials = count,
                           .exponents = bernstein_exponents(arena, cell, degree),
                           .coefficients = ARENA_NEW(arena, long double, (width * width))};
}

void span_begin_function(PolynomialSpace *span) {
  assert(span->num_functions < span->value_size * span->num_polynomials);
  span->num_functions++;
}

/* n (n - 1) ... (n - k + 1) */
static long falling_power(int n, int k) {
  long product = 1;
  for (int i = 0; i < k; i++) product *= n - i;
  return product;
}

/* Bernstein polynomials are multinomial probabilities, whose factorial moments are monomials:
 * sum_a prod_k a_k^(e_k) B_a = n^(|e|) prod_k L_k^e_k, in falling powers. A box has one such
 * identity along each axis. */
void span_add_term(PolynomialSpace *span, int component, double factor, Monomial monomial) {
  const int *e = monomial.e, n = span->degree;
  const long scale = span->cell->simplex
                         ? falling_power(n, e[0] + e[1] + e[2] + e[3])
                         : falling_power(n, e[1]) * falling_power(n, e[2]) * falling_power(n, e[3]);
  const int row = (span->num_functions - 1) * span->value_size + component;
  for (int p = 0; p < span->num_polynomials; p++) {
    long moment = 1;
    for (int k = 0; k < 4; k++) moment *= falling_power(span->exponents[p].e[k], e[k]);
    span->coefficients[row * span->num_polynomials + p] += (long double)factor * moment / scale;
  }
}

void span_add_complete(Arena *arena, PolynomialSpace *span, int degree) {
  const Monomial *monomials = bernstein_exponents(arena, span->cell, degree);
  for (int component = 0; component < span->value_size; component++)
    for (int m = 0; m < irk_bernstein_count(span->cell, degree); m++) {
      span_begin_function(span);
      span_add_term(span, component, 1, monomials[m]);
    }
}

PolynomialSpace span_complete(Arena *arena, const IrkCell *cell, int degree, int value_size) {
  PolynomialSpace span = span_create(arena, cell, degree, value_size);
  span.num_functions = value_size * span.num_polynomials;
  for (int i = 0; i < span.num_functions; i++) span.coefficients[i * span.num_functions + i] = 1;
  return span;
}
