#include "stages/system.h"

#include "stages/coupling.h"
#include "stages/split.h"
#include "stages/time.h"
#include "stages/weights.h"
#include "symbolic/derivative.h"

#include <math.h>

/* ---- Symmetry ---- */

/* An arbitrary but repeatable value in (0.1, 0.9) for each symbol. */
static const Expr *sample_rule(Graph *graph, const Expr *e, void *context) {
  if (e->kind != EXPR_SYMBOL) return NULL;
  const double seed = (e->id + 1.0) * *(const double *)context;
  return expr_number(graph, 0.1 + 0.8 * fabs(sin(seed * seed)));
}

/* Equal expressions may be written differently, so they are compared at a few points. The answer
 * only guides the choice of a solver. */
static bool seem_equal(Graph *graph, const Expr *a, const Expr *b) {
  for (int n = 0; n < 3 && a != b; n++) {
    double seed = 1.37 + n;
    const double x = expr_apply(graph, a, sample_rule, &seed)->number;
    const double y = expr_apply(graph, b, sample_rule, &seed)->number;
    if (!(fabs(x - y) <= 1e-12 * fabs(x))) return false;
  }
  return true;
}

static bool has_mirror_image(Graph *graph, const Couplings *couplings, const Coupling *coupling) {
  const Expr *test = expr_as_kind(graph, coupling->trial, SYMBOL_TEST);
  const Expr *trial = expr_as_kind(graph, coupling->test, SYMBOL_STATE_CHANGE);
  for (int n = 0; n < couplings->count; n++)
    if (couplings->list[n].test == test && couplings->list[n].trial == trial)
      return seem_equal(graph, couplings->list[n].coefficient, coupling->coefficient);
  return false;
}

/* ---- Traits ---- */

static void note_matrix(const Model *model, const Term *term, IrkMatrixKind kind, IrkSystem *data,
                        IrkFieldTraits *traits) {
  const Couplings couplings = couplings_of(model->graph, term, kind);
  data->varies[kind] |= time_variation(model, couplings_sum(model->graph, &couplings));
  for (int n = 0; n < couplings.count; n++) {
    const Coupling *coupling = &couplings.list[n];
    const Symbol *test = &coupling->test->symbol, *trial = &coupling->trial->symbol;
    data->symmetric = data->symmetric && has_mirror_image(model->graph, &couplings, coupling);
    IrkFieldTraits *field = &traits[trial->field];
    field->differential |= kind != IRK_STIFFNESS;
    if (test->field != trial->field) continue;
    const int order = symbol_order(test) + symbol_order(trial);
    field->has_diagonal = true;
    if (field->order < order) field->order = order;
  }
}

const System *system_create(const Model *model, IrkSystem shape, const Terms *terms) {
  Graph *graph = model->graph;
  Arena *arena = graph_arena(graph);
  System *system = ARENA_NEW(arena, System, 1);
  IrkFieldTraits *traits = ARENA_NEW(arena, IrkFieldTraits, model->spaces[shape.space].num_fields);
  shape.traits = traits;
  shape.linear = shape.symmetric = true;
  system->terms = terms_with_sources_apart(model, terms);
  for (int n = 0; n < system->terms.count; n++) {
    const Term *term = &system->terms.list[n];
    const Expr *dependent = split_source(graph, term->integrand).rest;
    shape.linear = shape.linear && expr_is_linear(graph, dependent, SYMBOLS_OF_UNKNOWN);
    for (int kind = 0; kind < IRK_NUM_MATRICES; kind++)
      note_matrix(model, term, (IrkMatrixKind)kind, &shape, traits);
  }
  system->data = shape;
  return system;
}

const System *system_of_projection(const Model *model, const Action *action) {
  Graph *graph = model->graph;
  const Space *space = &model->spaces[action->space];
  const Expr *sum = expr_number(graph, 0);
  const Expr *const *value = action->values;
  for (int f = 0; f < space->num_fields; f++) {
    const Field *field = &space->fields[f];
    for (int c = 0; c < field->copies * field->element->data.value_size; c++) {
      const Symbol symbol = {
          .kind = SYMBOL_RATE, .index = action->space, .field = f, .component = c};
      const Expr *answer = expr_symbol(graph, symbol);
      const Expr *test = expr_as_kind(graph, answer, SYMBOL_TEST);
      const Expr *error = expr_sub(graph, answer, time_resolve(model, *value++));
      sum = expr_add(graph, sum, expr_mul(graph, error, test));
    }
  }
  const Integral integral = {.domain.measure = IRK_CELLS, .degree = -1, sum, action->span};
  Terms terms = {0};
  terms_add(model, &terms, &integral, sum, false);
  return system_create(model, system_shape_single(action->space, false), &terms);
}
