/* Items of any kind of value: lengths, subscripts and slices. */
#include "base/suggest.h"
#include "common/decode.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/operators.h"
#include "model/record.h"
#include "model/spaces.h"

#include <string.h>

typedef struct {
  int first, step, count;
} Range;

int as_position(Interpreter *in, Value key, int count) {
  const int position = as_integer(in, key);
  if (position < -count || position >= count)
    fail_at(in, key.span, "the index %d is out of range, as there %s %d", position,
            count == 1 ? "is only" : "are", count);
  return position < 0 ? position + count : position;
}

static int as_bound(Interpreter *in, Value bound, int length, int step, int otherwise) {
  if (!is_given(bound)) return otherwise;
  int position = as_integer(in, bound);
  if (position < 0) position += length;
  const int low = step > 0 ? 0 : -1, high = low + length;
  return position < low ? low : position > high ? high : position;
}

static Range as_range(Interpreter *in, Value slice, int length) {
  const Value *parts = slice.list->items;
  const int step = is_given(parts[2]) ? as_integer(in, parts[2]) : 1;
  if (!step) fail_at(in, parts[2].span, "a slice's step cannot be zero");
  const int first = as_bound(in, parts[0], length, step, step > 0 ? 0 : length - 1);
  const int stop = as_bound(in, parts[1], length, step, step > 0 ? length : -1);
  const int direction = step > 0 ? 1 : -1, distance = (stop - first) * direction;
  return (Range){first, step, distance > 0 ? (distance - 1) / (step * direction) + 1 : 0};
}

/* ---- By kind ---- */

static Value subscript_list(Interpreter *in, Value object, Value key) {
  const List list = *object.list;
  if (key.kind != VALUE_SLICE) return list.items[as_position(in, key, list.count)];
  const Range range = as_range(in, key, list.count);
  const Value part = list_create(in, object.kind);
  for (int n = 0; n < range.count; n++)
    list_push(in, part.list, list.items[range.first + n * range.step]);
  return part;
}

static Value characters_of(Interpreter *in, const char *text) {
  const Value characters = list_create(in, VALUE_LIST);
  for (size_t left = strlen(text); left;) {
    unsigned code;
    const int valid = irk_utf8_next(text, left, &code), length = valid ? valid : 1;
    list_push(in, characters.list, value_string(arena_printf(in->arena, "%.*s", length, text)));
    text += length;
    left -= (size_t)length;
  }
  return characters;
}

static Value subscript_string(Interpreter *in, Value object, Value key) {
  const Value part = subscript_list(in, characters_of(in, object.text), key);
  if (part.kind == VALUE_STRING) return part;
  Value joined = value_string("");
  for (int n = 0; n < part.list->count; n++)
    joined = operate(in, OP_ADD, joined, part.list->items[n]);
  return joined;
}

static Value subscript_dict(Interpreter *in, const Table *dict, Value key) {
  const Value *value = dict_get(in, dict, key);
  if (value) return *value;
  Suggestion suggestion = {.typed = key.kind == VALUE_STRING ? key.text : ""};
  for (int n = 0; n < dict->count; n++)
    if (dict_entry(dict, n)->key.kind == VALUE_STRING)
      suggestion_offer(&suggestion, dict_entry(dict, n)->key.text);
  fail_at(in, key.span, "%s is no key of this dict%s", describe(in, key),
          suggestion_text(in->arena, &suggestion));
}

static const Indexed *subscript_axis(Interpreter *in, const Indexed *a, int axis, Value key) {
  Algebra *algebra = &in->algebra;
  if (key.kind == VALUE_INDEX) return indexed_open(algebra, a, axis, (int)key.number);
  const int extent = a->slices[0]->shape.extents[axis];
  const bool keeps_axis = key.kind == VALUE_SLICE;
  const Range range =
      keeps_axis ? as_range(in, key, extent) : (Range){as_position(in, key, extent), 1, 1};
  Indexed *part = indexed_like(algebra, a);
  for (int n = 0; n < a->num_slices; n++)
    part->slices[n] =
        keeps_axis ? tensor_slice(algebra, a->slices[n], axis, range.first, range.step, range.count)
                   : tensor_pick(algebra, a->slices[n], axis, range.first);
  return part;
}

static Value subscript_expression(Interpreter *in, Value object, Value key) {
  const List keys = key.kind == VALUE_TUPLE ? *key.list : (List){1, &key};
  const Indexed *a = as_indexed(in, object);
  const Shape shape = a->slices[0]->shape;
  if (keys.count > shape.rank)
    fail_at(in, in->place, "shape %s has too few axes for %d %s", shape_text(&in->algebra, shape),
            keys.count, keys.count == 1 ? "index" : "indices");
  for (int axis = keys.count - 1; axis >= 0; axis--)
    a = subscript_axis(in, a, axis, keys.items[axis]);
  return value_of_indexed(a);
}

static Value subscript_hierarchy(Interpreter *in, const Mesh *finest, Value key) {
  Mesh *mesh = ARENA_NEW(in->arena, Mesh, 1);
  *mesh = *finest;
  const int count = finest->num_levels;
  mesh->spec.level = count ? as_position(in, key, count) - count : as_integer(in, key);
  return value_object(VALUE_MESH, as_mesh(in, value_object(VALUE_MESH, mesh)));
}

/* ---- Any kind ---- */

int value_length(Interpreter *in, Value value) {
  if (value_is(value, KINDS_OF_SEQUENCE)) return value.list->count;
  if (value.kind == VALUE_DICT) return value.dict->count;
  if (value.kind == VALUE_STRING) return characters_of(in, value.text).list->count;
  if (value.kind == VALUE_SPACE) return subspace_alone(in, value.space).num_fields;
  if (value.kind == VALUE_HIERARCHY) {
    if (value.mesh->num_levels) return value.mesh->num_levels;
    fail_at(in, value.span, "a Constant sets this hierarchy's length; its finest mesh is [-1]");
  }
  if (value_is(value, KINDS_OF_EXPRESSION)) {
    const Shape shape = as_indexed(in, value)->slices[0]->shape;
    if (shape.rank) return shape.extents[0];
    fail_at(in, value.span, "this is a scalar, of shape (), and has no components");
  }
  fail_at(in, value.span, "%s has no items", describe(in, value));
}

Value value_subscript(Interpreter *in, Value object, Value key) {
  if (value_is(object, KINDS_OF_SEQUENCE)) return subscript_list(in, object, key);
  if (value_is(object, KINDS_OF_EXPRESSION)) return subscript_expression(in, object, key);
  switch (object.kind) {
  case VALUE_STRING: return subscript_string(in, object, key);
  case VALUE_DICT: return subscript_dict(in, object.dict, key);
  case VALUE_HIERARCHY: return subscript_hierarchy(in, object.mesh, key);
  case VALUE_SPACE:
    return value_of_subspace(
        in, subspace_field(object.space, as_position(in, key, value_length(in, object))));
  default: fail_at(in, object.span, "%s has no items", describe(in, object));
  }
}

void value_set_item(Interpreter *in, Value object, Value key, Value item) {
  if (object.kind == VALUE_DICT)
    dict_put(in, object.dict, key, item);
  else if (object.kind == VALUE_LIST)
    object.list->items[as_position(in, key, object.list->count)] = item;
  else
    fail_at(in, object.span, "the items of %s cannot be changed", describe(in, object));
}
