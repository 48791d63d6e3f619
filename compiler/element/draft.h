/* An element under construction, after Ciarlet: a family lists its functionals, entity by entity,
 * and names a space of polynomials; the reference functions are that space's dual basis. */
#ifndef IRKC_ELEMENT_DRAFT_H
#define IRKC_ELEMENT_DRAFT_H

#include "element/element.h"
#include "element/span.h"

typedef struct {
  Arena *arena;
  const IrkCell *cell;
  int degree;
  Element *element; /* the family's table row has filled in what it knows */
  int num_functionals, num_points, num_terms;
  double *points;
  IrkDualTerm *terms;
} ElementDraft;

/** Appends a point at which functionals read, and returns its number. */
int draft_add_point(ElementDraft *draft, const double *point);

/** Starts a functional that belongs to an entity of that dimension. */
void draft_begin_dof(ElementDraft *draft, int dim);

/** Starts a functional that only serves to define one more reference function. These follow the
 *  dofs, and their points follow the dofs' points. */
void draft_begin_extra(ElementDraft *draft);

/** Adds a multiple of a jet's entry at a point to the newest functional. */
void draft_add_term(ElementDraft *draft, int point, int entry, double weight);

/** Completes the element with the basis of `span` that is dual to the functionals. */
void draft_finish(ElementDraft *draft, const PolynomialSpace *span);

/** Completes it with products of the Lagrange polynomials on degree + 1 `nodes`. Dof i, which must
 *  have been begun, is the value at position lattice[i]. */
void draft_finish_lattice(ElementDraft *draft, const long double *nodes, const int *lattice);

#endif
