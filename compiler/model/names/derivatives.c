/* Derivatives in time and space, by variables, and of forms. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/operators.h"
#include "model/record.h"
#include "model/spaces.h"
#include "symbolic/calculus.h"
#include "symbolic/derivative.h"

static Value run_spatial(Interpreter *in, const Call *call) {
  const Indexed *a = as_indexed(in, call->args[0]);
  mesh_dimension(in);
  return value_of_indexed(indexed_map(&in->algebra, call->builtin->unary, a));
}

static const Indexed *partial(Interpreter *in, const Indexed *a, Value axis) {
  Algebra *algebra = &in->algebra;
  const int dim = mesh_dimension(in);
  if (axis.kind == VALUE_INDEX)
    return indexed_open(algebra, indexed_map(algebra, tensor_nabla_grad, a), 0, (int)axis.number);
  const int position = as_position(in, axis, dim);
  Indexed *result = indexed_like(algebra, a);
  for (int n = 0; n < a->num_slices; n++)
    result->slices[n] = tensor_dx(algebra, a->slices[n], position);
  return result;
}

static Value run_dx(Interpreter *in, const Call *call) {
  const Indexed *a = as_indexed(in, is_given(call->self) ? call->self : call->args[0]);
  if (!call->rest.count) fail_at(in, call->span, "this needs an axis, as in u.dx(0)");
  for (int n = 0; n < call->rest.count; n++) a = partial(in, a, call->rest.items[n]);
  return value_of_indexed(a);
}

static Value run_dt(Interpreter *in, const Call *call) {
  if (call->args[0].kind == VALUE_FORM)
    fail_at(in, call->span, "Dt acts on expressions: write it inside the integral");
  const Indexed *a = as_indexed(in, call->args[0]);
  const int order = is_given(call->args[1]) ? as_integer(in, call->args[1]) : 1;
  if (order < 0 || order > LIMIT_DERIVATIVES)
    fail_at(in, call->args[1].span, "the order must be from 0 to the limit of %d",
            LIMIT_DERIVATIVES);
  for (int n = 0; n < order; n++) a = indexed_map(&in->algebra, tensor_dt, a);
  return value_of_indexed(a);
}

static Value run_variable(Interpreter *in, const Call *call) {
  return value_of_tensor(in, tensor_variable(&in->algebra, as_tensor(in, call->args[0])));
}

static Value run_diff(Interpreter *in, const Call *call) {
  const Indexed *f = as_indexed(in, call->args[0]);
  const Indexed *by = indexed_plain(&in->algebra, as_tensor(in, call->args[1]));
  return value_of_indexed(indexed_product(&in->algebra, tensor_diff, f, by));
}

/* ---- Of forms ---- */

typedef const Expr *PairedPass(Interpreter *in, const Expr *e, const ExprMap *pairs);

static const Expr *gateaux(Interpreter *in, const Expr *e, const ExprMap *pairs) {
  return expr_gateaux(in->graph, e, pairs);
}

/* Dt acts after the replacement, as in UFL, so Dt(f) at t = 0 comes out as zero. Which slot is t is
 * not known yet; this notes each one for which the order would matter. */
static void note_slots_under_dt(Interpreter *in, const Expr *e, const ExprMap *pairs) {
  const ExprList nodes = expr_nodes(in->graph, 1, &e);
  ExprList rates = {0};
  for (int n = 0; n < nodes.count; n++)
    if (nodes.items[n]->kind == EXPR_DT)
      ARENA_PUSH(in->arena, rates.items, rates.count, nodes.items[n]);
  const ExprList under = expr_nodes(in->graph, rates.count, rates.items);
  spend(in, nodes.count);
  for (int n = 0; n < under.count; n++) {
    const Expr *slot = under.items[n], *image = expr_map_get(pairs, slot);
    if (!image || slot_of(slot) < 0 || expr_is(expr_diff(in->graph, image, slot), 1)) continue;
    Span *place = ARENA_NEW(in->arena, Span, 1);
    *place = in->place;
    expr_map_put(&in->held_under_dt, slot, place);
  }
}

