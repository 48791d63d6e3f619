#include "element/draft.h"

#include "base/dense.h"

#include <assert.h>
#include <math.h>

int draft_add_point(ElementDraft *draft, const double *point) {
  int count = draft->num_points * draft->cell->dim;
  for (int axis = 0; axis < draft->cell->dim; axis++)
    ARENA_PUSH(draft->arena, draft->points, count, point[axis]);
  return draft->num_points++;
}

void draft_begin_dof(ElementDraft *draft, int dim) {
  IrkElement *data = &draft->element->data;
  assert(data->num_dofs == draft->num_functionals);
  data->num_dofs = ++draft->num_functionals;
  data->entity_dofs[dim]++; /* of all entities together, until the draft is finished */
}

void draft_begin_extra(ElementDraft *draft) { draft->num_functionals++; }

void draft_add_term(ElementDraft *draft, int point, int entry, double weight) {
  if (fabs(weight) < 1e-16) return;
  ARENA_PUSH(draft->arena, draft->terms, draft->num_terms,
             (IrkDualTerm){draft->num_functionals - 1, point, entry, weight});
}

/* Hands the dofs, without the extra functionals, to the element. */
static void publish_dofs(ElementDraft *draft) {
  IrkElement *data = &draft->element->data;
  for (int dim = 0; dim <= draft->cell->dim; dim++)
    data->entity_dofs[dim] /= draft->cell->num_entities[dim];
  for (int n = 0; n < draft->num_terms && draft->terms[n].functional < data->num_dofs; n++) {
    data->num_terms++;
    if (draft->terms[n].point >= data->num_points) data->num_points = draft->terms[n].point + 1;
  }
  data->terms = draft->terms;
  data->points = draft->points;
  data->num_functions = draft->num_functionals;
  draft->element->dual_points =
      (Rule){.dim = draft->cell->dim, .num_points = data->num_points, .points = data->points};
}

/* Each functional of each Bernstein polynomial: [component][polynomial][functional]. */
static long double *apply_to_polynomials(const ElementDraft *draft, const PolynomialSpace *span) {
  const int dim = draft->cell->dim, count = span->num_polynomials, n = draft->num_functionals;
  const int num_derivatives = irk_jet_count(dim, draft->element->data.jet_order);
  double *jets = ARENA_NEW(draft->arena, double, (draft->num_points * num_derivatives * count));
  for (int row = 0; row < draft->num_points * num_derivatives; row++) {
    int derivatives[3];
    irk_jet_derivatives(dim, row % num_derivatives, derivatives);
    irk_bernstein_evaluate(draft->cell, span->degree, derivatives,
                           draft->points + (size_t)(row / num_derivatives) * dim,
                           jets + (size_t)row * count);
  }
  long double *applied = ARENA_NEW(draft->arena, long double, (span->value_size * count * n));
  for (const IrkDualTerm *term = draft->terms; term < draft->terms + draft->num_terms; term++) {
    const int component = term->entry / num_derivatives;
    const int row = term->point * num_derivatives + term->entry % num_derivatives;
    for (int p = 0; p < count; p++)
      applied[(component * count + p) * n + term->functional] +=
          (long double)term->weight * jets[row * count + p];
  }
  return applied;
}

/* Rounds one function's coefficients. Those that are simple fractions but for rounding, zero above
 * all, become exactly that: a function then vanishes exactly on the facets where it should. */
static void round_coefficients(int count, const long double *exact, double *rounded) {
  long double largest = 0;
  for (int p = 0; p < count; p++) largest = fmaxl(largest, fabsl(exact[p]));
  for (int p = 0; p < count; p++) rounded[p] = dense_round(exact[p], 1e-13 * (double)largest);
}

/* With V[j][i] = functional i of the span's function j, the dual basis is V^-1 times the span. */
static const double *dual_basis(const ElementDraft *draft, const PolynomialSpace *span) {
  const int n = draft->num_functionals, width = span->value_size * span->num_polynomials;
  assert(span->num_functions == n);
  const long double *applied = apply_to_polynomials(draft, span);
  long double *V = ARENA_NEW(draft->arena, long double, (n * n));
  long double *basis = ARENA_NEW(draft->arena, long double, (n * width));
  for (int j = 0; j < n; j++)
    for (int p = 0; p < width; p++) {
      const long double coefficient = basis[j * width + p] = span->coefficients[j * width + p];
      if (coefficient == 0) continue;
      for (int i = 0; i < n; i++) V[j * n + i] += coefficient * applied[p * n + i];
    }
  const bool unisolvent = dense_solve(n, width, V, basis, 0);
  assert(unisolvent);
  (void)unisolvent;

  double *coefficients = ARENA_NEW(draft->arena, double, (n * width));
  for (size_t start = 0; start < (size_t)n * width; start += width)
    round_coefficients(width, basis + start, coefficients + start);
  return coefficients;
}

void draft_finish(ElementDraft *draft, const PolynomialSpace *span) {
  publish_dofs(draft);
  draft->element->data.span_degree = span->degree;
  draft->element->data.coefficients = dual_basis(draft, span);
}

/* The Lagrange polynomials are the dual basis of point values on an interval. */
static const double *lagrange_factors(const ElementDraft *draft, const double *nodes) {
  ElementDraft line = {
      .arena = draft->arena, .cell = irk_cell(IRK_INTERVAL), .element = draft->element};
  for (int k = 0; k <= draft->degree; k++) {
    draft_begin_extra(&line);
    draft_add_term(&line, draft_add_point(&line, &nodes[k]), 0, 1);
  }
  const PolynomialSpace span = span_complete(line.arena, line.cell, draft->degree, 1);
  return dual_basis(&line, &span);
}

void draft_finish_lattice(ElementDraft *draft, const long double *nodes, const int *lattice) {
  const int n = draft->degree + 1;
  double *line_points = ARENA_NEW(draft->arena, double, n);
  for (int k = 0; k < n; k++) line_points[k] = (double)nodes[k];
  const Rule product = quadrature_product(draft->arena, draft->cell->dim, n, line_points, NULL);
  for (int q = 0; q < product.num_points; q++) {
    draft_add_point(draft, rule_point(&product, q));
    ARENA_PUSH(draft->arena, draft->terms, draft->num_terms, (IrkDualTerm){q, lattice[q], 0, 1});
  }
  publish_dofs(draft);
  Element *element = draft->element;
  element->dual_points = product;
  element->data.span_degree = draft->degree;
  element->data.coefficients = lagrange_factors(draft, line_points);
  element->data.lattice = lattice;
}
