#include "model/operators.h"

#include "base/text.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/functions.h"
#include "model/spaces.h"
#include "symbolic/algebra.h"

#include <math.h>
#include <string.h>

enum { KINDS_OF_OPERAND = KINDS_OF_NUMBER | KINDS_OF_EXPRESSION };

static _Noreturn void refuse(Interpreter *in, Operator op, Value a, Value b) {
  const char *advice = "";
  if (value_is(a, KIND(FORM)) != value_is(b, KIND(FORM)) && op <= OP_SUBTRACT)
    advice = "; each term needs a measure, such as * dx";
  else if (value_is(a, KINDS_OF_SEQUENCE) != value_is(b, KINDS_OF_SEQUENCE))
    advice = "; as_vector([...]) makes a vector of a list";
  else if (a.kind == VALUE_FORM && op == OP_EQUAL)
    advice = "; TimeStepper takes the one form F = a - L";
  fail_at(in, in->place, "cannot apply %s to %s and %s%s", operator_text(op), describe(in, a),
          describe(in, b), advice);
}

static bool is_plain_zero(Value value) {
  return value_is(value, KINDS_OF_NUMBER) && value.number == 0;
}

/* ---- Numbers ---- */

static double arithmetic(Operator op, double a, double b) {
  const double rest = op == OP_MODULO || op == OP_FLOOR_DIVIDE ? fmod(a, b) : 0;
  const double modulus = rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  switch (op) {
  case OP_ADD: return a + b;
  case OP_SUBTRACT: return a - b;
  case OP_MULTIPLY: return a * b;
  case OP_DIVIDE: return a / b;
  case OP_FLOOR_DIVIDE: return round((a - modulus) / b);
  case OP_MODULO: return modulus;
  default: return pow(a, b);
  }
}

static Value operate_on_numbers(Interpreter *in, Operator op, Value a, Value b) {
  const bool divides = op == OP_DIVIDE || op == OP_FLOOR_DIVIDE || op == OP_MODULO;
  const bool inverts = op == OP_POWER && b.number < 0;
  if ((divides && b.number == 0) || (inverts && a.number == 0))
    fail_at(in, in->place, "division by zero");
  const double result = arithmetic(op, a.number, b.number);
  if (isnan(result)) fail_at(in, in->place, "the result is not a real number");
  if (isinf(result) && isfinite(a.number) && isfinite(b.number))
    fail_at(in, in->place, "the result is too large for double precision");
  const bool is_real = a.kind == VALUE_REAL || b.kind == VALUE_REAL || op == OP_DIVIDE || inverts;
  return is_real ? value_real(result) : value_integer(result);
}

/* ---- Expressions ---- */

static Value operate_on_expressions(Interpreter *in, Operator op, Value a, Value b) {
  Algebra *algebra = &in->algebra;
  /* A plain zero has any shape, so that sums may start from it. */
  if (op <= OP_SUBTRACT && is_plain_zero(b)) return value_of_indexed(as_indexed(in, a));
  if (op <= OP_SUBTRACT && is_plain_zero(a)) return operate_unary(in, op, b);
  const Indexed *x = as_indexed(in, a), *y = as_indexed(in, b);
  if (op >= OP_DIVIDE) as_tensor(in, b);
  switch (op) {
  case OP_ADD: return value_of_indexed(indexed_zip(algebra, tensor_add, x, y));
  case OP_SUBTRACT: return value_of_indexed(indexed_zip(algebra, tensor_subtract, x, y));
  case OP_MULTIPLY: return value_of_indexed(indexed_product(algebra, tensor_multiply, x, y));
  case OP_DIVIDE: return value_of_indexed(indexed_product(algebra, tensor_divide, x, y));
  case OP_POWER: return value_of_tensor(in, tensor_power(algebra, as_tensor(in, a), y->slices[0]));
  default:
    fail_at(in, in->place, "%s works on plain numbers, not on Constants or expressions",
            operator_text(op));
  }
}

/* ---- Forms and measures ---- */

