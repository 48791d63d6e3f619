/* RT: P_k-1^d + X P_k-1, with continuous normal components. Degree 1 is the lowest order. */
#include "element/families.h"
#include "element/moments.h"

void build_raviart_thomas(ElementDraft *draft) {
  const IrkCell *cell = draft->cell;
  const int degree = draft->degree;
  moments_add_normal(draft, degree - 1);
  moments_add_tangential(draft, cell->dim, degree - 2);

  PolynomialSpace span = span_create(draft->arena, cell, degree, cell->dim);
  span_add_complete(draft->arena, &span, degree - 1);
  const Monomial *monomials = bernstein_exponents(draft->arena, cell, degree - 1);
  for (int m = 0; m < irk_bernstein_count(cell, degree - 1); m++) {
    if (monomials[m].e[0] > 0) continue; /* the homogeneous ones suffice */
    span_begin_function(&span);
    for (int i = 0; i < cell->dim; i++)
      span_add_term(&span, i, 1, monomial_times(monomials[m], i + 1));
  }
  draft_finish(draft, &span);
}