static const Expr *substitute(Interpreter *in, const Expr *e, const ExprMap *pairs) {
  if (e->has_dt) note_slots_under_dt(in, e, pairs);
  return expr_substitute_fields(in->graph, e, pairs);
}

/* Runs a pass over an expression's entries or a form's integrands. */
static Value transform(Interpreter *in, Value value, PairedPass *pass, const ExprMap *pairs) {
  if (value.kind != VALUE_FORM) {
    const Tensor *a = as_tensor(in, value);
    Tensor *result = tensor_create(&in->algebra, a->shape);
    for (int n = 0; n < a->size; n++, spend(in, 1))
      result->entries[n] = pass(in, a->entries[n], pairs);
    return value_of_tensor(in, result);
  }
  const Terms terms = sum_terms(in, value.sum);
  for (int n = 0; n < terms.count; n++) {
    Integral *integral = &terms.list[n].integral;
    integral->integrand = check_integrand(in, pass(in, integral->integrand, pairs),
                                          integral->domain.measure, integral->span);
  }
  return value_object(VALUE_FORM, sum_of_terms(in, terms));
}

static const Tensor *default_direction(Interpreter *in, Value by) {
  if (by.kind != VALUE_FUNCTION)
    fail_at(in, by.span,
            "this is not a Function, so derivative needs a direction: derivative(form, u, v)");
  const Subspace *space = &by.function->space;
  return subspace_symbols(in, space, SYMBOL_TEST, space_number(in, space->whole));
}

static Value run_derivative(Interpreter *in, const Call *call) {
  const Value by = call->args[1], along = call->args[2];
  ExprMap pairs = {.arena = in->arena};
  if (value_is(by, KINDS_OF_SEQUENCE) && value_is(along, KINDS_OF_SEQUENCE) &&
      by.list->count == along.list->count) {
    for (int n = 0; n < by.list->count; n++) {
      const Tensor *symbols = as_tensor(in, by.list->items[n]);
      tensor_pair(&in->algebra, &pairs, symbols, as_tensor(in, along.list->items[n]));
    }
  } else {
    const Tensor *direction = is_given(along) ? as_tensor(in, along) : default_direction(in, by);
    tensor_pair(&in->algebra, &pairs, as_tensor(in, by), direction);
  }
  return transform(in, call->args[0], gateaux, &pairs);
}

static Value run_replace(Interpreter *in, const Call *call) {
  const Table *mapping = expect(in, call->args[1], KIND(DICT), "a dict").dict;
  ExprMap pairs = {.arena = in->arena};
  for (int n = 0; n < mapping->count; n++) {
    const Tensor *symbols = as_tensor(in, dict_entry(mapping, n)->key);
    tensor_pair(&in->algebra, &pairs, symbols, as_tensor(in, dict_entry(mapping, n)->value));
  }
  return transform(in, call->args[0], substitute, &pairs);
}

/* Derivatives are always expanded. */
static Value run_expand(Interpreter *in, const Call *call) {
  return expect(in, call->args[0], KINDS_OF_NUMBER | KINDS_OF_EXPRESSION | KIND(FORM),
                "an expression or a form");
}

const Builtin derivative_names[] = {
    {"Dt", "f order=", .run = run_dt},
    {"grad", "f", run_spatial, .unary = tensor_grad},
    {"div", "f", run_spatial, .unary = tensor_div},
    {"curl", "f", run_spatial, .unary = tensor_curl},
    {"rot", "f", run_spatial, .unary = tensor_curl},
    {"nabla_grad", "f", run_spatial, .unary = tensor_nabla_grad},
    {"nabla_div", "f", run_spatial, .unary = tensor_nabla_div},
    {"dx", "*", run_dx, .receivers = KINDS_OF_EXPRESSION | KINDS_OF_NUMBER},
    {"Dx", "f *", .run = run_dx},
    {"variable", "e", .run = run_variable},
    {"diff", "f v", .run = run_diff},
    {"derivative", "form u du=", .run = run_derivative},
    {"replace", "e mapping", .run = run_replace},
    {"expand_derivatives", "form", .run = run_expand},
    {0},
};
