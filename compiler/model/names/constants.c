/* Constants: values that the program computes when it starts, and that its user may set. */
#include "model/builtin.h"
#include "model/convert.h"
#include "model/record.h"

static Value run_constant(Interpreter *in, const Call *call) {
  const Value value =
      is_given(call->args[0]) || !is_given(call->self) ? call->args[0] : value_integer(0);
  return constant_create(in, value);
}

static Value run_mesh_constant(Interpreter *in, const Call *call) {
  return value_object(VALUE_MESH_CONSTANT, as_mesh(in, call->args[0]));
}

/* Expressions that hold the Constant see the new value, as they would in Firedrake. */
static Value run_assign(Interpreter *in, const Call *call) {
  if (in->actions != &in->model->setup)
    fail_at(in, call->span, "a monitor or an output cannot change a Constant");
  const Tensor *slots = as_tensor(in, call->self), *given = as_uniform(in, call->args[0]);
  if (given->shape.rank) tensor_match(&in->algebra, "assign", slots, given);
  const Expr **values = ARENA_NEW(in->arena, const Expr *, slots->size);
  for (int n = 0; n < slots->size; n++) {
    values[n] = given->entries[given->shape.rank ? n : 0];
    /* Entries are set one by one, and the later ones must still see the old values. */
    if (slots->size > 1 && values[n]->symbols)
      values[n] = slot_symbol(in, slot_snapshot(in, value_of_scalar(in, values[n])));
  }
  for (int n = 0; n < slots->size; n++)
    slot_compute(in, slot_of(slots->entries[n]), values[n], true);
  return call->self;
}

const Builtin constant_names[] = {
    {"Constant", "value domain= name=", .run = run_constant},
    {"MeshConstant", "msh", .run = run_mesh_constant},
    {"Constant", "val=", run_constant, .receivers = KIND(MESH_CONSTANT)},
    {"assign", "value", run_assign, .receivers = KIND(CONSTANT)},
    {0},
};
