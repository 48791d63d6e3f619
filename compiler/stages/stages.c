#include "stages/stages.h"

#include "stages/split.h"
#include "stages/time.h"
#include "stages/weights.h"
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
    conditions[n] = condition_expand(model, &stepper->conditions[n]);
  stages->conditions = conditions;
  return model->source->num_errors == errors_before ? stages : NULL;
}
