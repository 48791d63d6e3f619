#include "stages/stages.h"

#include "stages/split.h"
#include "stages/time.h"
#include "symbolic/derivative.h"
#include "tableau/tableau.h"

static int unknown_space(const Model *model) {
  return model->functions[model->stepper.data.unknown].space;
}

/* ---- Stage values ---- */

/* Whether the stage values alone cannot give the stage derivatives. */
static bool lacks_rates(const IrkStepperSpec *spec) {
  return spec->stage_type == IRK_STAGE_IMEX || !tableau_is_invertible(&spec->tableau);
}

/* For a linear g that does not depend on t, the chain rule and the difference are the same. */
static bool needs_differences(const Model *model, const Terms *conserved) {
  for (int n = 0; n < conserved->count; n++) {
    const Expr *g = conserved->list[n].integrand;
    if (expr_has(g, SYMBOL_TIME) || !expr_is_linear(model->graph, g, 1U << SYMBOL_STATE))
      return true;
  }
  return lacks_rates(&model->stepper.data);
}

static void refuse_rates(const Model *model, const Terms *terms) {
  for (int n = 0; n < terms->count; n++)
    if (expr_has(terms->list[n].integrand, SYMBOL_RATE))
      source_error(model->source, terms->list[n].span,
                   "with %s as stage values, each Dt needs a coefficient that is free of t and of "
                   "the unknown; write the term as Dt(g(t, u)), or solve for stage derivatives",
                   model->stepper.data.tableau.name);
}

static Terms concatenate(Arena *arena, const Terms *a, const Terms *b) {
  Terms all = {0};
  for (int n = 0; n < a->count + b->count; n++)
    ARENA_PUSH(arena, all.list, all.count, n < a->count ? a->list[n] : b->list[n - a->count]);
  return all;
}

/* Writes F as Dt g + G where that conserves more, or is all that the tableau allows. */
static void expand_values(const Model *model, IrkSystem shape, Stages *stages) {
  const IrkStepperSpec *spec = &model->stepper.data;
  const Form form = form_merged(model, &model->stepper.form);
  Terms conserved = {0}, rest = {0};
  for (int n = 0; n < form.num_integrals; n++) {
    const Integral *integral = &form.integrals[n];
    const Split parts = split_conserved(model->graph, time_bind(model, integral->integrand));
    terms_add(model, &conserved, integral, time_resolve(model, parts.taken), true);
    terms_add(model, &rest, integral, time_resolve(model, parts.rest), false);
  }
  if (!needs_differences(model, &conserved)) {
    const Terms whole = terms_of_form(model, &form);
    stages->system = system_create(model, shape, &whole);
    return;
  }
  if (lacks_rates(spec)) refuse_rates(model, &rest);
  const Terms all = concatenate(graph_arena(model->graph), &conserved, &rest);
  stages->system = system_create(model, shape, &all);
  if (spec->stage_type != IRK_STAGE_IMEX && spec->tableau.stiffly_accurate) return;
  stages->update = system_create(model, system_shape_single(shape.space, true), &conserved);
  stages->implicit_part = rest;
}

/* ---- Dirichlet data ---- */

int part_num_components(const Space *space, IrkPart part) {
  const Field *field = &space->fields[part.field];
  return (part.copy < 0 ? field->copies : 1) * field->element->data.value_size;
}

static StageCondition expand_condition(const Model *model, const Condition *condition) {
  Graph *graph = model->graph;
  const IrkStepperSpec *spec = &model->stepper.data;
  const int count = part_num_components(&model->spaces[unknown_space(model)], condition->part);
  StageCondition result = {condition, ARENA_NEW(graph_arena(graph), const Expr *, count), NULL,
                           false};
  if (spec->condition_type == IRK_BC_ODE || !tableau_is_invertible(&spec->tableau))
    result.rates = ARENA_NEW(graph_arena(graph), const Expr *, count);
  bool reads_unknown = false;
  for (int c = 0; c < count; c++) {
    const Expr *value = result.values[c] = time_at_instant(model, condition->values[c]);
    result.varies |= time_variation(model, value) != 0;
    reads_unknown |= expr_has(value, SYMBOL_STATE);
    /* The unknown is data here: its value at the start of the step. */
    const Expr *time = expr_symbol(graph, (Symbol){.kind = SYMBOL_TIME});
    if (result.rates) result.rates[c] = expr_diff(graph, value, time);
  }
  if (reads_unknown && spec->condition_type == IRK_BC_ODE)
    source_error(
        model->source, condition->span,
        "bc_type=\"ODE\" needs Dt of the boundary data, which here depends on the unknown");
  return result;
}

/* ---- The step ---- */

static IrkSystem shape_of_stages(const Model *model, IrkSplitting splitting) {
  const IrkStepperSpec *spec = &model->stepper.data;
  const bool values = spec->stage_type == IRK_STAGE_VALUE || spec->stage_type == IRK_STAGE_IMEX;
  if (spec->stage_type != IRK_STAGE_DERIV && spec->stage_type != IRK_STAGE_VALUE)
    return system_shape_single(unknown_space(model), values);
  return system_shape_coupled(graph_arena(model->graph), unknown_space(model), &spec->tableau,
                              splitting, values);
}

const Stages *stages_expand(const Model *model) {
  Arena *arena = graph_arena(model->graph);
  const Stepper *stepper = &model->stepper;
  const int errors_before = model->source->num_errors;
  Stages *stages = ARENA_NEW(arena, Stages, 1);
  stages->splitting =
      tableau_is_invertible(&stepper->data.tableau) ? stepper->data.splitting : IRK_SPLIT_AI;

  const IrkSystem shape = shape_of_stages(model, stages->splitting);
  const Terms whole = terms_of_form(model, &stepper->form);
  if (shape.solves_for_values)
    expand_values(model, shape, stages);
  else
    stages->system = system_create(model, shape, &whole);
  stages->explicit_part = terms_of_form(model, &stepper->explicit_form);
  if (stepper->data.adaptivity.enabled) stages->whole = whole;

  StageCondition *conditions = ARENA_NEW(arena, StageCondition, stepper->num_conditions);
  for (int n = 0; n < stepper->num_conditions; n++)
    conditions[n] = expand_condition(model, &stepper->conditions[n]);
  stages->conditions = conditions;
  return model->source->num_errors == errors_before ? stages : NULL;
}
