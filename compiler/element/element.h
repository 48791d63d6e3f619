/* Finite elements: a polynomial space, its degrees of freedom and its map. */
#ifndef IRKC_ELEMENT_ELEMENT_H
#define IRKC_ELEMENT_ELEMENT_H

#include "element/quadrature.h"
#include "symbolic/expr.h"

#include <irk/descriptor.h>

/** An affine cell, in symbols. */
typedef struct {
  const Expr *jacobian[3][3]; /* dx_i / dX_j */
  const Expr *vertex_sizes[4];
} CellShape;

/** Fills IrkElement's two matrices. Both come filled with the node for zero. */
typedef void CellMatrices(Graph *graph, const IrkElement *element, const CellShape *shape,
                          const Expr **basis_matrix, const Expr **dual_matrix);

typedef struct {
  IrkElement data;             /* cell_matrices stays NULL: the emitter writes that function */
  Rule dual_points;            /* data.points, without weights; a product if data.lattice is set */
  CellMatrices *cell_matrices; /* NULL if both are the identity; else cells must be straight */
  const char *description;     /* of its dofs, in lines of at most 90 columns, for a host program */
} Element;

/** Builds an element; a family's other names give the same one. On failure returns NULL and sets
 *  `*why` to a sentence for the user. */
const Element *element_create(Arena *arena, const char *name, IrkCellType cell, int degree,
                              const char **why);

/** The element whose dofs are the rows of IrkData.coordinates: CG1, or equispaced CG2 if curved. */
const Element *element_for_geometry(Arena *arena, IrkCellType cell, IrkGeometry geometry);

/** One derivative of one component of all reference functions: [point][function]. Entries that are
 *  zero but for rounding are exactly zero. */
double *element_tabulate(Arena *arena, const Element *element, int component,
                         const int derivatives[3], int num_points, const double *points);

/** The same for the factors of a lattice element: [point][degree + 1]. */
double *element_tabulate_factors(Arena *arena, const Element *element, int derivative,
                                 int num_points, const double *points);

#endif
