#include "model/convert.h"

#include "base/suggest.h"
#include "base/text.h"
#include "model/containers.h"
#include "model/spaces.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static const char *const kind_names[] = {
    [VALUE_TUPLE] = "a tuple",
    [VALUE_LIST] = "a list",
    [VALUE_DICT] = "a dict",
    [VALUE_SLICE] = "a slice",
    [VALUE_CLOSURE] = "a function that has not been called",
    [VALUE_BUILTIN] = "a function that has not been called",
    [VALUE_MODULE] = "a module",
    [VALUE_INDEX] = "an index",
    [VALUE_EXPRESSION] = "an expression",
    [VALUE_CONSTANT] = "a Constant",
    [VALUE_FUNCTION] = "a Function",
    [VALUE_MESH] = "a mesh",
    [VALUE_HIERARCHY] = "a mesh hierarchy (whose finest mesh is [-1])",
    [VALUE_MESH_CONSTANT] = "a MeshConstant",
    [VALUE_ELEMENT] = "an element",
    [VALUE_REAL_SPACE] = "the space R, which holds Constants and no unknowns",
    [VALUE_SPACE] = "a function space",
    [VALUE_MEASURE] = "a measure",
    [VALUE_FORM] = "a form",
    [VALUE_CONDITION] = "a DirichletBC",
    [VALUE_NULLSPACE] = "a null space",
    [VALUE_TABLEAU] = "a Butcher tableau",
    [VALUE_STEPPER] = "a TimeStepper",
};

const char *describe(Interpreter *in, Value value) {
  if (value_is(value, KIND(NONE) | KIND(BOOLEAN))) return value_text(in, value);
  if (value_is(value, KINDS_OF_NUMBER))
    return arena_printf(in->arena, "the number %s", value_text(in, value));
  if (value.kind == VALUE_STRING) return arena_printf(in->arena, "the string '%.60s'", value.text);
  const char *name = kind_names[value.kind];
  if (!value_is(value, KINDS_OF_EXPRESSION)) return name;
  const Shape shape = as_indexed(in, value)->slices[0]->shape;
  if (!shape.rank) return name;
  return arena_printf(in->arena, "%s of shape %s", name, shape_text(&in->algebra, shape));
}

Value expect(Interpreter *in, Value value, unsigned kinds, const char *what) {
  if (value_is(value, kinds)) return value;
  const bool wants_number = value.kind == VALUE_FORM && (kinds & KIND(REAL));
  fail_at(in, value.span, "expected %s, but this is %s%s", what, describe(in, value),
          wants_number ? "; assemble(form) gives its value" : "");
}

/* ---- Plain values ---- */

List as_list(Interpreter *in, Value value) {
  if (value_is(value, KINDS_OF_SEQUENCE)) return *value.list;
  List list = {0};
  list_push(in, &list, value);
  return list;
}

double as_number(Interpreter *in, Value value) {
  if (!value_is(value, KINDS_OF_EXPRESSION))
    return expect(in, value, KINDS_OF_NUMBER, "a number").number;
  const Expr *e = as_scalar(in, value);
  if (e->kind != EXPR_NUMBER)
    fail_at(in, value.span, "this must be a plain number, known at compile time, but it is %s%s",
            describe(in, value),
            e->symbols == 1U << SYMBOL_SLOT ? "; write it without Constant, and vary it by -D"
                                            : "");
  return e->number;
}

int as_integer(Interpreter *in, Value value) {
  const double number = as_number(in, value);
  if (number != floor(number))
    fail_at(in, value.span, "expected a whole number, but this is %.15g", number);
  if (fabs(number) >= INT_MAX)
    fail_at(in, value.span, "%.15g is beyond the limit of %d", number, INT_MAX - 1);
  return (int)number;
}

bool as_truth(Interpreter *in, Value value) {
  if (value_is(value, KINDS_OF_SEQUENCE)) return value.list->count > 0;
  if (value.kind == VALUE_DICT) return value.dict->count > 0;
  if (value.kind == VALUE_STRING) return value.text[0] != '\0';
  if (!value_is(value, KINDS_OF_NUMBER | KINDS_OF_EXPRESSION)) return is_given(value);
  if (value_is(value, KINDS_OF_EXPRESSION) && as_tensor(in, value)->entries[0]->kind != EXPR_NUMBER)
    fail_at(in, value.span,
            "whether this holds is not known at compile time; write conditional(condition, a, b), "
            "with And, Or and Not");
  return as_number(in, value) != 0;
}