static Value operate_on_forms(Interpreter *in, Operator op, Value a, Value b) {
  if (op == OP_ADD && a.kind == b.kind) return value_object(a.kind, sum_add(in, a.sum, b.sum));
  if (op == OP_SUBTRACT && a.kind == VALUE_FORM && b.kind == VALUE_FORM)
    return operate_on_forms(in, OP_ADD, a, operate_unary(in, op, b));
  if (op <= OP_SUBTRACT && is_plain_zero(b)) return a;
  if (op <= OP_SUBTRACT && is_plain_zero(a)) return operate_unary(in, op, b);
  if (op == OP_MULTIPLY && b.kind == VALUE_MEASURE && value_is(a, KINDS_OF_OPERAND))
    return value_object(VALUE_FORM, sum_integrate(in, a, b.sum));
  if (op == OP_MULTIPLY && b.kind == VALUE_FORM && value_is(a, KINDS_OF_OPERAND))
    return value_object(VALUE_FORM, sum_scale(in, a, b.sum));
  if (op == OP_MULTIPLY && a.kind == VALUE_FORM && value_is(b, KINDS_OF_OPERAND))
    return operate_on_forms(in, op, b, a);
  if (op == OP_DIVIDE && a.kind == VALUE_FORM && value_is(b, KINDS_OF_OPERAND))
    return operate_on_forms(in, OP_MULTIPLY, value_at(operate(in, op, value_real(1), b), b.span),
                            a);
  if (op == OP_MULTIPLY && a.kind == VALUE_MEASURE)
    fail_at(in, in->place, "a measure stands after its integrand, as in u * v * dx");
  refuse(in, op, a, b);
}

/* ---- Lists and strings ---- */

static Value repeat(Interpreter *in, Value items, int times) {
  if (items.kind == VALUE_STRING) {
    Text text = {.arena = in->arena};
    for (int n = 0; n < times && *items.text && text.length <= LIMIT_ITEMS; n++)
      text_printf(&text, "%s", items.text);
    return string_create(in, text_string(&text));
  }
  const Value result = list_create(in, items.kind);
  for (int n = 0; n < times && items.list->count; n++) list_extend(in, result.list, *items.list);
  return result;
}

static Value format_by_percent(Interpreter *in, const char *format, Value values) {
  const List list = values.kind == VALUE_TUPLE ? *values.list : (List){1, &values};
  Text text = {.arena = in->arena};
  int used = 0;
  for (const char *c = format; *c; c++) {
    if (*c != '%' || *++c == '%') {
      text_add(&text, c, 1);
      continue;
    }
    const int length = (int)strspn(c, "0123456789.");
    if (!c[length] || used == list.count) fail_at(in, in->place, "the format needs more values");
    const char *specification = arena_printf(in->arena, "%.*s", length + 1, c);
    text_printf(&text, "%s", value_format(in, list.items[used++], specification));
    c += length;
  }
  if (used < list.count) fail_at(in, in->place, "the format has too many values");
  return string_create(in, text_string(&text));
}

static Value operate_on_sequences(Interpreter *in, Operator op, Value a, Value b) {
  if (op == OP_MULTIPLY && b.kind == VALUE_INTEGER) return repeat(in, a, as_integer(in, b));
  if (op == OP_MODULO && a.kind == VALUE_STRING) return format_by_percent(in, a.text, b);
  if (op != OP_ADD || a.kind != b.kind) refuse(in, op, a, b);
  if (a.kind == VALUE_STRING)
    return string_create(in, arena_printf(in->arena, "%s%s", a.text, b.text));
  const Value joined = repeat(in, a, 1);
  list_extend(in, joined.list, *b.list);
  return joined;
}

/* ---- Any kind ---- */

Value operate(Interpreter *in, Operator op, Value a, Value b) {
  const unsigned forms = KIND(FORM) | KIND(MEASURE), sequences = KINDS_OF_SEQUENCE | KIND(STRING);
  if (value_is(a, KINDS_OF_NUMBER) && value_is(b, KINDS_OF_NUMBER))
    return operate_on_numbers(in, op, a, b);
  if (value_is(a, KINDS_OF_OPERAND) && value_is(b, KINDS_OF_OPERAND))
    return operate_on_expressions(in, op, a, b);
  if (value_is(a, forms) || value_is(b, forms)) return operate_on_forms(in, op, a, b);
  if (value_is(a, sequences)) return operate_on_sequences(in, op, a, b);
  if (op == OP_MULTIPLY && a.kind == VALUE_INTEGER && value_is(b, sequences))
    return operate_on_sequences(in, op, b, a);
  if (op == OP_MULTIPLY && a.kind == VALUE_SPACE && b.kind == VALUE_SPACE)
    return space_product(in, (List){2, (Value[]){a, b}});
  refuse(in, op, a, b);
}

Value operate_unary(Interpreter *in, Operator op, Value a) {
  if (op == OP_NOT) return value_boolean(!as_truth(in, a));
  expect(in, a, KINDS_OF_OPERAND | KIND(FORM), "a number, an expression or a form");
  return operate(in, OP_MULTIPLY, value_integer(op == OP_ADD ? 1 : -1), a);
}

