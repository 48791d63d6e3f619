/* Tensor algebra, index notation and restrictions to a side of a facet. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/operators.h"
#include "symbolic/algebra.h"

static Value run_unary(Interpreter *in, const Call *call) {
  const Value a = is_given(call->self) ? call->self : call->args[0];
  return value_of_indexed(indexed_map(&in->algebra, call->builtin->unary, as_stacked(in, a)));
}

static Value run_product(Interpreter *in, const Call *call) {
  const Indexed *a = as_stacked(in, call->args[0]), *b = as_stacked(in, call->args[1]);
  return value_of_indexed(indexed_product(&in->algebra, call->builtin->binary, a, b));
}

static Value run_entrywise(Interpreter *in, const Call *call) {
  const Tensor *a = as_tensor(in, call->args[0]), *b = as_tensor(in, call->args[1]);
  return value_of_tensor(in, tensor_zip(&in->algebra, (ExprKind)call->builtin->variant, a, b));
}

static Value run_identity(Interpreter *in, const Call *call) {
  return value_of_tensor(in, tensor_identity(&in->algebra, as_integer(in, call->args[0])));
}

static Value run_zero(Interpreter *in, const Call *call) {
  const bool is_packed = call->rest.count == 1 && value_is(call->rest.items[0], KINDS_OF_SEQUENCE);
  const Value extents = is_packed ? call->rest.items[0] : value_object(VALUE_TUPLE, &call->rest);
  return value_of_tensor(in, tensor_create(&in->algebra, as_shape(in, extents)));
}

static Value get_shape(Interpreter *in, const Call *call) {
  const Value a = is_given(call->self) ? call->self : call->args[0];
  const Shape shape = as_indexed(in, a)->slices[0]->shape;
  const Value extents = list_create(in, VALUE_TUPLE);
  for (int axis = 0; axis < shape.rank; axis++)
    list_push(in, extents.list, value_integer(shape.extents[axis]));
  return extents;
}

/* ---- Indices ---- */

static Value run_index(Interpreter *in, const Call *call) {
  (void)call;
  return (Value){.kind = VALUE_INDEX, .number = in->num_indices++};
}

static Value run_indices(Interpreter *in, const Call *call) {
  const Value indices = list_create(in, VALUE_TUPLE);
  for (int n = as_integer(in, call->args[0]); n > 0; n--)
    list_push(in, indices.list, run_index(in, call));
  return indices;
}

/* The variant is the rank that the name promises, or 0. */
static Value run_as_tensor(Interpreter *in, const Call *call) {
  const Indexed *a = as_stacked(in, call->args[0]);
  if (is_given(call->args[1])) {
    const List indices = as_list(in, call->args[1]);
    int *ids = ARENA_NEW(in->arena, int, indices.count);
    for (int n = 0; n < indices.count; n++)
      ids[n] = (int)expect(in, indices.items[n], KIND(INDEX), "an index").number;
    a = indexed_close(&in->algebra, a, indices.count, ids);
  }
  const Shape shape = a->slices[0]->shape;
  const int rank = call->builtin->variant;
  if (rank && shape.rank < rank)
    fail_at(in, call->span, "%s cannot make a %s of shape %s", call->builtin->name,
            rank == 1 ? "vector" : "matrix", shape_text(&in->algebra, shape));
  return value_of_indexed(a);
}

/* ---- Sides ---- */

static Value restricted(Interpreter *in, Value value, Side side) {
  const Indexed *a = as_indexed(in, value);
  Indexed *result = indexed_like(&in->algebra, a);
  for (int n = 0; n < a->num_slices; n++)
    result->slices[n] = tensor_restrict(&in->algebra, a->slices[n], side);
  return value_of_indexed(result);
}

static Value run_restrict(Interpreter *in, const Call *call) {
  if (call->args[0].kind != VALUE_STRING)
    fail_at(
        in, call->span,
        "%s is called only with a side, \"+\" or \"-\"; a product needs its *, and the value at "
        "a point is u.at(point)",
        describe(in, call->self));
  const int choice = as_choice(in, call->args[0], "a side", (const char *[]){"+", "-", NULL});
  return restricted(in, call->self, choice ? SIDE_MINUS : SIDE_PLUS);
}

static Value both_sides(Interpreter *in, Operator op, Value value) {
  const Value plus = restricted(in, value, SIDE_PLUS);
  return operate(in, op, plus, restricted(in, value, SIDE_MINUS));
}

static Value run_avg(Interpreter *in, const Call *call) {
  return operate(in, OP_MULTIPLY, value_real(0.5), both_sides(in, OP_ADD, call->args[0]));
}

static Value run_jump(Interpreter *in, const Call *call) {
  if (!is_given(call->args[1])) return both_sides(in, OP_SUBTRACT, call->args[0]);
  const Indexed *v = as_indexed(in, call->args[0]), *n = as_indexed(in, call->args[1]);
  TensorBinary *product = v->slices[0]->shape.rank ? tensor_dot : tensor_multiply;
  return both_sides(in, OP_ADD, value_of_indexed(indexed_product(&in->algebra, product, v, n)));
}

const Builtin tensor_names[] = {
    {"inner", "a b", run_product, .binary = tensor_inner},
    {"dot", "a b", run_product, .binary = tensor_dot},
    {"outer", "a b", run_product, .binary = tensor_outer},
    {"cross", "a b", run_product, .binary = tensor_cross},
    {"perp", "v", run_unary, .unary = tensor_perp},
    {"transpose", "A", run_unary, .unary = tensor_transpose},
    {"T", NULL, run_unary, KINDS_OF_EXPRESSION, .unary = tensor_transpose},
    {"sym", "A", run_unary, .unary = tensor_sym},
    {"skew", "A", run_unary, .unary = tensor_skew},
    {"dev", "A", run_unary, .unary = tensor_dev},
    {"tr", "A", run_unary, .unary = tensor_trace},
    {"det", "A", run_unary, .unary = tensor_determinant},
    {"cofac", "A", run_unary, .unary = tensor_cofactors},
    {"inv", "A", run_unary, .unary = tensor_inverse},
    {"diag", "A", run_unary, .unary = tensor_diagonal},
    {"elem_mult", "A B", run_entrywise, .variant = EXPR_MUL},
    {"elem_div", "A B", run_entrywise, .variant = EXPR_DIV},
    {"elem_pow", "A B", run_entrywise, .variant = EXPR_POW},
    {"Identity", "dim", .run = run_identity},
    {"zero", "*", .run = run_zero},
    {"shape", "f", .run = get_shape},
    {"ufl_shape", NULL, get_shape, .receivers = KINDS_OF_EXPRESSION},
    {"Index", "", .run = run_index},
    {"indices", "n", .run = run_indices},
    {"as_vector", "expressions index=", run_as_tensor, .variant = 1},
    {"as_matrix", "expressions indices=", run_as_tensor, .variant = 2},
    {"as_tensor", "expressions indices=", .run = run_as_tensor},
    {"conj", "f", .run = run_as_tensor},
    {"real", "f", .run = run_as_tensor},
    {"as_ufl", "expression", .run = run_as_tensor},
    {"__call__", "side *", run_restrict, .receivers = KINDS_OF_EXPRESSION | KINDS_OF_NUMBER},
    {"avg", "v", .run = run_avg},
    {"jump", "v n=", .run = run_jump},
    {0},
};
