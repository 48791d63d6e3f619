#include "model/frozen.h"

#include "model/queries.h"
#include "model/record.h"

/* Where the value of a slot, a Function or an expression comes from. */
typedef struct {
  bool follows;              /* it changes from step to step */
  bool is_time;              /* it reads t itself */
  const Action *frozen;      /* in the set-up, and took t or the unknown as they then were */
  const Action *frozen_time; /* the same, for a formula in t */
} Origin;

typedef struct {
  Interpreter *in;
  Origin *slots, *functions;
} Flow;

static void merge(Origin *origin, Origin other) {
  origin->follows |= other.follows;
  origin->is_time |= other.is_time;
  if (!origin->frozen) origin->frozen = other.frozen;
  if (!origin->frozen_time) origin->frozen_time = other.frozen_time;
}

static Origin origin_of_values(const Flow *flow, int count, const Expr *const *values) {
  const ExprList nodes = expr_nodes(flow->in->graph, count, values);
  spend(flow->in, nodes.count);
  Origin origin = {0};
  for (int n = 0; n < nodes.count; n++) {
    if (nodes.items[n]->kind != EXPR_SYMBOL) continue;
    const Symbol *symbol = &nodes.items[n]->symbol;
    if (symbol->kind == SYMBOL_SLOT) merge(&origin, flow->slots[symbol->index]);
    if (symbol->kind == SYMBOL_FUNCTION) merge(&origin, flow->functions[symbol->index]);
  }
  return origin;
}

static Origin origin_of_form(const Flow *flow, Form form) {
  Origin origin = {0};
  for (int n = 0; n < form.num_integrals; n++)
    merge(&origin, origin_of_values(flow, 1, &form.integrals[n].integrand));
  return origin;
}

static Origin origin_of_action(const Flow *flow, const Action *action) {
  const IrkAction *data = &action->data;
  Origin origin =
      origin_of_values(flow, action_num_values(flow->in->model, action), action->values);
  merge(&origin, origin_of_form(flow, action->form));
  if (data->kind == IRK_EVALUATE) merge(&origin, flow->functions[data->function]);
  for (int n = 0; n < data->num_reads; n++) merge(&origin, flow->slots[data->reads[n]]);
  return origin;
}

/* A plain copy of t is taken to mean the starting time. */
static Origin freeze(const Action *action, Origin origin) {
  const bool is_copy = action->data.kind == IRK_COMPUTE && slot_of(action->values[0]) >= 0;
  if (origin.follows) origin.frozen = action;
  if (origin.is_time && !is_copy) origin.frozen_time = action;
  origin.follows = origin.is_time = false;
  return origin;
}

/* t and the unknown follow the steps, whatever they start from. */
static void store(const Flow *flow, const IrkAction *data, Origin origin) {
  const Model *model = flow->in->model;
  if (data->kind != IRK_INTERPOLATE && data->kind != IRK_PROJECT) {
    if (data->slot != model->stepper.data.time_slot) flow->slots[data->slot] = origin;
  } else if (data->function != model->stepper.data.unknown) {
    const Space *space = &model->spaces[model->functions[data->function].space];
    const bool is_part = space->num_fields > 1 || data->part.copy >= 0;
    if (is_part) merge(&origin, flow->functions[data->function]);
    flow->functions[data->function] = origin;
  }
}

static void trace(const Flow *flow, Actions actions, bool is_set_up) {
  for (int n = 0; n < actions.count; n++) {
    const Action *action = &actions.list[n];
    if (action->data.kind == IRK_BUILD_MESH) continue;
    const Origin origin = origin_of_action(flow, action);
    store(flow, &action->data, is_set_up ? freeze(action, origin) : origin);
  }
}

static void warn_of_equations(const Flow *flow) {
  const Model *model = flow->in->model;
  const Stepper *stepper = &model->stepper;
  Origin origin = origin_of_form(flow, stepper->form);
  merge(&origin, origin_of_form(flow, stepper->explicit_form));
  for (int n = 0; n < stepper->num_conditions; n++) {
    const Condition *condition = &stepper->conditions[n];
    const int count = part_size(model, stepper->data.unknown, condition->part);
    merge(&origin, origin_of_values(flow, count, condition->values));
  }
  if (origin.frozen_time)
    source_warning(model->source, origin.frozen_time->span,
                   "this is evaluated once, at the starting time, and the stepper keeps that "
                   "value; to follow t, put the expression itself in F or the DirichletBC");
}

static void warn_of_report(const Flow *flow, Origin origin, const char *call, const char *name) {
  if (origin.frozen && !origin.follows)
    source_warning(flow->in->source, origin.frozen->span,
                   "this is evaluated once, so '%.200s' never changes; to follow the solution, "
                   "write it within stepper.%s(...)",
                   name, call);
}

void frozen_warn(Interpreter *in) {
  const Model *model = in->model;
  const IrkStepperSpec *stepper = &model->stepper.data;
  const Flow flow = {in, ARENA_NEW(in->arena, Origin, model->num_slots),
                     ARENA_NEW(in->arena, Origin, model->num_functions)};
  flow.slots[stepper->time_slot] = (Origin){.follows = true, .is_time = true};
  flow.functions[stepper->unknown].follows = true;
  trace(&flow, model->setup, true);
  flow.slots[stepper->step_slot] = (Origin){.follows = true};
  trace(&flow, model->observe, false);
  warn_of_equations(&flow);
  for (int n = 0; n < model->num_monitors; n++)
    warn_of_report(&flow, flow.slots[model->monitors[n].slot], "monitor", model->monitors[n].name);
  for (int n = 0; n < model->num_outputs; n++) {
    const IrkOutput *output = &model->outputs[n].data;
    trace(&flow, model->outputs[n].refresh, false);
    for (int k = 0; k < output->num_fields; k++)
      warn_of_report(&flow, flow.functions[output->fields[k].function], "output",
                     output->fields[k].name);
  }
}
