/* What the stepper is asked for: monitors, fields for ParaView, and the run itself. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/functions.h"
#include "model/naming.h"
#include "model/record.h"
#include "model/spaces.h"
#include "symbolic/rewrite.h"

#include <string.h>

static void check_order(Interpreter *in, const Call *call) {
  if (in->has_run)
    fail_at(in, call->span, "stepper.run comes once, and last: put this %s before it",
            call->builtin->name);
}

/* ---- Monitors ---- */

static void add_monitor(Interpreter *in, const char *name, Span span, const Expr *e) {
  if (!*name || strcmp(name, "t") == 0 || strcmp(name, "step") == 0 ||
      table_get(&in->monitors, name))
    fail_at(in, span, "the table of monitors has a column '%.200s' already; choose another name",
            name);
  table_put(&in->monitors, name, in);
  const IrkMonitor monitor = {name, slot_snapshot(in, value_of_scalar(in, e))};
  ARENA_PUSH(in->arena, in->model->monitors, in->model->num_monitors, monitor);
}

/* A vector or matrix gives a column for each entry. */
static Value run_monitor(Interpreter *in, const Call *call) {
  check_order(in, call);
  if (call->rest.count)
    fail_at(in, call->rest.items[0].span, "a monitor needs a name: stepper.monitor(name=...)");
  for (int n = 0; n < call->keywords->count; n++) {
    const Value key = dict_entry(call->keywords, n)->key;
    Value value = dict_entry(call->keywords, n)->value;
    if (value.kind == VALUE_FORM) value = value_of_scalar(in, form_assemble(in, value.sum));
    const Tensor *tensor = as_uniform(in, value);
    for (int k = 0; k < tensor->size; k++)
      add_monitor(in, tensor->shape.rank ? arena_printf(in->arena, "%s_%d", key.text, k) : key.text,
                  key.span, tensor->entries[k]);
  }
  return call->self;
}

/* ---- Output ---- */

/* The highest degree among an expression's fields, or else among the unknown's. */
static int output_degree(Interpreter *in, const Tensor *tensor) {
  const ExprList nodes = expr_nodes(in->graph, tensor->size, tensor->entries);
  int degree = 1;
  for (int n = 0; n < nodes.count; n++) {
    Symbol symbol = nodes.items[n]->symbol;
    if (symbol.kind == SYMBOL_COORDINATE)
      symbol = (Symbol){.kind = SYMBOL_FUNCTION, .index = in->model->stepper.data.unknown};
    if (symbol.kind != SYMBOL_FUNCTION) continue;
    const int own = field_of_symbol(in->model, &symbol)->element->data.span_degree;
    if (degree < own) degree = own;
  }
  return degree;
}

/* Whole fields are written as they are, and all else through a discontinuous Function. */
static const Subfunction *as_writable(Interpreter *in, Value value, const char *name) {
  if (value.kind == VALUE_FUNCTION && value.function->space.part.copy < 0) return value.function;
  const Tensor *tensor = as_tensor(in, value);
  const Field field = field_create(in, "DG", output_degree(in, tensor), tensor->shape, value.span);
  const Subfunction *hidden =
      function_create(in, subspace_of_field(in, field).whole, name).function;
  function_set(in, IRK_INTERPOLATE, hidden, value);
  return hidden;
}

/* `fields` holds the IrkOutputFields by name. `name` is NULL for the Function's own. */
static void add_fields(Interpreter *in, Table *fields, const char *name, Value value) {
  if (!name && value.kind != VALUE_FUNCTION) name = naming_expression(in, as_indexed(in, value));
  if (!name && (value.kind != VALUE_FUNCTION || value.function->space.part.copy >= 0))
    fail_at(in, value.span, "an expression needs a name to be written under: name=...");
  const Subfunction *function = as_writable(in, value, name);
  const int count = subspace_alone(in, &function->space).num_fields;
  for (int n = 0; n < count; n++) {
    IrkOutputField *field = ARENA_NEW(in->arena, IrkOutputField, 1);
    *field =
        (IrkOutputField){name, function->index, subspace_field(&function->space, n).part.field};
    if (!name) field->name = naming_field(in, field->function, field->field);
    if (name && count > 1) field->name = arena_printf(in->arena, "%s_%d", name, n);
    if (table_get(fields, field->name))
      fail_at(in, value.span, "this file has a field '%.200s' already; give a name=...",
              field->name);
    table_put(fields, field->name, field);
  }
}

