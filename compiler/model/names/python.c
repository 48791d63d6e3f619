/* Python's own functions. Those that give iterators there give lists here. */
#include "model/builtin.h"
#include "model/call.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/operators.h"
#include "model/record.h"

#include <math.h>
#include <stdlib.h>

/* ---- Sequences ---- */

static Value run_len(Interpreter *in, const Call *call) {
  return value_integer(value_length(in, call->args[0]));
}

static Value run_range(Interpreter *in, const Call *call) {
  const bool has_start = is_given(call->args[1]);
  const double start = has_start ? as_integer(in, call->args[0]) : 0;
  const double stop = as_integer(in, call->args[has_start]);
  const double step = is_given(call->args[2]) ? as_integer(in, call->args[2]) : 1;
  if (step == 0) fail_at(in, call->args[2].span, "a range's step cannot be zero");
  const double count = fmax(ceil((stop - start) / step), 0);
  if (count > LIMIT_ITEMS)
    fail_at(in, call->span, "this range has more items than the limit of %d", LIMIT_ITEMS);
  const Value range = list_create(in, VALUE_LIST);
  for (int n = 0; n < (int)count; n++) list_push(in, range.list, value_integer(start + n * step));
  return range;
}

static Value run_sequence(Interpreter *in, const Call *call) {
  const Value sequence = list_create(in, (ValueKind)call->builtin->variant);
  if (is_given(call->args[0])) list_extend(in, sequence.list, value_items(in, call->args[0]));
  return sequence;
}

static Value run_reversed(Interpreter *in, const Call *call) {
  const List items = value_items(in, call->args[0]);
  const Value reversed = list_create(in, VALUE_LIST);
  for (int n = items.count - 1; n >= 0; n--) list_push(in, reversed.list, items.items[n]);
  return reversed;
}

static Value run_zip(Interpreter *in, const Call *call) {
  List *columns = ARENA_NEW(in->arena, List, call->rest.count);
  int count = 0;
  for (int c = 0; c < call->rest.count; c++) {
    columns[c] = value_items(in, call->rest.items[c]);
    if (c == 0 || columns[c].count < count) count = columns[c].count;
  }
  const Value rows = list_create(in, VALUE_LIST);
  for (int n = 0; n < count; n++) {
    const Value row = list_create(in, VALUE_TUPLE);
    for (int c = 0; c < call->rest.count; c++) list_push(in, row.list, columns[c].items[n]);
    list_push(in, rows.list, row);
  }
  return rows;
}

static Value run_enumerate(Interpreter *in, const Call *call) {
  const List items = value_items(in, call->args[0]);
  const double start = is_given(call->args[1]) ? as_integer(in, call->args[1]) : 0;
  const Value pairs = list_create(in, VALUE_LIST);
  for (int n = 0; n < items.count; n++) {
    const Value pair = list_create(in, VALUE_TUPLE);
    list_extend(in, pair.list, (List){2, (Value[]){value_integer(start + n), items.items[n]}});
    list_push(in, pairs.list, pair);
  }
  return pairs;
}

static Value run_map(Interpreter *in, const Call *call) {
  const List rows = *run_zip(in, call).list;
  const Value images = list_create(in, VALUE_LIST);
  for (int n = 0; n < rows.count; n++)
    list_push(in, images.list, call_with(in, call->args[0], *rows.items[n].list));
  return images;
}

/* ---- Reductions ---- */

/* A long sum of expressions is split in halves, so that its graph stays shallow. */
static Value add_items(Interpreter *in, Value total, const Value *items, int count) {
  enum { SHORT = 64 };
  if (count > SHORT && value_is(items[0], KINDS_OF_EXPRESSION)) {
    const int half = count / 2;
    total = add_items(in, total, items, half);
    const Value second = add_items(in, items[half], items + half + 1, count - half - 1);
    return value_at(operate(in, OP_ADD, total, second), in->place);
  }
  for (int n = 0; n < count; n++) total = value_at(operate(in, OP_ADD, total, items[n]), in->place);
  return total;
}

static Value run_sum(Interpreter *in, const Call *call) {
  const List items = value_items(in, call->args[0]);
  const Value start = is_given(call->args[1]) ? call->args[1] : value_integer(0);
  return add_items(in, start, items.items, items.count);
}

static Value run_extremum(Interpreter *in, const Call *call) {
  const List items = call->rest.count == 1 ? value_items(in, call->rest.items[0]) : call->rest;
  if (!items.count) fail_at(in, call->span, "%s needs at least one item", call->builtin->name);
  const ExprKind kind = (ExprKind)call->builtin->variant;
  Value best = items.items[0];
  for (int n = 1; n < items.count; n++) {
    const Value item = items.items[n];
    spend(in, 1);
    if (value_is(best, KINDS_OF_EXPRESSION) || value_is(item, KINDS_OF_EXPRESSION)) {
      const Expr *so_far = as_scalar(in, best);
      best = value_of_scalar(in, expr_binary(in->graph, kind, so_far, as_scalar(in, item)));
    } else if (as_truth(in, compare(in, kind == EXPR_MIN ? OP_LESS : OP_GREATER, item, best))) {
      best = item;
    }
  }
  return best;
}

