/* S: serendipity elements on quadrilaterals, spanned by P_k, X^k Y and X Y^k.
 *
 * The basis is hierarchical, which suits algebraic multigrid far better than the one dual to plain
 * moments: the bilinear vertex functions, and on each edge the bubbles s (1 - s) P_m(2s - 1) for
 * m <= k - 2, blended linearly across the cell. Its dofs are the vertex values, and the moments on
 * each edge of what the linear interpolant leaves over. */
#include "element/families.h"
#include "element/jacobi.h"
#include "element/moments.h"

/* The two bubbles are of different parity, so each has one nonzero moment against P_0 and P_1. */
static const double bubble_moments[2] = {1.0 / 6, 1.0 / 30};
/* The moments of 1 - s and of s. */
static const double vertex_moments[2][2] = {{1.0 / 2, 1.0 / 2}, {-1.0 / 6, 1.0 / 6}};

static void add_edge_dofs(ElementDraft *draft, int edge) {
  const MomentSite site = moments_site(draft, 1, edge);
  for (int m = 0; m <= draft->degree - 2; m++) {
    draft_begin_dof(draft, 1);
    for (int end = 0; end < 2; end++)
      draft_add_term(draft, draft->cell->entity_vertices[1][edge][end], 0,
                     -vertex_moments[m][end] / bubble_moments[m]);
    for (int q = 0; q < site.rule.num_points; q++) {
      const double legendre = (double)jacobi_value(m, 0, 0, site.rule.points[q]);
      draft_add_term(draft, site.first_point + q, 0,
                     site.rule.weights[q] * legendre / bubble_moments[m]);
    }
  }
}

static const char description[] =
    "Vertex values; then on each edge, with s running from 0 to 1 along it, the coefficients\n"
    "of s (1 - s) and, at degree 3, s (1 - s) (2s - 1), added to the linear interpolant.";

void build_serendipity(ElementDraft *draft) {
  draft->element->description = description;
  const IrkCell *cell = draft->cell;
  const int degree = draft->degree;
  if (degree == 1) {
    build_lagrange(draft);
    return;
  }
  for (int vertex = 0; vertex < cell->num_vertices; vertex++) {
    draft_begin_dof(draft, 0);
    draft_add_term(draft, draft_add_point(draft, cell->vertices[vertex]), 0, 1);
  }
  for (int edge = 0; edge < cell->num_facets; edge++) add_edge_dofs(draft, edge);

  PolynomialSpace span = span_create(draft->arena, cell, degree, 1);
  for (int b = 0; b <= degree; b++)
    for (int a = 0; a <= degree; a++) {
      if (a > 1 && b > 1) continue;
      span_begin_function(&span);
      span_add_term(&span, 0, 1, (Monomial){{0, a, b, 0}});
    }
  draft_finish(draft, &span);
}
