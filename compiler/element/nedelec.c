/* N1curl: Nedelec's first family, P_k-1^d + X x P_k-1^d, with continuous tangential components.
 * Degree 1 is the lowest order. */
#include "element/families.h"
#include "element/moments.h"

/* Appends the monomial times the rotation X_i e_j - X_j e_i. */
static void add_rotation(PolynomialSpace *span, Monomial monomial, int i, int j) {
  span_begin_function(span);
  span_add_term(span, j, 1, monomial_times(monomial, i + 1));
  span_add_term(span, i, -1, monomial_times(monomial, j + 1));
}

PolynomialSpace nedelec_space(Arena *arena, const IrkCell *cell, int degree) {
  PolynomialSpace span = span_create(arena, cell, degree, cell->dim);
  span_add_complete(arena, &span, degree - 1);
  const Monomial *monomials = bernstein_exponents(arena, cell, degree - 1);
  for (int m = 0; m < irk_bernstein_count(cell, degree - 1); m++) {
    if (monomials[m].e[0] > 0) continue; /* the homogeneous ones suffice */
    /* Since X x X = 0, Z times the rotation about Z is a combination of the other two. */
    if (monomials[m].e[3] == 0) add_rotation(&span, monomials[m], 0, 1);
    if (cell->dim == 2) continue;
    add_rotation(&span, monomials[m], 1, 2);
    add_rotation(&span, monomials[m], 2, 0);
  }
  return span;
}

static const char description[] =
    "Mapped by J^-T v. An entity's dofs are the means of v . t p, for each edge vector t from\n"
    "its first vertex and for orthonormal polynomials p of rising degree from p = 1.";

void build_nedelec(ElementDraft *draft) {
  draft->element->description = description;
  for (int dim = 1; dim <= draft->cell->dim; dim++)
    moments_add_tangential(draft, dim, draft->degree - dim);
  const PolynomialSpace span = nedelec_space(draft->arena, draft->cell, draft->degree);
  draft_finish(draft, &span);
}
