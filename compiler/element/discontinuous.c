/* DG: discontinuous Lagrange elements. All nodes are interior, so data that jump across facets are
 * read on the right side, and on an affine box the mass matrix is diagonal. */
#include "element/families.h"
#include "element/jacobi.h"

/* Isaac's recursive nodes (2020), from Gauss's points. A node of the simplex with the set of
 * `vertices` is a weighted mean of one node on each facet; `weight` times its barycentric
 * coordinates are added to `sum`. */
static void add_node(long double gauss[][IRK_MAX_DEGREE + 1], Monomial node, unsigned vertices,
                     long double weight, long double sum[4]) {
  int degree = 0, count = 0, members[4];
  for (int v = 0; v < 4; v++)
    if (vertices >> v & 1U) {
      degree += node.e[v];
      members[count++] = v;
    }
  if (count == 1) {
    sum[members[0]] += weight;
    return;
  }
  long double total = 0;
  for (int k = 0; k < count; k++) total += gauss[degree][degree - node.e[members[k]]];
  for (int k = 0; k < count; k++) {
    const long double share = gauss[degree][degree - node.e[members[k]]] / total;
    add_node(gauss, node, vertices & ~(1U << members[k]), weight * share, sum);
  }
}

static const char description[] = "Point values, all owned by the cell.";

void build_discontinuous(ElementDraft *draft) {
  draft->element->description = description;
  const IrkCell *cell = draft->cell;
  const int degree = draft->degree, count = irk_bernstein_count(cell, degree);
  long double gauss[IRK_MAX_DEGREE + 1][IRK_MAX_DEGREE + 1];
  for (int n = 0; n <= degree; n++) jacobi_roots(n + 1, 0, 0, gauss[n]);

  if (cell->box) {
    int *lattice = ARENA_NEW(draft->arena, int, count);
    for (int i = 0; i < count; i++) {
      draft_begin_dof(draft, cell->dim);
      lattice[i] = i;
    }
    draft_finish_lattice(draft, gauss[degree], lattice);
    return;
  }

  const PolynomialSpace span = span_complete(draft->arena, cell, degree, 1);
  for (int i = 0; i < count; i++) {
    long double barycentric[4] = {0};
    add_node(gauss, span.exponents[i], irk_cell_entity_mask(cell, cell->dim, 0), 1, barycentric);
    const double point[3] = {(double)barycentric[1], (double)barycentric[2],
                             (double)barycentric[3]};
    draft_begin_dof(draft, cell->dim);
    draft_add_term(draft, draft_add_point(draft, point), 0, 1);
  }
  draft_finish(draft, &span);
}
