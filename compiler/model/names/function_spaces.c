/* Function spaces, and their test functions. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/record.h"
#include "model/spaces.h"

#include <string.h>

static Shape shape_of_copies(Interpreter *in, const Call *call) {
  const int dim = mesh_dimension(in), rank = call->builtin->variant;
  if (rank && is_given(call->args[3])) return as_shape(in, call->args[3]);
  return (Shape){rank, {rank > 0 ? dim : 0, rank > 1 ? dim : 0}};
}

/* The variant is the rank. */
static Value run_space(Interpreter *in, const Call *call) {
  mesh_adopt(in, call->args[0]);
  Value family = call->args[1], degree = call->args[2];
  if (family.kind == VALUE_ELEMENT) {
    degree = family.list->items[1];
    family = family.list->items[0];
  }
  if (!is_given(degree)) fail_at(in, call->span, "%s needs a degree", call->builtin->name);
  const char *name = as_string(in, family);
  const bool is_real = strcmp(name, "R") == 0 || strcmp(name, "Real") == 0;
  if (is_real && !call->builtin->variant) return value_object(VALUE_REAL_SPACE, in->mesh);
  const char *advice = advice_for(arena_printf(in->arena, "'%s'", name));
  if (advice) fail_at(in, family.span, "irkc has no family '%s': %s", name, advice);
  const int order = as_integer(in, degree);
  const Field field = field_create(in, name, order, shape_of_copies(in, call), family.span);
  return value_of_subspace(in, subspace_of_field(in, field));
}

static Value run_element(Interpreter *in, const Call *call) {
  const Value element = list_create(in, VALUE_ELEMENT);
  list_extend(in, element.list, (List){2, (Value[]){call->args[0], call->args[2]}});
  return element;
}

static Value run_mixed(Interpreter *in, const Call *call) {
  return space_product(in, value_items(in, call->args[0]));
}

static Value run_sub(Interpreter *in, const Call *call) {
  return value_of_subspace(in, subspace_sub(in, call->self.space, call->args[0]));
}

static Value run_collapse(Interpreter *in, const Call *call) {
  return value_of_subspace(in, subspace_whole(subspace_alone(in, call->self.space)));
}

static Value get_subspaces(Interpreter *in, const Call *call) {
  const Value subspaces = list_create(in, VALUE_TUPLE);
  list_extend(in, subspaces.list, value_items(in, call->self));
  return subspaces;
}

static Value run_mesh(Interpreter *in, const Call *call) {
  (void)call;
  return value_object(VALUE_MESH, in->mesh);
}

/* ---- Test functions ---- */

static Value test_function(Interpreter *in, const Subspace *space) {
  const int index = space_number(in, space->whole);
  return value_of_tensor(in, subspace_symbols(in, space, SYMBOL_TEST, index));
}

static Value run_test_function(Interpreter *in, const Call *call) {
  return test_function(in, expect(in, call->args[0], KIND(SPACE), "a function space").space);
}

static Value run_test_functions(Interpreter *in, const Call *call) {
  const List fields = value_items(in, expect(in, call->args[0], KIND(SPACE), "a function space"));
  const Value tests = list_create(in, VALUE_TUPLE);
  for (int n = 0; n < fields.count; n++)
    list_push(in, tests.list, test_function(in, fields.items[n].space));
  return tests;
}

const Builtin function_space_names[] = {
    {"FunctionSpace", "mesh family degree= name=", run_space, .variant = 0},
    {"VectorFunctionSpace", "mesh family degree= dim= name=", run_space, .variant = 1},
    {"TensorFunctionSpace", "mesh family degree= shape= / name=", run_space, .variant = 2},
    {"FiniteElement", "family cell= degree=", .run = run_element},
    {"MixedFunctionSpace", "spaces name=", .run = run_mixed},
    {"sub", "i", run_sub, .receivers = KIND(SPACE)},
    {"collapse", "", run_collapse, .receivers = KIND(SPACE)},
    {"subspaces", NULL, get_subspaces, .receivers = KIND(SPACE)},
    {"subfunctions", NULL, get_subspaces, .receivers = KIND(SPACE)},
    {"mesh", "", run_mesh, .receivers = KIND(SPACE)},
    {"ufl_domain", "", run_mesh, .receivers = KIND(SPACE) | KIND(FUNCTION)},
    {"TestFunction", "function_space", .run = run_test_function},
    {"TestFunctions", "function_space", .run = run_test_functions},
    {0},
};
