/* Functions of scalars, and conditions. Plain numbers give plain numbers. */
#include "model/builtin.h"
#include "model/convert.h"
#include "model/operators.h"

#include <math.h>

static Value result_of(Interpreter *in, const Call *call, const Expr *e) {
  if (e->kind != EXPR_NUMBER) return value_of_scalar(in, e);
  if (!isfinite(e->number))
    fail_at(in, call->span, "%s has no finite real value here", call->builtin->name);
  return value_real(e->number);
}

static const Expr *argument(Interpreter *in, const Call *call, int n) {
  return as_scalar(in,
                   expect(in, call->args[n], KINDS_OF_NUMBER | KINDS_OF_EXPRESSION, "a scalar"));
}

static Value run_unary(Interpreter *in, const Call *call) {
  const ExprKind kind = (ExprKind)call->builtin->variant;
  return result_of(in, call, expr_unary(in->graph, kind, argument(in, call, 0)));
}

static Value run_binary(Interpreter *in, const Call *call) {
  const Expr *a = argument(in, call, 0), *b = argument(in, call, 1);
  return result_of(in, call, expr_binary(in->graph, (ExprKind)call->builtin->variant, a, b));
}

/* The variant is the base, or 0 for e. */
static Value run_log(Interpreter *in, const Call *call) {
  const Expr *e = expr_unary(in->graph, EXPR_LN, argument(in, call, 0));
  const Expr *base = is_given(call->args[1]) ? argument(in, call, 1)
                                             : expr_number(in->graph, call->builtin->variant);
  const bool has_base = is_given(call->args[1]) || call->builtin->variant;
  if (has_base && e->kind == EXPR_NUMBER && (expr_is(base, 2) || expr_is(base, 10))) {
    const double x = as_number(in, call->args[0]);
    return result_of(in, call, expr_number(in->graph, expr_is(base, 2) ? log2(x) : log10(x)));
  }
  return result_of(in, call,
                   has_base ? expr_div(in->graph, e, expr_unary(in->graph, EXPR_LN, base)) : e);
}

static Value run_floor(Interpreter *in, const Call *call) {
  const double sign = call->builtin->variant;
  return value_integer(sign * floor(sign * as_number(in, call->args[0])));
}

static Value run_factorial(Interpreter *in, const Call *call) {
  const int n = as_integer(in, call->args[0]);
  double product = n < 0 ? NAN : 1;
  for (int k = 2; k <= n && isfinite(product); k++) product *= k;
  return value_integer(result_of(in, call, expr_number(in->graph, product)).number);
}

enum { NUMBER_PI, NUMBER_TAU, NUMBER_E, NUMBER_INFINITY };

static Value get_number(Interpreter *in, const Call *call) {
  (void)in;
  static const double numbers[] = {M_PI, 2 * M_PI, M_E, INFINITY};
  return value_real(numbers[call->builtin->variant]);
}

/* ---- Conditions ---- */

static Value run_comparison(Interpreter *in, const Call *call) {
  argument(in, call, 0);
  argument(in, call, 1);
  return compare(in, (Operator)call->builtin->variant, call->args[0], call->args[1]);
}

static Value run_not(Interpreter *in, const Call *call) {
  argument(in, call, 0);
  return compare(in, OP_EQUAL, call->args[0], value_integer(0));
}

static Value run_conditional(Interpreter *in, const Call *call) {
  Algebra *algebra = &in->algebra;
  const Expr *condition = argument(in, call, 0);
  const Tensor *yes = as_tensor(in, call->args[1]), *no = as_tensor(in, call->args[2]);
  if (!yes->shape.rank && tensor_is_zero(yes)) yes = tensor_create(algebra, no->shape);
  if (!no->shape.rank && tensor_is_zero(no)) no = tensor_create(algebra, yes->shape);
  return value_of_tensor(in, tensor_select(algebra, condition, yes, no));
}

const Builtin scalar_names[] = {
    {"pi", .run = get_number, .variant = NUMBER_PI},
    {"tau", NULL, get_number, KIND(MODULE), .variant = NUMBER_TAU},
    {"e", NULL, get_number, KIND(MODULE), .variant = NUMBER_E},
    {"inf", NULL, get_number, KIND(MODULE), .variant = NUMBER_INFINITY},
    {"sqrt", "f", run_unary, .variant = EXPR_SQRT},
    {"exp", "f", run_unary, .variant = EXPR_EXP},
    {"ln", "f", run_unary, .variant = EXPR_LN},
    {"log", "x base=", .run = run_log},
    {"log2", "x", run_log, .variant = 2},
    {"log10", "x", run_log, .variant = 10},
    {"sin", "f", run_unary, .variant = EXPR_SIN},
    {"cos", "f", run_unary, .variant = EXPR_COS},
    {"tan", "f", run_unary, .variant = EXPR_TAN},
    {"asin", "f", run_unary, .variant = EXPR_ASIN},
    {"acos", "f", run_unary, .variant = EXPR_ACOS},
    {"atan", "f", run_unary, .variant = EXPR_ATAN},
    {"sinh", "f", run_unary, .variant = EXPR_SINH},
    {"cosh", "f", run_unary, .variant = EXPR_COSH},
    {"tanh", "f", run_unary, .variant = EXPR_TANH},
    {"asinh", "f", run_unary, .variant = EXPR_ASINH},
    {"acosh", "f", run_unary, .variant = EXPR_ACOSH},
    {"atanh", "f", run_unary, .variant = EXPR_ATANH},
    {"erf", "f", run_unary, .variant = EXPR_ERF},
    {"fabs", "x", run_unary, .variant = EXPR_ABS},
    {"sign", "x", run_unary, .variant = EXPR_SIGN},
    {"floor", "x", run_floor, .variant = 1},
    {"ceil", "x", run_floor, .variant = -1},
    {"factorial", "n", .run = run_factorial},
    {"atan2", "f1 f2", run_binary, .variant = EXPR_ATAN2},
    {"atan_2", "f1 f2", run_binary, .variant = EXPR_ATAN2},
    {"min_value", "x y", run_binary, .variant = EXPR_MIN},
    {"max_value", "x y", run_binary, .variant = EXPR_MAX},
    {"Min", "x y", run_binary, .variant = EXPR_MIN},
    {"Max", "x y", run_binary, .variant = EXPR_MAX},
    {"And", "left right", run_binary, .variant = EXPR_MIN},
    {"Or", "left right", run_binary, .variant = EXPR_MAX},
    {"Not", "condition", .run = run_not},
    {"lt", "left right", run_comparison, .variant = OP_LESS},
    {"le", "left right", run_comparison, .variant = OP_LESS_EQUAL},
    {"gt", "left right", run_comparison, .variant = OP_GREATER},
    {"ge", "left right", run_comparison, .variant = OP_GREATER_EQUAL},
    {"eq", "left right", run_comparison, .variant = OP_EQUAL},
    {"ne", "left right", run_comparison, .variant = OP_NOT_EQUAL},
    {"conditional", "condition true_value false_value", .run = run_conditional},
    {0},
};
