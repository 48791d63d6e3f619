/* dict(...), and the methods of lists, dicts and strings. */
#include "base/text.h"
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/operators.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* ---- Lists ---- */

static Value run_append(Interpreter *in, const Call *call) {
  list_push(in, call->self.list, call->args[0]);
  return value_none();
}

static Value run_extend(Interpreter *in, const Call *call) {
  list_extend(in, call->self.list, value_items(in, call->args[0]));
  return value_none();
}

static Value run_index(Interpreter *in, const Call *call) {
  for (int n = 0; n < call->self.list->count; n++)
    if (value_equal(in, call->self.list->items[n], call->args[0])) return value_integer(n);
  fail_at(in, call->args[0].span, "%s is not among the items", describe(in, call->args[0]));
}

static Value run_copy_list(Interpreter *in, const Call *call) {
  return operate(in, OP_MULTIPLY, call->self, value_integer(1));
}

/* ---- Dicts ---- */

/* From a dict or a list of pairs, and then from keywords. */
static Value update(Interpreter *in, Value dict, const Call *call) {
  const Value other = call->rest.count ? call->rest.items[0] : dict_create(in);
  if (call->rest.count > 1) fail_at(in, call->span, "expected one dict or list of pairs");
  if (other.kind == VALUE_DICT) dict_merge(in, dict.dict, other);
  const List pairs = other.kind == VALUE_DICT ? (List){0} : value_items(in, other);
  for (int n = 0; n < pairs.count; n++) {
    const List pair = value_items(in, pairs.items[n]);
    if (pair.count != 2) fail_at(in, pairs.items[n].span, "expected a key and its value");
    dict_put(in, dict.dict, pair.items[0], pair.items[1]);
  }
  dict_merge(in, dict.dict, value_object(VALUE_DICT, call->keywords));
  return dict;
}

static Value run_dict(Interpreter *in, const Call *call) {
  return update(in, dict_create(in), call);
}

static Value run_update(Interpreter *in, const Call *call) {
  update(in, call->self, call);
  return value_none();
}

static Value run_copy_dict(Interpreter *in, const Call *call) {
  const Value copy = dict_create(in);
  dict_merge(in, copy.dict, call->self);
  return copy;
}

static Value run_get(Interpreter *in, const Call *call) {
  const Value *value = dict_get(in, call->self.dict, call->args[0]);
  return value ? *value : call->args[1];
}

enum { VIEW_KEYS, VIEW_VALUES, VIEW_ITEMS };

static Value run_view(Interpreter *in, const Call *call) {
  const Value view = list_create(in, VALUE_LIST);
  for (int n = 0; n < call->self.dict->count; n++) {
    const DictEntry *entry = dict_entry(call->self.dict, n);
    const int variant = call->builtin->variant;
    const Value target = variant == VIEW_ITEMS ? list_create(in, VALUE_TUPLE) : view;
    if (variant != VIEW_VALUES) list_push(in, target.list, entry->key);
    if (variant != VIEW_KEYS) list_push(in, target.list, entry->value);
    if (variant == VIEW_ITEMS) list_push(in, view.list, target);
  }
  return view;
}

/* ---- Strings ---- */

/* {}, {0} or {name}; `next` counts the fields of the first sort. */
static Value field_value(Interpreter *in, const Call *call, const char *name, int *next) {
  if (*name && !isdigit((unsigned char)*name))
    return value_subscript(in, value_object(VALUE_DICT, call->keywords), value_string(name));
  const double position = *name ? strtod(name, NULL) : (*next)++;
  return call->rest.items[as_position(in, value_real(position), call->rest.count)];
}

static Value run_format(Interpreter *in, const Call *call) {
  Text text = {.arena = in->arena};
  int next = 0;
  for (const char *c = as_string(in, call->self); *c; c++) {
    const bool is_doubled = (*c == '{' || *c == '}') && c[1] == *c;
    if (*c != '{' || is_doubled) {
      text_add(&text, c += is_doubled, 1);
      continue;
    }
    const int length = (int)strcspn(++c, "}");
    if (!c[length]) fail_at(in, call->self.span, "a '{' in this format is never closed");
    char *name = arena_printf(in->arena, "%.*s", length, c), *colon = strchr(name, ':');
    if (colon) *colon = '\0';
    const Value value = field_value(in, call, name, &next);
    text_printf(&text, "%s", value_format(in, value, colon ? colon + 1 : ""));
    c += length;
  }
  return string_create(in, text_string(&text));
}

static Value run_join(Interpreter *in, const Call *call) {
  const List items = value_items(in, call->args[0]);
  Text text = {.arena = in->arena};
  for (int n = 0; n < items.count; n++)
    text_printf(&text, "%s%s", n ? as_string(in, call->self) : "", as_string(in, items.items[n]));
  return string_create(in, text_string(&text));
}

const Builtin collection_names[] = {
    {"append", "item", run_append, .receivers = KIND(LIST)},
    {"extend", "items", run_extend, .receivers = KIND(LIST)},
    {"copy", "", run_copy_list, .receivers = KIND(LIST)},
    {"index", "item", run_index, .receivers = KINDS_OF_SEQUENCE},
    {"dict", "* **", .run = run_dict},
    {"update", "* **", run_update, .receivers = KIND(DICT)},
    {"copy", "", run_copy_dict, .receivers = KIND(DICT)},
    {"get", "key default=", run_get, .receivers = KIND(DICT)},
    {"keys", "", run_view, KIND(DICT), .variant = VIEW_KEYS},
    {"values", "", run_view, KIND(DICT), .variant = VIEW_VALUES},
    {"items", "", run_view, KIND(DICT), .variant = VIEW_ITEMS},
    {"format", "* **", run_format, .receivers = KIND(STRING)},
    {"join", "items", run_join, .receivers = KIND(STRING)},
    {0},
};
