/* Degrees of freedom that are mean values, over an entity, of a function times a weight.
 *
 * Directions come from the entity's own vertices, which all cells around it list in one order: the
 * tangents are its edge vectors, and a facet's normal is its tangent turned clockwise or the cross
 * product of its two. The Piola maps carry such moments over unchanged, whatever the sign of det J,
 * so no element needs signs or permutations. */
#ifndef IRKC_ELEMENT_MOMENTS_H
#define IRKC_ELEMENT_MOMENTS_H

#include "element/draft.h"

typedef struct {
  int dim, entity;
  Rule rule;       /* on the entity's reference cell */
  double measure;  /* of that cell */
  int first_point; /* of the rule's points among the element's */
} MomentSite;

/** Adds to the draft the points of a rule on the entity, two to four degrees finer than the
 *  element's own polynomials need, since data are seldom polynomials. */
MomentSite moments_site(ElementDraft *draft, int dim, int entity);

void moments_facet_normal(const IrkCell *cell, int facet, double normal[3]);

/** Dofs: the component along `direction` times each polynomial, up to a degree, of a graded basis
 *  with mean square one. The first is 1; on an edge they are multiples of Legendre's. */
void moments_add(ElementDraft *draft, const MomentSite *site, const double *direction, int degree);

/** Such dofs for the normal component on every facet. */
void moments_add_normal(ElementDraft *draft, int degree);

/** Such dofs for each tangential component on every entity of a dimension, the cell's included.
 *  None if the degree is negative. */
void moments_add_tangential(ElementDraft *draft, int dim, int degree);

/** Dofs inside the cell, against an orthonormal basis of a space of vector fields. */
void moments_add_interior(ElementDraft *draft, const PolynomialSpace *weights);

#endif