const char *as_string(Interpreter *in, Value value) {
  return string_create(in, expect(in, value, KIND(STRING), "a string").text).text;
}

Shape as_shape(Interpreter *in, Value value) {
  const List extents = as_list(in, value);
  Shape shape = {0};
  for (int n = 0; n < extents.count; n++)
    shape = shape_join(&in->algebra, shape, shape_of_vector(as_integer(in, extents.items[n])));
  return shape;
}

int as_choice(Interpreter *in, Value value, const char *what, const char *const *choices) {
  if (!is_given(value)) return 0;
  Suggestion suggestion = {.typed = value.kind == VALUE_STRING ? value.text : ""};
  Text list = {.arena = in->arena};
  for (int n = 0; choices[n]; n++) {
    if (strcmp(choices[n], suggestion.typed) == 0) return n;
    suggestion_offer(&suggestion, choices[n]);
    text_printf(&list, "%s'%s'", !n ? "" : choices[n + 1] ? ", " : " or ", choices[n]);
  }
  fail_at(in, value.span, "%s must be %s, but this is %s%s", what, text_string(&list),
          describe(in, value), suggestion_text(in->arena, &suggestion));
}

/* ---- Expressions ---- */

const Indexed *as_indexed(Interpreter *in, Value value) {
  if (value_is(value, KIND(EXPRESSION) | KIND(CONSTANT))) return value.indexed;
  if (value.kind == VALUE_FUNCTION) {
    const Subfunction *f = value.function;
    return indexed_plain(&in->algebra, subspace_symbols(in, &f->space, SYMBOL_FUNCTION, f->index));
  }
  expect(in, value, KINDS_OF_NUMBER, "an expression");
  if (!isfinite(value.number)) fail_at(in, value.span, "an expression's numbers must be finite");
  return value_of_scalar(in, expr_number(in->graph, value.number)).indexed;
}

const Indexed *as_stacked(Interpreter *in, Value value) {
  if (!value_is(value, KINDS_OF_SEQUENCE)) return as_indexed(in, value);
  descend(in);
  const List list = *value.list;
  const Indexed **items = ARENA_NEW(in->arena, const Indexed *, list.count);
  for (int n = 0; n < list.count; n++) items[n] = as_stacked(in, list.items[n]);
  ascend(in);
  return indexed_stack(&in->algebra, list.count, items);
}

const Tensor *as_tensor(Interpreter *in, Value value) {
  const Indexed *indexed = as_stacked(in, value);
  if (indexed->num_free)
    fail_at(in, value.span, "this has a free index: sum over it, or close it with as_tensor");
  return indexed->slices[0];
}

const Expr *as_scalar(Interpreter *in, Value value) {
  const Tensor *tensor = as_tensor(in, value);
  if (tensor->shape.rank)
    fail_at(in, value.span, "expected a scalar, of shape (), but this has shape %s",
            shape_text(&in->algebra, tensor->shape));
  return tensor->entries[0];
}

const Tensor *as_uniform(Interpreter *in, Value value) {
  const Tensor *tensor = as_tensor(in, value);
  if (tensor_symbols(tensor) & ~(1U << SYMBOL_SLOT))
    fail_at(in, value.span,
            "expected a value made of numbers and Constants, but this varies over the mesh; "
            "assemble(e * dx), norm(e) and u.at(point) give numbers");
  return tensor;
}

Value value_of_indexed(const Indexed *indexed) { return value_object(VALUE_EXPRESSION, indexed); }

Value value_of_tensor(Interpreter *in, const Tensor *tensor) {
  return value_of_indexed(indexed_plain(&in->algebra, tensor));
}

Value value_of_scalar(Interpreter *in, const Expr *e) {
  return value_of_tensor(in, tensor_scalar(&in->algebra, e));
}
