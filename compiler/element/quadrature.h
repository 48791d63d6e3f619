/* Quadrature on reference cells. */
#ifndef IRKC_ELEMENT_QUADRATURE_H
#define IRKC_ELEMENT_QUADRATURE_H

#include "base/arena.h"

#include <irk/descriptor.h>

enum { QUADRATURE_MAX_DEGREE = 64 };

typedef struct {
  int dim, num_points;
  const double *points; /* [point][axis] */
  const double *weights;
  /* If nonzero, the points are the product of these, first axis fastest. */
  int num_line_points;
  const double *line_points, *line_weights;
} Rule;

static inline const double *rule_point(const Rule *rule, int q) {
  return rule->points + (size_t)q * rule->dim;
}

/** The product of `dim` copies of a rule of n points, which it keeps. Its weights may be NULL. */
Rule quadrature_product(Arena *arena, int dim, int n, const double *line_points,
                        const double *line_weights);

/** Exact for polynomials of a total degree on simplices; of a degree along each axis, and then a
 *  product, on intervals, quadrilaterals and hexahedra. */
Rule quadrature_on_cell(Arena *arena, IrkCellType type, int degree);

/** The rule on the reference cell of `cell`'s facets; for an interval, one point of weight 1. */
Rule quadrature_on_facets(Arena *arena, IrkCellType cell, int degree);

/** Such a rule's points on one facet of the cell, [point][axis]: the facet's reference vertex k is
 *  its k-th lowest vertex in the cell. */
double *quadrature_facet_points(Arena *arena, IrkCellType type, int facet, const Rule *rule);

#endif
