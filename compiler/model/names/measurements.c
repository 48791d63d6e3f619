/* Numbers from fields. Each is an action that fills a slot, and evaluates to that slot. */
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/functions.h"
#include "model/record.h"
#include "symbolic/algebra.h"
#include "symbolic/calculus.h"

#include <stdlib.h>
#include <strings.h>

/* Firedrake's assemble(interpolate(e, V)) is the Function. */
static Value run_assemble(Interpreter *in, const Call *call) {
  if (call->args[0].kind == VALUE_FUNCTION) return call->args[0];
  const Value form = expect(in, call->args[0], KIND(FORM), "a form, such as u * dx");
  return value_of_scalar(in, form_assemble(in, form.sum));
}

/* ---- Norms ---- */

static const Tensor *square(Algebra *algebra, const Tensor *a) {
  return tensor_inner(algebra, a, a);
}

/* The p of "Lp"; 0 for any other name. */
static double exponent_of(const char *type) {
  char *end;
  const long p = type[0] == 'L' || type[0] == 'l' ? strtol(type + 1, &end, 10) : 0;
  return p >= 1 && !*end ? (double)p : 0;
}

static TensorUnary *derivative_of(Interpreter *in, Value type) {
  static const char *const names[] = {"L2", "H1", "Hdiv", "Hcurl", NULL};
  static TensorUnary *const derivatives[] = {NULL, tensor_grad, tensor_div, tensor_curl};
  for (int n = 0; names[n]; n++)
    if (strcasecmp(names[n], type.text) == 0) return derivatives[n];
  return derivatives[as_choice(in, type, "a norm", names)];
}

static Value norm(Interpreter *in, Value value, Value type) {
  Algebra *algebra = &in->algebra;
  const Tensor *a = as_tensor(in, value), *density = square(algebra, a);
  check_pointwise(in, a, value.span, "a norm's argument");
  mesh_dimension(in);
  double p = is_given(type) ? exponent_of(as_string(in, type)) : 2;
  if (p == 0) {
    density = tensor_add(algebra, density, square(algebra, derivative_of(in, type)(algebra, a)));
    p = 2;
  }
  const Expr *power = expr_pow(in->graph, density->entries[0], expr_number(in->graph, p / 2));
  const Sum *form = sum_integrate(in, value_of_scalar(in, power), measure_create(in, IRK_CELLS));
  const Expr *integral = form_assemble(in, form);
  return value_of_scalar(in, expr_pow(in->graph, integral, expr_number(in->graph, 1 / p)));
}

static Value run_norm(Interpreter *in, const Call *call) {
  return norm(in, call->args[0], call->args[1]);
}

static Value run_errornorm(Interpreter *in, const Call *call) {
  const Tensor *exact = as_tensor(in, call->args[0]), *computed = as_tensor(in, call->args[1]);
  tensor_match(&in->algebra, "errornorm", exact, computed);
  const Value error = value_of_tensor(in, tensor_subtract(&in->algebra, exact, computed));
  return norm(in, error, call->args[2]);
}

/* ---- Values at points ---- */

static const Expr *sample(Interpreter *in, const Symbol *symbol, const int *point, int dim) {
  if (symbol->kind == SYMBOL_COORDINATE && symbol->component < dim)
    return slot_symbol(in, point[symbol->component]);
  if (symbol->kind != SYMBOL_FUNCTION || symbol_order(symbol) || symbol->side)
    fail_at(in, in->place,
            "only Functions' own values can be taken at a point; write project(e, V).at(point)");
  const int slot = slot_create(in);
  record_action(in, (Action){.data = {.kind = IRK_EVALUATE,
                                      .slot = slot,
                                      .function = symbol->index,
                                      .part = {symbol->field, -1},
                                      .num_reads = dim,
                                      .reads = point,
                                      .component = symbol->component}});
  return slot_symbol(in, slot);
}

static Value value_at_point(Interpreter *in, const Tensor *a, const Expr *const *coordinates) {
  const int dim = mesh_dimension(in);
  int *point = ARENA_NEW(in->arena, int, dim);
  for (int axis = 0; axis < dim; axis++)
    point[axis] = slot_snapshot(in, value_of_scalar(in, coordinates[axis]));
  const ExprList nodes = expr_nodes(in->graph, a->size, a->entries);
  ExprMap image = {.arena = in->arena};
  for (int n = 0; n < nodes.count; n++) {
    const Expr *e = nodes.items[n];
    if (e->kind == EXPR_DT && !expr_is_uniform(e))
      fail_at(in, in->place, "Dt of a field cannot be taken at a point");
    if (e->kind == EXPR_SYMBOL && e->symbol.kind != SYMBOL_SLOT)
      expr_map_put(&image, e, sample(in, &e->symbol, point, dim));
  }
  Tensor *result = tensor_create(&in->algebra, a->shape);
  for (int n = 0; n < a->size; n++)
    result->entries[n] = expr_rewrite(in->graph, a->entries[n], &image, NULL, NULL);
  return value_of_tensor(in, result);
}

/* at(x, y), at((x, y)), or several points for a list of values. */
static Value run_at(Interpreter *in, const Call *call) {
  const Value all = value_at(value_object(VALUE_TUPLE, &call->rest), call->span);
  if (!call->rest.count) fail_at(in, call->span, "at needs a point");
  const Tensor *points = as_uniform(in, call->rest.count == 1 ? call->rest.items[0] : all);
  const Tensor *a = as_tensor(in, call->self);
  const int dim = mesh_dimension(in), rank = points->shape.rank;
  if (rank < 2 && points->size == dim) return value_at_point(in, a, points->entries);
  if (rank > 2 || (rank == 2 ? points->shape.extents[1] != dim : dim != 1))
    fail_at(in, call->span, "a point of this mesh has shape (%d,), but this has shape %s", dim,
            shape_text(&in->algebra, points->shape));
  const Value values = list_create(in, VALUE_LIST);
  for (int first = 0; first < points->size; first += dim)
    list_push(in, values.list, value_at_point(in, a, points->entries + first));
  return values;
}

const Builtin measurement_names[] = {
    {"assemble", "form", .run = run_assemble},
    {"norm", "v norm_type= mesh=", .run = run_norm},
    {"errornorm", "u uh norm_type= degree_rise= mesh=", .run = run_errornorm},
    {"at", "* tolerance=", run_at, .receivers = KINDS_OF_EXPRESSION},
    {0},
};
