/* CG: continuous Lagrange elements, whose nodes on each edge are the Gauss-Lobatto points. */
#include "element/families.h"
#include "element/jacobi.h"

#include <math.h>

/* The points of the cell's equispaced lattice, as exponents, in the order of the entities that they
 * lie inside. Writes those of one entity and returns their number. */
static int list_entity_nodes(const ElementDraft *draft, int dim, int entity, Monomial *nodes) {
  const IrkCell *cell = draft->cell;
  const int degree = draft->degree;
  const int last[3] = {dim > 0 ? degree - 1 : 1, dim > 1 ? degree - 1 : 1,
                       dim > 2 ? degree - 1 : 1};
  int count = 0;
  for (int c = 1; c <= last[2]; c++)
    for (int b = 1; b <= last[1]; b++)
      for (int a = 1; a <= last[0]; a++) {
        if (cell->simplex && dim > 1 && a + b + (dim > 2 ? c : 0) >= degree) continue;
        const double local[3] = {(double)a / degree, (double)b / degree, (double)c / degree};
        double point[3] = {0};
        irk_cell_entity_point(cell, dim, entity, local, point);
        int *e = nodes[count++].e;
        for (int axis = 0; axis < 3; axis++) e[axis + 1] = (int)lround(point[axis] * degree);
        e[0] = degree - e[1] - e[2] - e[3];
      }
  return count;
}

/* How far x moves when equispaced points go to the Gauss-Lobatto points, by interpolation. */
static long double displacement(int degree, const long double *lobatto, long double x) {
  long double even[IRK_MAX_DEGREE + 1], sum = 0;
  for (int k = 0; k <= degree; k++) even[k] = (long double)k / degree;
  for (int k = 0; k <= degree; k++)
    sum += (lobatto[k] - even[k]) * lagrange_value(degree + 1, even, k, x);
  return sum;
}

/* Warburton's warp and blend, as in Basix: each edge's displacement is carried into the simplex by
 * the product of the edge's two barycentric coordinates. */
static void warp(int degree, const long double *lobatto, Monomial node, double point[3]) {
  for (int i = 1; i < 4; i++) {
    const long double own = (long double)node.e[i] / degree;
    long double moved = own;
    for (int j = 0; j < 4; j++) {
      if (j == i || node.e[i] == 0 || node.e[j] == 0) continue;
      const long double other = (long double)node.e[j] / degree, x = (1 + own - other) / 2;
      moved += own * other * displacement(degree, lobatto, x) / (x * (1 - x));
    }
    point[i - 1] = (double)moved;
  }
}

static const char description[] = "Point values.";

void build_lagrange(ElementDraft *draft) {
  draft->element->description = description;
  const IrkCell *cell = draft->cell;
  const int degree = draft->degree, n = degree + 1;
  long double lobatto[IRK_MAX_DEGREE + 1];
  jacobi_lobatto_points(n, lobatto);
  Monomial *nodes = ARENA_NEW(draft->arena, Monomial, irk_bernstein_count(cell, degree));
  int *lattice = ARENA_NEW(draft->arena, int, irk_bernstein_count(cell, degree));

  for (int dim = 0; dim <= cell->dim; dim++)
    for (int entity = 0; entity < cell->num_entities[dim]; entity++) {
      const int count = list_entity_nodes(draft, dim, entity, nodes);
      for (const Monomial *node = nodes; node < nodes + count; node++) {
        draft_begin_dof(draft, dim);
        if (cell->box) {
          lattice[draft->num_functionals - 1] = node->e[1] + n * (node->e[2] + n * node->e[3]);
        } else {
          double point[3];
          warp(degree, lobatto, *node, point);
          draft_add_term(draft, draft_add_point(draft, point), 0, 1);
        }
      }
    }

  if (cell->box) {
    draft_finish_lattice(draft, lobatto, lattice);
  } else {
    const PolynomialSpace span = span_complete(draft->arena, cell, degree, 1);
    draft_finish(draft, &span);
  }
}
