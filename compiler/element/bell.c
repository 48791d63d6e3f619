/* Bell: the C1 quintics whose normal derivative is cubic along each edge. A vertex has the dofs
 * v, h v_x, h v_y, h^2 v_xx, h^2 v_xy, h^2 v_yy, where h is the size of the mesh there.
 *
 * An affine map does not keep normals, so it does not keep this space. The reference functions
 * therefore span all of P_5: 18 are dual to the vertex jets, and three more to the quartic part of
 * the reference normal derivative on each edge. A cell's basis takes as much of those three as
 * removes the quartic part of its own normal derivative (after Kirby, 2018). */
#include "element/families.h"
#include "element/jacobi.h"
#include "element/moments.h"
#include "element/triangle_shape.h"

enum { JET = 6, NUM_DOFS = 18, NUM_FUNCTIONS = 21 };

typedef struct {
  const Expr *entries[JET][JET];
} JetMap;

/* The jet of v(M X) is this matrix times the jet of v. The derivative along the axes i and j is
 * entry 3 + i + j of a jet. */
static JetMap jet_map(Graph *graph, const Expr *M[2][2]) {
  JetMap map;
  for (int n = 0; n < JET * JET; n++) map.entries[n / JET][n % JET] = expr_number(graph, n == 0);
  for (int a = 0; a < 2; a++)
    for (int i = 0; i < 2; i++) {
      map.entries[1 + a][1 + i] = M[i][a];
      for (int b = a; b < 2; b++)
        for (int j = 0; j < 2; j++) {
          const Expr **entry = &map.entries[3 + a + b][3 + i + j];
          *entry = expr_add(graph, *entry, expr_mul(graph, M[i][a], M[j][b]));
        }
    }
  return map;
}

/* On an edge, a quintic's leading coefficient is
 *   6 (v(1) - v(0)) - 3 (v'(0) + v'(1)) + (v''(1) - v''(0)) / 2.
 * These are the weights of the reference jet at one end. */
static void leading_weights(int edge, int end, double weights[JET]) {
  double t[2];
  irk_cell_entity_tangent(irk_cell(IRK_TRIANGLE), 1, edge, 0, t);
  const double sign = end ? 1 : -1;
  weights[0] = 6 * sign;
  weights[1] = -3 * t[0];
  weights[2] = -3 * t[1];
  weights[3] = sign * t[0] * t[0] / 2;
  weights[4] = sign * t[0] * t[1];
  weights[5] = sign * t[1] * t[1] / 2;
}

/* The cell's normal pulls back to a multiple of n - shear t. Its derivative has no quartic part if
 * the edge's extra functional equals shear times the leading coefficient. */
static void add_edge_functions(Graph *graph, const CellShape *shape, int edge,
                               const Expr **basis_matrix) {
  const Expr *shear = triangle_edge_metric(graph, shape, edge).shear;
  for (int end = 0; end < 2; end++) {
    const int first = JET * irk_cell(IRK_TRIANGLE)->entity_vertices[1][edge][end];
    double weights[JET];
    leading_weights(edge, end, weights);
    for (int i = first; i < first + JET; i++) {
      const Expr **row = basis_matrix + (size_t)i * NUM_FUNCTIONS;
      const Expr *leading = expr_number(graph, 0);
      for (int j = 0; j < JET; j++)
        leading = expr_add(graph, leading, expr_scale(graph, weights[j], row[first + j]));
      row[NUM_DOFS + edge] = expr_mul(graph, shear, leading);
    }
  }
}

static void fill_matrices(Graph *graph, const IrkElement *element, const CellShape *shape,
                          const Expr **basis_matrix, const Expr **dual_matrix) {
  (void)element;
  const Expr *determinant = triangle_determinant(graph, shape), *one = expr_number(graph, 1);
  for (int vertex = 0, first = 0; vertex < 3; vertex++, first += JET) {
    const Expr *h = shape->vertex_sizes[vertex];
    const Expr *forward[2][2], *backward[2][2]; /* J / h, and its inverse */
    for (int i = 0; i < 2; i++)
      for (int j = 0; j < 2; j++) {
        const Expr *adjugate = expr_scale(graph, i == j ? 1 : -1, shape->jacobian[1 - j][1 - i]);
        forward[i][j] = expr_mul(graph, shape->jacobian[i][j], expr_div(graph, one, h));
        backward[i][j] = expr_mul(graph, adjugate, expr_div(graph, h, determinant));
      }
    const JetMap to_reference = jet_map(graph, forward), to_dofs = jet_map(graph, backward);
    for (int i = 0; i < JET; i++)
      for (int j = 0; j < JET; j++) {
        basis_matrix[(first + i) * NUM_FUNCTIONS + first + j] = to_reference.entries[j][i];
        dual_matrix[(first + i) * NUM_DOFS + first + j] = to_dofs.entries[i][j];
      }
  }
  for (int edge = 0; edge < 3; edge++) add_edge_functions(graph, shape, edge, basis_matrix);
}

/* The moment of dv/dn against P_4, scaled so that the same moment of (s^5)' is 1. */
static void add_edge_functional(ElementDraft *draft, int edge) {
  const MomentSite site = moments_site(draft, 1, edge);
  double normal[3];
  moments_facet_normal(draft->cell, edge, normal);
  draft_begin_extra(draft);
  for (int q = 0; q < site.rule.num_points; q++) {
    const double legendre = (double)jacobi_value(4, 0, 0, site.rule.points[q]);
    for (int i = 0; i < 2; i++)
      draft_add_term(draft, site.first_point + q, 1 + i,
                     126 * site.rule.weights[q] * legendre * normal[i]);
  }
}

static const char description[] =
    "A vertex's dofs are v, h v_x, h v_y, h^2 v_xx, h^2 v_xy and h^2 v_yy. Here h is any\n"
    "length that the cells around the vertex agree on, best their size: see `vertex_sizes`.";

void build_bell(ElementDraft *draft) {
  draft->element->description = description;
  for (int vertex = 0; vertex < 3; vertex++) {
    const int point = draft_add_point(draft, draft->cell->vertices[vertex]);
    for (int entry = 0; entry < JET; entry++) {
      draft_begin_dof(draft, 0);
      draft_add_term(draft, point, entry, 1);
    }
  }
  for (int edge = 0; edge < 3; edge++) add_edge_functional(draft, edge);
  const PolynomialSpace span = span_complete(draft->arena, draft->cell, 5, 1);
  draft_finish(draft, &span);
  draft->element->cell_matrices = fill_matrices;
}
