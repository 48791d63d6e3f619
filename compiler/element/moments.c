#include "element/moments.h"

#include "element/jacobi.h"

#include <math.h>

MomentSite moments_site(ElementDraft *draft, int dim, int entity) {
  const IrkCell *shape = irk_cell_of_entities(draft->cell, dim);
  const int degree = 2 * draft->degree + (dim == 1 ? 4 : 2);
  const MomentSite site = {dim, entity, quadrature_on_cell(draft->arena, shape->type, degree),
                           shape->volume, draft->num_points};
  for (int q = 0; q < site.rule.num_points; q++) {
    double point[3];
    irk_cell_entity_point(draft->cell, dim, entity, rule_point(&site.rule, q), point);
    draft_add_point(draft, point);
  }
  return site;
}

void moments_facet_normal(const IrkCell *cell, int facet, double normal[3]) {
  double a[3] = {0}, b[3] = {0, 0, 1};
  irk_cell_entity_tangent(cell, cell->dim - 1, facet, 0, a);
  if (cell->dim == 3) irk_cell_entity_tangent(cell, 2, facet, 1, b);
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    normal[i] = a[j] * b[k] - a[k] * b[j];
  }
}

/* Dubiner's orthogonal polynomial on the simplex with those degrees along the collapsed axes, at an
 * interior point. */
static double dubiner_value(int dim, const int *degrees, const double *point) {
  long double product = 1;
  for (int axis = 0, lower = 0; axis < dim; lower += degrees[axis++]) {
    long double room = 1;
    for (int later = axis + 1; later < dim; later++) room -= point[later];
    product *= jacobi_value(degrees[axis], 2 * lower + axis, 0, point[axis] / room);
    for (int k = 0; k < degrees[axis]; k++) product *= room;
  }
  return (double)product;
}

/* The mean of a . b, for vector fields given as [point][component]. */
static double mean_product(const MomentSite *site, int size, const double *a, const double *b) {
  long double sum = 0;
  for (int n = 0; n < site->rule.num_points * size; n++)
    sum += (long double)site->rule.weights[n / size] * a[n] * b[n];
  return (double)(sum / site->measure);
}

static void normalise(const MomentSite *site, int size, double *field) {
  const double norm = sqrt(mean_product(site, size, field, field));
  for (int n = 0; n < site->rule.num_points * size; n++) field[n] /= norm;
}

void moments_add(ElementDraft *draft, const MomentSite *site, const double *direction, int degree) {
  const Rule *rule = &site->rule;
  double *weight = ARENA_NEW(draft->arena, double, rule->num_points);
  for (int number = 0; number < irk_jet_count(site->dim, degree); number++) {
    int degrees[3];
    irk_jet_derivatives(site->dim, number, degrees);
    for (int q = 0; q < rule->num_points; q++)
      weight[q] = dubiner_value(site->dim, degrees, rule_point(rule, q));
    normalise(site, 1, weight);
    draft_begin_dof(draft, site->dim);
    for (int q = 0; q < rule->num_points; q++)
      for (int i = 0; i < draft->cell->dim; i++)
        draft_add_term(draft, site->first_point + q, i,
                       rule->weights[q] / site->measure * weight[q] * direction[i]);
  }
}

static const char normal_description[] =
    "Mapped by J v / det J. A facet's dofs are the means of v . n p, for orthonormal\n"
    "polynomials p of rising degree from p = 1. With t1, t2 the edge vectors from the facet's\n"
    "first vertex, n is t1 turned clockwise, or t1 x t2. The other dofs are interior moments.\n";

void moments_add_normal(ElementDraft *draft, int degree) {
  draft->element->description = normal_description;
  for (int facet = 0; facet < draft->cell->num_facets; facet++) {
    const MomentSite site = moments_site(draft, draft->cell->dim - 1, facet);
    double normal[3];
    moments_facet_normal(draft->cell, facet, normal);
    moments_add(draft, &site, normal, degree);
  }
}

void moments_add_tangential(ElementDraft *draft, int dim, int degree) {
  if (degree < 0) return;
  for (int entity = 0; entity < draft->cell->num_entities[dim]; entity++) {
    const MomentSite site = moments_site(draft, dim, entity);
    for (int axis = 0; axis < dim; axis++) {
      double tangent[3];
      irk_cell_entity_tangent(draft->cell, dim, entity, axis, tangent);
      moments_add(draft, &site, tangent, degree);
    }
  }
}

/* The space's basis as [function][point][component]. */
static double *tabulate_span(Arena *arena, const PolynomialSpace *span, const Rule *rule) {
  const int size = span->value_size, count = span->num_polynomials;
  double *table = ARENA_NEW(arena, double, span->num_functions * rule->num_points * size);
  for (int q = 0; q < rule->num_points; q++) {
    double polynomials[IRK_MAX_BERNSTEIN];
    irk_bernstein_evaluate(span->cell, span->degree, NULL, rule_point(rule, q), polynomials);
    for (int row = 0; row < span->num_functions * size; row++) {
      long double sum = 0;
      for (int p = 0; p < count; p++) sum += span->coefficients[row * count + p] * polynomials[p];
      table[(row / size * rule->num_points + q) * size + row % size] = (double)sum;
    }
  }
  return table;
}

void moments_add_interior(ElementDraft *draft, const PolynomialSpace *weights) {
  const int dim = draft->cell->dim;
  const MomentSite site = moments_site(draft, dim, 0);
  const int length = site.rule.num_points * dim;
  double *fields = tabulate_span(draft->arena, weights, &site.rule);
  for (int f = 0; f < weights->num_functions; f++) {
    double *field = fields + (size_t)f * length;
    for (const double *done = fields; done < field; done += length) { /* Gram and Schmidt */
      const double overlap = mean_product(&site, dim, field, done);
      for (int n = 0; n < length; n++) field[n] -= overlap * done[n];
    }
    normalise(&site, dim, field);
    draft_begin_dof(draft, dim);
    for (int n = 0; n < length; n++)
      draft_add_term(draft, site.first_point + n / dim, n % dim,
                     site.rule.weights[n / dim] / site.measure * field[n]);
  }
}