/* As in Firedrake, only by numbers, Constants and Functions: anything else was surely meant to
 * build an expression. */
static void update_function(Interpreter *in, Operator op, Value function, Value change) {
  const unsigned allowed = 1U << SYMBOL_SLOT | (op <= OP_SUBTRACT ? 1U << SYMBOL_FUNCTION : 0);
  const Value result = value_at(operate(in, op, function, change), in->place);
  if (result.kind != VALUE_EXPRESSION || tensor_symbols(as_tensor(in, change)) & ~allowed)
    fail_at(in, in->place,
            "%s= would change this Function's values; for an expression write a = a %s b",
            operator_text(op), operator_text(op));
  function_set(in, IRK_INTERPOLATE, function.function, result);
}

Value operate_in_place(Interpreter *in, Operator op, Value a, Value b) {
  if (a.kind == VALUE_LIST && op == OP_ADD)
    list_extend(in, a.list, value_items(in, b));
  else if (a.kind == VALUE_LIST && op == OP_MULTIPLY && b.kind == VALUE_INTEGER)
    *a.list = *operate(in, op, a, b).list;
  else if (a.kind == VALUE_FUNCTION && op <= OP_DIVIDE)
    update_function(in, op, a, b);
  else
    return operate(in, op, a, b);
  return a;
}

/* ---- Comparisons ---- */

static bool contains(Interpreter *in, Value container, Value item) {
  if (container.kind == VALUE_DICT) return dict_get(in, container.dict, item) != NULL;
  if (container.kind == VALUE_STRING)
    return strstr(as_string(in, container), as_string(in, item)) != NULL;
  const List items = value_items(in, container);
  for (int n = 0; n < items.count; n++)
    if (value_equal(in, items.items[n], item)) return true;
  return false;
}

static const Expr *compare_scalars(Graph *graph, Operator op, const Expr *a, const Expr *b) {
  switch (op) {
  case OP_LESS: return expr_binary(graph, EXPR_LESS, a, b);
  case OP_LESS_EQUAL: return expr_binary(graph, EXPR_LESS_EQUAL, a, b);
  case OP_GREATER: return expr_binary(graph, EXPR_LESS, b, a);
  case OP_GREATER_EQUAL: return expr_binary(graph, EXPR_LESS_EQUAL, b, a);
  case OP_EQUAL: return expr_binary(graph, EXPR_EQUAL, a, b);
  default: {
    const Expr *equal = expr_binary(graph, EXPR_EQUAL, a, b);
    return expr_sub(graph, expr_number(graph, 1), equal);
  }
  }
}

static bool compare_numbers(Operator op, double a, double b) {
  if (a < b) return op == OP_LESS || op == OP_LESS_EQUAL || op == OP_NOT_EQUAL;
  if (a > b) return op == OP_GREATER || op == OP_GREATER_EQUAL || op == OP_NOT_EQUAL;
  return op == OP_LESS_EQUAL || op == OP_GREATER_EQUAL || op == OP_EQUAL;
}

Value compare(Interpreter *in, Operator op, Value a, Value b) {
  if (op == OP_IN || op == OP_NOT_IN) return value_boolean(contains(in, b, a) == (op == OP_IN));
  if (op == OP_IS || op == OP_IS_NOT) {
    const bool by_value = value_is(a, KIND(STRING) | KIND(BUILTIN));
    const bool same = a.kind == b.kind && (by_value ? value_equal(in, a, b) : a.object == b.object);
    return value_boolean(same == (op == OP_IS));
  }
  if (value_is(a, KINDS_OF_NUMBER) && value_is(b, KINDS_OF_NUMBER))
    return value_boolean(compare_numbers(op, a.number, b.number));
  if (value_is(a, KINDS_OF_OPERAND) && value_is(b, KINDS_OF_OPERAND)) {
    const Expr *x = as_scalar(in, a), *y = as_scalar(in, b);
    return value_of_scalar(in, compare_scalars(in->graph, op, x, y));
  }
  if (a.kind == VALUE_STRING && b.kind == VALUE_STRING) {
    const int order = strcmp(as_string(in, a), b.text);
    return value_boolean(compare_numbers(op, order, 0));
  }
  if (op < OP_EQUAL || (a.kind == VALUE_FORM && is_given(b))) refuse(in, op, a, b);
  return value_boolean(value_equal(in, a, b) == (op == OP_EQUAL));
}
