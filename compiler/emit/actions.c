#include "emit/actions.h"

#include "emit/scalar.h"
#include "emit/systems.h"
#include "model/queries.h"
#include "stages/time.h"

static void add_reads(Emitter *e, Items *members, int count, const int *slots) {
  if (count)
    items_add(e, members, ".num_reads = %d, .reads = %s", count,
              emit_ints(e, "reads", count, slots));
}

static void add_computation(Emitter *e, Items *members, const Action *action) {
  const Expr *value = time_resolve(e->model, action->values[0]);
  items_add(e, members, ".slot = %d", action->data.slot);
  if (action->data.defines) items_add(e, members, ".defines = true");
  if (value->kind == EXPR_NUMBER) {
    items_add(e, members, ".number = %s", c_double(e->arena, value->number));
    return;
  }
  items_add(e, members, ".compute = %s",
            emit_compute(e, value, e->model->slot_names[action->data.slot]));
  const ExprList symbols = expr_symbols(e->model->graph, value, 1U << SYMBOL_SLOT);
  int *slots = ARENA_NEW(e->arena, int, symbols.count);
  for (int n = 0; n < symbols.count; n++) slots[n] = symbols.items[n]->symbol.index;
  add_reads(e, members, symbols.count, slots);
}

static void add_target(Emitter *e, Items *members, const IrkAction *data) {
  items_add(e, members, ".function = %d, .part = {%d, %d}", data->function, data->part.field,
            data->part.copy);
}

static void add_interpolation(Emitter *e, Items *members, const Action *action) {
  const int count = part_size(e->model, action->data.function, action->data.part);
  const Expr **values = action->values ? ARENA_NEW(e->arena, const Expr *, count) : NULL;
  for (int n = 0; values && n < count; n++)
    values[n] = time_at_instant(e->model, action->values[n]);
  add_target(e, members, &action->data);
  items_add(e, members, ".interpolant = %s",
            emit_interpolant(e, action->data.function, action->data.part, values, action->span));
}

static void add_projection(Emitter *e, Items *members, const Action *action) {
  add_target(e, members, &action->data);
  items_add(e, members, ".system = %s",
            emit_system(e, system_of_projection(e->model, action), "projection", false));
}

static void add_assembly(Emitter *e, Items *members, const Action *action) {
  const Terms terms = terms_of_form(e->model, &action->form);
  items_add(e, members, ".slot = %d, .form = %s", action->data.slot,
            emit_form(e, &terms, "functional"));
}

static void add_evaluation(Emitter *e, Items *members, const Action *action) {
  items_add(e, members, ".slot = %d, .component = %d", action->data.slot, action->data.component);
  add_target(e, members, &action->data);
  add_reads(e, members, action->data.num_reads, action->data.reads);
}

static const struct {
  const char *name;
  void (*add)(Emitter *e, Items *members, const Action *action);
} kinds[] = {
    [IRK_COMPUTE] = {"IRK_COMPUTE", add_computation},
    [IRK_BUILD_MESH] = {"IRK_BUILD_MESH", NULL},
    [IRK_INTERPOLATE] = {"IRK_INTERPOLATE", add_interpolation},
    [IRK_PROJECT] = {"IRK_PROJECT", add_projection},
    [IRK_ASSEMBLE] = {"IRK_ASSEMBLE", add_assembly},
    [IRK_EVALUATE] = {"IRK_EVALUATE", add_evaluation},
};

const char *emit_actions(Emitter *e, const Actions *actions, const char *stem) {
  Items list = {0};
  for (int n = 0; n < actions->count; n++) {
    const Action *action = &actions->list[n];
    Items members = {0};
    items_add(e, &members, ".kind = %s", kinds[action->data.kind].name);
    if (kinds[action->data.kind].add) kinds[action->data.kind].add(e, &members, action);
    items_add(e, &members, ".where = %s", c_string(e->arena, action->data.where));
    items_add(e, &list, "%s", items_braced(e, &members));
  }
  return arena_printf(e->arena, "{%d, %s}", list.count, emit_array(e, "IrkAction", stem, &list));
}

const char *emit_constants(Emitter *e) {
  Items list = {0};
  for (int n = 0; n < e->model->num_constants; n++) {
    const IrkConstant *constant = &e->model->constants[n];
    items_add(e, &list, "{%s, .slot = %d, .size = %d}", c_string(e->arena, constant->name),
              constant->slot, constant->size);
  }
  return emit_array(e, "IrkConstant", "constants", &list);
}

const char *emit_monitors(Emitter *e) {
  Items list = {0};
  for (int n = 0; n < e->model->num_monitors; n++)
    items_add(e, &list, "{%s, .slot = %d}", c_string(e->arena, e->model->monitors[n].name),
              e->model->monitors[n].slot);
  return emit_array(e, "IrkMonitor", "monitors", &list);
}

static const char *emit_output(Emitter *e, const Output *output) {
  Items fields = {0}, members = {0};
  for (int n = 0; n < output->data.num_fields; n++) {
    const IrkOutputField *field = &output->data.fields[n];
    items_add(e, &fields, "{%s, .function = %d, .field = %d}", c_string(e->arena, field->name),
              field->function, field->field);
  }
  items_add(e, &members, ".path = %s, .every = %d", c_string(e->arena, output->data.path),
            output->data.every);
  items_add(e, &members, ".refresh = %s", emit_actions(e, &output->refresh, "refresh"));
  items_add(e, &members, ".num_fields = %d, .fields = %s", fields.count,
            emit_array(e, "IrkOutputField", "output_fields", &fields));
  return items_braced(e, &members);
}

const char *emit_outputs(Emitter *e) {
  Items list = {0};
  for (int n = 0; n < e->model->num_outputs; n++)
    items_add(e, &list, "%s", emit_output(e, &e->model->outputs[n]));
  return emit_array(e, "IrkOutput", "outputs", &list);
}
