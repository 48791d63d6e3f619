/* MTW: the element of Mardal, Tai and Winther (2002), P_1^2 + curl(b P_1) with b the cubic bubble.
 * Its divergence is constant, its normal component continuous, and its tangential component
 * continuous in the mean. Each edge has two normal moments and then one tangential. */
#include "element/families.h"
#include "element/moments.h"
#include "element/triangle_shape.h"

enum { EDGE_DOFS = 3, NUM_DOFS = 9 };

/* The Piola map keeps the space and the normal moments, but mixes the flux into the tangential one:
 * (J v / det J) . (J t) = stretch / det J (v . t + shear v . n). The basis matrix is the inverse
 * transpose of the dual matrix. */
static void fill_matrices(Graph *graph, const IrkElement *element, const CellShape *shape,
                          const Expr **basis_matrix, const Expr **dual_matrix) {
  (void)element;
  const Expr *determinant = triangle_determinant(graph, shape);
  for (int i = 0; i < NUM_DOFS; i++)
    basis_matrix[i * NUM_DOFS + i] = dual_matrix[i * NUM_DOFS + i] = expr_number(graph, 1);
  for (int edge = 0; edge < 3; edge++) {
    const int flux = EDGE_DOFS * edge, slip = flux + 2;
    const EdgeMetric metric = triangle_edge_metric(graph, shape, edge);
    const Expr *scale = expr_div(graph, metric.stretch, determinant);
    dual_matrix[slip * NUM_DOFS + slip] = scale;
    dual_matrix[slip * NUM_DOFS + flux] = expr_mul(graph, scale, metric.shear);
    basis_matrix[slip * NUM_DOFS + slip] = expr_div(graph, determinant, metric.stretch);
    basis_matrix[flux * NUM_DOFS + slip] = expr_neg(graph, metric.shear);
  }
}

/* Appends (d/dY, -d/dX) of a monomial in the barycentric coordinates. */
static void add_curl(PolynomialSpace *span, Monomial potential) {
  static const double curls[3][2] = {{-1, 1}, {0, -1}, {1, 0}}; /* of those coordinates */
  span_begin_function(span);
  for (int k = 0; k < 3; k++) {
    Monomial lowered = potential;
    lowered.e[k]--;
    for (int i = 0; i < 2; i++) span_add_term(span, i, potential.e[k] * curls[k][i], lowered);
  }
}

static const char description[] =
    "An edge's dofs are the means of v . n, sqrt(3) (2s - 1) v . n and v . t, where t is its\n"
    "edge vector, n is t turned clockwise, and s runs from 0 to 1 along it.";

void build_mardal_tai_winther(ElementDraft *draft) {
  draft->element->description = description;
  const IrkCell *cell = draft->cell;
  draft->degree = draft->element->data.degree = 3; /* it also goes by the degree 1 */
  for (int edge = 0; edge < 3; edge++) {
    const MomentSite site = moments_site(draft, 1, edge);
    double normal[3], tangent[3];
    moments_facet_normal(cell, edge, normal);
    irk_cell_entity_tangent(cell, 1, edge, 0, tangent);
    moments_add(draft, &site, normal, 1);
    moments_add(draft, &site, tangent, 0);
  }

  PolynomialSpace span = span_create(draft->arena, cell, 3, 2);
  span_add_complete(draft->arena, &span, 1);
  const Monomial bubble = {{1, 1, 1, 0}};
  for (int k = 0; k < 3; k++) add_curl(&span, monomial_times(bubble, k));
  draft_finish(draft, &span);
  draft->element->cell_matrices = fill_matrices;
}