static const char *read_path(Interpreter *in, Value value) {
  const char *path = as_string(in, value), *dot = strrchr(path, '.');
  if (!dot || strcmp(dot, ".pvd") != 0)
    fail_at(in, value.span, "an output's name must end in .pvd");
  for (int n = 0; n < in->model->num_outputs; n++)
    if (strcmp(in->model->outputs[n].data.path, path) == 0)
      fail_at(in, value.span, "another output writes this file; list all its fields in one call");
  spend(in, in->model->num_outputs);
  return path;
}

static Value run_output(Interpreter *in, const Call *call) {
  check_order(in, call);
  IrkOutput output = {.path = read_path(in, call->args[0]), .every = 1};
  if (is_given(call->args[1])) output.every = as_integer(in, call->args[1]);
  if (output.every < 1) fail_at(in, call->args[1].span, "every must be at least 1");
  Table fields = {.arena = in->arena};
  for (int n = 0; n < call->rest.count; n++) add_fields(in, &fields, NULL, call->rest.items[n]);
  for (int n = 0; n < call->keywords->count; n++)
    add_fields(in, &fields, dict_entry(call->keywords, n)->key.text,
               dict_entry(call->keywords, n)->value);
  if (!fields.count) {
    const int unknown = in->model->stepper.data.unknown;
    const Subspace whole = subspace_whole(in->model->spaces[in->model->functions[unknown].space]);
    add_fields(in, &fields, NULL, function_part(in, &(Subfunction){.index = unknown}, whole));
  }
  IrkOutputField *list = ARENA_NEW(in->arena, IrkOutputField, fields.count);
  for (int n = 0; n < fields.count; n++) list[n] = *(IrkOutputField *)fields.entries[n].value;
  output.num_fields = fields.count;
  output.fields = list;
  ARENA_PUSH(in->arena, in->model->outputs, in->model->num_outputs, (Output){output, *in->actions});
  return call->self;
}

/* ---- The run ---- */

/* A Constant keeps its own slot, so that the program's messages can name it. */
static int time_slot(Interpreter *in, Value value) {
  const IrkStepperSpec *spec = &in->model->stepper.data;
  const int slot = slot_of(as_scalar(in, value));
  const bool stays = slot >= 0 && slot != spec->time_slot && slot != spec->step_slot;
  return stays ? slot : slot_snapshot(in, value);
}

static Value run_run(Interpreter *in, const Call *call) {
  check_order(in, call);
  if (in->actions != &in->model->setup)
    fail_at(in, call->span, "this cannot be called within a monitor or an output");
  IrkStepperSpec *spec = &in->model->stepper.data;
  spec->end_slot = time_slot(in, call->args[0]);
  Value at = call->args[1];
  const bool is_vector = value_is(at, KINDS_OF_EXPRESSION) && as_tensor(in, at)->shape.rank;
  const List times = is_vector ? value_items(in, at) : is_given(at) ? as_list(in, at) : (List){0};
  int *slots = ARENA_NEW(in->arena, int, times.count);
  for (int n = 0; n < times.count; n++) slots[n] = time_slot(in, times.items[n]);
  spec->num_report_times = times.count;
  spec->report_slots = slots;
  in->has_run = true;
  return value_none();
}

const Builtin report_names[] = {
    {"monitor", "* **", run_monitor, KIND(STEPPER), .timing = TIMING_EACH_STEP},
    {"output", "filename * every= **", run_output, KIND(STEPPER), .timing = TIMING_EACH_OUTPUT},
    {"run", "T at=", run_run, .receivers = KIND(STEPPER)},
    {0},
};
