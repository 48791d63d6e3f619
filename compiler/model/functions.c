#include "model/functions.h"

#include "model/convert.h"
#include "model/record.h"
#include "model/spaces.h"
#include "symbolic/rewrite.h"

Value function_part(Interpreter *in, const Subfunction *function, Subspace part) {
  Subfunction *stored = ARENA_NEW(in->arena, Subfunction, 1);
  *stored = (Subfunction){function->index, part};
  return value_object(VALUE_FUNCTION, stored);
}

Value function_create(Interpreter *in, Space space, const char *name) {
  Model *model = in->model;
  if (model->num_functions == LIMIT_FUNCTIONS)
    fail_at(in, in->place, "the model has more Functions than the limit of %d", LIMIT_FUNCTIONS);
  const IrkFunctionSpec spec = {.name = name,
                                .field_names = ARENA_NEW(in->arena, const char *, space.num_fields),
                                .space = space_number(in, space)};
  ARENA_PUSH(in->arena, model->functions, model->num_functions, spec);
  return function_part(in, &(Subfunction){.index = model->num_functions - 1},
                       subspace_whole(space));
}

const Space *space_of_symbol(const Model *model, const Symbol *symbol) {
  const bool is_test = symbol->kind == SYMBOL_TEST;
  return &model->spaces[is_test ? symbol->index : model->functions[symbol->index].space];
}

const Field *field_of_symbol(const Model *model, const Symbol *symbol) {
  return &space_of_symbol(model, symbol)->fields[symbol->field];
}

void check_pointwise(Interpreter *in, const Tensor *tensor, Span span, const char *what) {
  const ExprList nodes = expr_nodes(in->graph, tensor->size, tensor->entries);
  spend(in, nodes.count);
  for (int n = 0; n < nodes.count; n++) {
    if (nodes.items[n]->kind != EXPR_SYMBOL) continue;
    const Symbol *symbol = &nodes.items[n]->symbol;
    if (symbol->kind == SYMBOL_TEST) fail_at(in, span, "%s cannot hold a test function", what);
    if (symbol->side) fail_at(in, span, "%s cannot be restricted to a side", what);
    if (symbol->kind == SYMBOL_NORMAL || symbol->kind == SYMBOL_FACET_AREA)
      fail_at(in, span, "%s cannot hold FacetNormal or FacetArea, which need ds or dS", what);
  }
}

static bool reads_function(Interpreter *in, const Tensor *tensor, int function) {
  const ExprList nodes = expr_nodes(in->graph, tensor->size, tensor->entries);
  for (int n = 0; n < nodes.count; n++) {
    const Symbol *symbol = &nodes.items[n]->symbol;
    if (symbol->kind == SYMBOL_FUNCTION && symbol->index == function) return true;
  }
  return false;
}

void function_set(Interpreter *in, IrkActionKind kind, const Subfunction *target, Value value) {
  if (in->actions != &in->model->setup && target->index == in->model->stepper.data.unknown)
    fail_at(in, in->place, "a monitor or an output cannot change the unknown");
  const Tensor *values = subspace_fit(in, &target->space, value);
  check_pointwise(in, values, value.span, "a Function's value");
  const Space space = subspace_alone(in, &target->space);
  if (space.num_fields > 1 && reads_function(in, values, target->index)) {
    /* Fields are set one by one, and the later ones must still see the old values. */
    const Value copy = function_create(in, space, NULL);
    function_set(in, kind, copy.function, value);
    values = as_tensor(in, copy);
    kind = IRK_INTERPOLATE;
  }
  if (tensor_is_zero(values)) kind = IRK_INTERPOLATE;
  for (int f = 0, first = 0; f < space.num_fields; first += field_size(&space.fields[f++])) {
    const Subspace field = subspace_field(&target->space, f);
    const int alone = kind == IRK_PROJECT ? space_number(in, subspace_alone(in, &field)) : 0;
    record_action(in,
                  (Action){.data = {.kind = kind, .function = target->index, .part = field.part},
                           .values = values->entries + first,
                           .space = alone});
  }
}
