/* Functions: making them, taking them apart, and giving them values. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/functions.h"
#include "model/naming.h"
#include "model/record.h"
#include "model/spaces.h"

static const char *optional_name(Interpreter *in, Value name) {
  return is_given(name) ? as_string(in, name) : NULL;
}

static Value copy_of(Interpreter *in, Value function, const char *name) {
  const Value copy = function_create(in, subspace_alone(in, &function.function->space), name);
  function_set(in, IRK_INTERPOLATE, copy.function, function);
  return copy;
}

static Value run_function(Interpreter *in, const Call *call) {
  const Value initial = call->args[1];
  if (call->args[0].kind == VALUE_REAL_SPACE)
    return constant_create(in, is_given(initial) ? initial : value_integer(0));
  if (is_given(initial))
    fail_at(in, initial.span,
            "a Function starts at zero; give it values by .interpolate(e), and a name by name=");
  const Value from = expect(in, call->args[0], KIND(SPACE) | KIND(FUNCTION), "a function space");
  const char *name = optional_name(in, call->args[2]);
  if (from.kind == VALUE_FUNCTION) return copy_of(in, from, name);
  return function_create(in, subspace_alone(in, from.space), name);
}

static Value run_copy(Interpreter *in, const Call *call) {
  return as_truth(in, call->args[0]) ? copy_of(in, call->self, NULL) : call->self;
}

static Value run_rename(Interpreter *in, const Call *call) {
  naming_rename(in, call->self.function, as_string(in, call->args[0]));
  return value_none();
}

static Value run_space(Interpreter *in, const Call *call) {
  return value_of_subspace(in, call->self.function->space);
}

/* ---- Values ---- */

static Value run_set(Interpreter *in, const Call *call) {
  function_set(in, (IrkActionKind)call->builtin->variant, call->self.function, call->args[0]);
  return call->self;
}

static bool has_plain_components(Interpreter *in, const Subfunction *function) {
  const Space space = subspace_alone(in, &function->space);
  for (int f = 0; f < space.num_fields; f++)
    if (space.fields[f].element->data.map != IRK_MAP_IDENTITY) return false;
  return true;
}

/* As in Firedrake, one number goes to every component. */
static Value run_assign(Interpreter *in, const Call *call) {
  Value value = call->builtin->variant ? value_integer(0) : call->args[0];
  const Tensor *given = as_tensor(in, value);
  const bool is_number = !given->shape.rank && expr_is_uniform(given->entries[0]);
  if (is_number && has_plain_components(in, call->self.function)) {
    Tensor *spread = tensor_create(&in->algebra, as_tensor(in, call->self)->shape);
    for (int n = 0; n < spread->size; n++) spread->entries[n] = given->entries[0];
    value = value_at(value_of_tensor(in, spread), value.span);
  }
  function_set(in, IRK_INTERPOLATE, call->self.function, value);
  return call->self;
}

/* project(e, V) and interpolate(e, V), where V may be a Function to write to. */
static Value run_make(Interpreter *in, const Call *call) {
  Value target = expect(in, call->args[1], KIND(SPACE) | KIND(FUNCTION), "a function space");
  if (target.kind == VALUE_SPACE)
    target =
        function_create(in, subspace_alone(in, target.space), optional_name(in, call->args[2]));
  function_set(in, (IrkActionKind)call->builtin->variant, target.function, call->args[0]);
  return target;
}

/* ---- Parts ---- */

static Value run_sub(Interpreter *in, const Call *call) {
  const Subfunction *function = call->self.function;
  return function_part(in, function, subspace_sub(in, &function->space, call->args[0]));
}

static Value get_subfunctions(Interpreter *in, const Call *call) {
  const Subfunction *function = call->self.function;
  const Value parts = list_create(in, VALUE_TUPLE);
  for (int n = 0; n < subspace_alone(in, &function->space).num_fields; n++)
    list_push(in, parts.list, function_part(in, function, subspace_field(&function->space, n)));
  return parts;
}

/* A Function's space; or that of the first Function or test function in an expression. */
static Space space_to_split(Interpreter *in, Value value, const Tensor *tensor) {
  if (value.kind == VALUE_FUNCTION) return subspace_alone(in, &value.function->space);
  const Expr *e = tensor->entries[0];
  const unsigned kinds = 1U << SYMBOL_FUNCTION | 1U << SYMBOL_TEST;
  if (!(e->symbols & kinds)) fail_at(in, value.span, "split needs a Function or a test function");
  return *space_of_symbol(in->model, &expr_symbols(in->graph, e, kinds).items[0]->symbol);
}

/* A mixed space's fields; or, as in UFL, the components of a vector. */
static Value run_split(Interpreter *in, const Call *call) {
  const Tensor *whole = as_tensor(in, call->args[0]);
  const Space space = space_to_split(in, call->args[0], whole);
  const bool is_mixed = space.is_mixed && space_size(space) == whole->size;
  const Value parts = list_create(in, VALUE_TUPLE);
  for (int n = 0, first = 0; first < whole->size; n++) {
    Tensor *part =
        tensor_create(&in->algebra, is_mixed ? field_shape(&space.fields[n]) : (Shape){0});
    for (int k = 0; k < part->size; k++) part->entries[k] = whole->entries[first++];
    list_push(in, parts.list, value_of_tensor(in, part));
  }
  return parts;
}

/* Projections are always solved closely, so their solver's parameters are not read. */
#define PROJECTION "solver_parameters= form_compiler_parameters="

const Builtin field_names[] = {
    {"Function", "function_space val= name=", .run = run_function},
    {"copy", "deepcopy=", run_copy, .receivers = KIND(FUNCTION)},
    {"rename", "name label=", run_rename, .receivers = KIND(FUNCTION)},
    {"function_space", "", run_space, .receivers = KIND(FUNCTION)},
    {"interpolate", "expression", run_set, KIND(FUNCTION), .variant = IRK_INTERPOLATE},
    {"project", "expression / " PROJECTION, run_set, KIND(FUNCTION), .variant = IRK_PROJECT},
    {"assign", "expression", run_assign, KIND(FUNCTION), .variant = false},
    {"zero", "", run_assign, KIND(FUNCTION), .variant = true},
    {"interpolate", "expression V / name=", run_make, .variant = IRK_INTERPOLATE},
    {"project", "expression V / name= " PROJECTION, run_make, .variant = IRK_PROJECT},
    {"sub", "i", run_sub, .receivers = KIND(FUNCTION)},
    {"subfunctions", NULL, get_subfunctions, .receivers = KIND(FUNCTION)},
    {"split", "", get_subfunctions, .receivers = KIND(FUNCTION)},
    {"split", "function", .run = run_split},
    {0},
};
