#include "stages/terms.h"

#include "stages/degree.h"
#include "stages/split.h"
#include "stages/time.h"

#include <string.h>

static bool same_marker(const IrkMarker *a, const IrkMarker *b) {
  if (a->name && b->name) return strcmp(a->name, b->name) == 0;
  return !a->name && !b->name && a->number == b->number;
}

static bool same_domain(const IrkDomain *a, const IrkDomain *b) {
  if (a->measure != b->measure || a->markers.count != b->markers.count) return false;
  for (int n = 0; n < a->markers.count; n++)
    if (!same_marker(&a->markers.list[n], &b->markers.list[n])) return false;
  return true;
}

Form form_merged(const Model *model, const Form *form) {
  Integral *merged = ARENA_NEW(graph_arena(model->graph), Integral, form->num_integrals);
  int count = 0;
  for (int n = 0; n < form->num_integrals; n++) {
    const Integral *integral = &form->integrals[n];
    Integral *sum = merged;
    while (sum < merged + count &&
           !(sum->degree == integral->degree && same_domain(&sum->domain, &integral->domain)))
      sum++;
    if (sum == merged + count)
      merged[count++] = *integral;
    else
      sum->integrand = expr_add(model->graph, sum->integrand, integral->integrand);
  }
  return (Form){count, merged};
}

void terms_add(const Model *model, Terms *terms, const Integral *integral, const Expr *part,
               bool differenced) {
  if (expr_is(part, 0)) return;
  Term term = {integral->domain, integral->degree, part, differenced, integral->span};
  if (term.degree < 0) {
    const int of_whole = degree_estimate(model, time_resolve(model, integral->integrand));
    const int of_part = differenced ? degree_estimate(model, part) : 0;
    term.degree = of_whole > of_part ? of_whole : of_part;
  }
  ARENA_PUSH(graph_arena(model->graph), terms->list, terms->count, term);
}

Terms terms_of_form(const Model *model, const Form *form) {
  const Form merged = form_merged(model, form);
  Terms terms = {0};
  for (int n = 0; n < merged.num_integrals; n++) {
    const Integral *integral = &merged.integrals[n];
    terms_add(model, &terms, integral, time_at_instant(model, integral->integrand), false);
  }
  return terms;
}

static bool is_worth_splitting(const Model *model, const Term *term, Split parts) {
  if (term->differenced || expr_is(parts.taken, 0) || expr_is(parts.rest, 0)) return false;
  return !degree_is_finite(model, parts.taken) ||
         degree_needed(model, parts.taken, term->degree) >
             degree_needed(model, parts.rest, term->degree);
}

Terms terms_with_sources_apart(const Model *model, const Terms *terms) {
  Arena *arena = graph_arena(model->graph);
  Terms result = {0};
  for (int n = 0; n < terms->count; n++) {
    Term term = terms->list[n];
    const Split parts = split_source(model->graph, term.integrand);
    if (is_worth_splitting(model, &term, parts)) {
      term.integrand = parts.rest;
      ARENA_PUSH(arena, result.list, result.count, term);
      term.integrand = parts.taken;
    }
    ARENA_PUSH(arena, result.list, result.count, term);
  }
  return result;
}