/* any stops at a true item, and all at a false one. */
static Value run_any_or_all(Interpreter *in, const Call *call) {
  const List items = value_items(in, call->args[0]);
  const bool decisive = call->builtin->variant;
  spend(in, items.count);
  for (int n = 0; n < items.count; n++)
    if (as_truth(in, items.items[n]) == decisive) return value_boolean(decisive);
  return value_boolean(!decisive);
}

/* ---- Single values ---- */

/* That of a Constant is its value at this point, which only the running program knows. */
static Value run_float(Interpreter *in, const Call *call) {
  const Value x = call->args[0];
  if (x.kind == VALUE_STRING) {
    char *end;
    const double number = strtod(as_string(in, x), &end);
    if (*end || !*x.text || isnan(number)) fail_at(in, x.span, "this string is not a number");
    return value_real(number);
  }
  if (!value_is(x, KINDS_OF_EXPRESSION) || as_scalar(in, x)->kind == EXPR_NUMBER)
    return value_real(as_number(in, x));
  return value_of_scalar(in, slot_symbol(in, slot_snapshot(in, x)));
}

static Value run_int(Interpreter *in, const Call *call) {
  return value_integer(trunc(as_number(in, call->args[0])));
}

/* printf rounds exactly, as scaling does not: the double 0.35 is below the tie, but 3.5 is one. */
static double round_to(Arena *arena, double x, int places) {
  enum { MOST_PLACES = 340, FEWEST_PLACES = -308 };
  if (places > MOST_PLACES) return x;
  if (places >= 0) return strtod(arena_printf(arena, "%.*f", places, x), NULL);
  const double unit = pow(10, -fmax(places, FEWEST_PLACES));
  return nearbyint(x / unit) * unit;
}

static Value run_round(Interpreter *in, const Call *call) {
  const double x = as_number(in, call->args[0]);
  if (!is_given(call->args[1])) return value_integer(nearbyint(x));
  const double rounded = round_to(in->arena, x, as_integer(in, call->args[1]));
  return call->args[0].kind == VALUE_INTEGER ? value_integer(rounded) : value_real(rounded);
}

static Value run_abs(Interpreter *in, const Call *call) {
  const Value x = call->args[0];
  if (value_is(x, KINDS_OF_NUMBER))
    return x.kind == VALUE_REAL ? value_real(fabs(x.number)) : value_integer(fabs(x.number));
  const Indexed *a = as_indexed(in, x);
  Indexed *result = indexed_like(&in->algebra, a);
  for (int n = 0; n < a->num_slices; n++)
    result->slices[n] = tensor_map(&in->algebra, EXPR_ABS, a->slices[n]);
  return value_of_indexed(result);
}

static Value run_pow(Interpreter *in, const Call *call) {
  return operate(in, OP_POWER, call->args[0], call->args[1]);
}

static Value run_bool(Interpreter *in, const Call *call) {
  return value_boolean(as_truth(in, call->args[0]));
}

static Value run_str(Interpreter *in, const Call *call) {
  return value_string(value_text(in, call->args[0]));
}

static Value run_print(Interpreter *in, const Call *call) {
  if (!in->has_printed)
    source_warning(
        in->source, call->span,
        "print is skipped; stepper.monitor(name=expression) reports a number at each step");
  in->has_printed = true;
  return value_none();
}

static Value get_name(Interpreter *in, const Call *call) {
  (void)call;
  return string_create(in, "__main__");
}

const Builtin python_names[] = {
    {"len", "object", .run = run_len},
    {"range", "start stop= step=", .run = run_range},
    {"list", "items=", run_sequence, .variant = VALUE_LIST},
    {"tuple", "items=", run_sequence, .variant = VALUE_TUPLE},
    {"reversed", "items", .run = run_reversed},
    {"zip", "*", .run = run_zip},
    {"enumerate", "iterable start=", .run = run_enumerate},
    {"map", "function *", .run = run_map},
    {"sum", "items start=", .run = run_sum},
    {"min", "*", run_extremum, .variant = EXPR_MIN},
    {"max", "*", run_extremum, .variant = EXPR_MAX},
    {"any", "items", run_any_or_all, .variant = true},
    {"all", "items", run_any_or_all, .variant = false},
    {"float", "x", .run = run_float},
    {"int", "x", .run = run_int},
    {"round", "number ndigits=", .run = run_round},
    {"abs", "x", .run = run_abs},
    {"pow", "base exp", .run = run_pow},
    {"bool", "x", .run = run_bool},
    {"str", "object", .run = run_str},
    {"print", "", run_print, .timing = TIMING_NEVER},
    {"__name__", .run = get_name},
    {0},
};
