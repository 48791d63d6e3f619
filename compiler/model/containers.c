#include "model/containers.h"

#include "base/text.h"
#include "model/builtin.h"
#include "model/convert.h"
#include "model/operators.h"
#include "model/spaces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void check_length(Interpreter *in, size_t length) {
  if (length > LIMIT_ITEMS)
    fail_at(in, in->place, "this has more items than the limit of %d", LIMIT_ITEMS);
}

/* ---- Lists ---- */

Value list_create(Interpreter *in, ValueKind kind) {
  return (Value){.kind = kind, .span = in->place, .list = ARENA_NEW(in->arena, List, 1)};
}

void list_push(Interpreter *in, List *list, Value item) {
  spend(in, 1);
  check_length(in, (size_t)list->count + 1);
  ARENA_PUSH(in->arena, list->items, list->count, item.span.end ? item : value_at(item, in->place));
}

void list_extend(Interpreter *in, List *list, List items) {
  for (int n = 0; n < items.count; n++) list_push(in, list, items.items[n]);
}

List value_items(Interpreter *in, Value value) {
  if (value_is(value, KINDS_OF_SEQUENCE)) return *value.list;
  List items = {0};
  if (value.kind == VALUE_DICT) {
    for (int n = 0; n < value.dict->count; n++)
      list_push(in, &items, dict_entry(value.dict, n)->key);
    return items;
  }
  const int count = value_length(in, value);
  for (int n = 0; n < count; n++) {
    const Value item = value_subscript(in, value, value_integer(n));
    list_push(in, &items, value_at(item, value.span));
  }
  return items;
}

const List *value_live_items(Interpreter *in, Value value) {
  if (value_is(value, KINDS_OF_SEQUENCE)) return value.list;
  List *items = ARENA_NEW(in->arena, List, 1);
  *items = value_items(in, value);
  return items;
}

/* ---- Dicts ---- */

/* A text that two keys share just if they are equal. */
static void spell_key(Interpreter *in, Text *text, Value key) {
  descend(in);
  if (value_is(key, KINDS_OF_NUMBER)) {
    text_printf(text, "%a,", key.number + 0.0);
  } else if (key.kind == VALUE_STRING) {
    text_printf(text, "%zu'%s", strlen(key.text), key.text);
  } else if (key.kind == VALUE_TUPLE) {
    text_printf(text, "%d(", key.list->count);
    for (int n = 0; n < key.list->count; n++) spell_key(in, text, key.list->items[n]);
  } else if (value_is(key, KIND(LIST) | KIND(DICT))) {
    fail_at(in, key.span, "%s cannot be a key", describe(in, key));
  } else {
    text_printf(text, "%d@%p,", key.kind, key.object);
  }
  ascend(in);
}

static const char *key_text(Interpreter *in, Value key) {
  Text text = {.arena = in->arena};
  spell_key(in, &text, key);
  return text_string(&text);
}

Value dict_create(Interpreter *in) {
  Table *dict = ARENA_NEW(in->arena, Table, 1);
  dict->arena = in->arena;
  return (Value){.kind = VALUE_DICT, .span = in->place, .dict = dict};
}

void dict_put(Interpreter *in, Table *dict, Value key, Value value) {
  check_length(in, (size_t)dict->count + 1);
  DictEntry *entry = ARENA_NEW(in->arena, DictEntry, 1);
  *entry = (DictEntry){key, value};
  table_put(dict, key_text(in, key), entry);
}

const Value *dict_get(Interpreter *in, const Table *dict, Value key) {
  const DictEntry *entry = table_get(dict, key_text(in, key));
  return entry ? &entry->value : NULL;
}

void dict_merge(Interpreter *in, Table *dict, Value other) {
  expect(in, other, KIND(DICT), "a dict");
  for (int n = 0; n < other.dict->count; n++)
    dict_put(in, dict, dict_entry(other.dict, n)->key, dict_entry(other.dict, n)->value);
}

/* ---- Equality ---- */

static bool contents_equal(Interpreter *in, Value a, Value b) {
  if (a.kind != VALUE_DICT) {
    bool equal = a.list->count == b.list->count;
    for (int n = 0; equal && n < a.list->count; n++)
      equal = value_equal(in, a.list->items[n], b.list->items[n]);
    return equal;
  }
  bool equal = a.dict->count == b.dict->count;
  for (int n = 0; equal && n < a.dict->count; n++) {
    const Value *other = dict_get(in, b.dict, dict_entry(a.dict, n)->key);
    equal = other && value_equal(in, dict_entry(a.dict, n)->value, *other);
  }
  return equal;
}

bool value_equal(Interpreter *in, Value a, Value b) {
  spend(in, 1);
  if (value_is(a, KINDS_OF_NUMBER) && value_is(b, KINDS_OF_NUMBER)) return a.number == b.number;
  if (a.kind != b.kind) return false;
  if (a.kind == VALUE_STRING) {
    spend(in, (long)strlen(a.text));
    return strcmp(a.text, b.text) == 0;
  }
  if (a.kind == VALUE_BUILTIN) return a.builtin->builtin == b.builtin->builtin;
  if (a.kind == VALUE_SPACE)
    return space_equal(subspace_alone(in, a.space), subspace_alone(in, b.space));
  if (!value_is(a, KINDS_OF_SEQUENCE | KIND(DICT))) return a.object == b.object;
  descend(in);
  const bool equal = contents_equal(in, a, b);
  ascend(in);
  return equal;
}

/* ---- Text ---- */

Value string_create(Interpreter *in, const char *text) {
  const size_t length = strlen(text);
  check_length(in, length);
  spend(in, (long)length);
  return value_string(text);
}

/* The fewest digits that read back as x. */
static const char *real_text(Arena *arena, double x) {
  if (x == floor(x) && fabs(x) < 1e16) return arena_printf(arena, "%.1f", x);
  char text[32];
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, x);
    if (strtod(text, NULL) == x) break;
  }
  return arena_printf(arena, "%s", text);
}

const char *value_text(Interpreter *in, Value value) {
  switch (value.kind) {
  case VALUE_NONE: return "None";
  case VALUE_BOOLEAN: return value.number != 0 ? "True" : "False";
  case VALUE_INTEGER: return arena_printf(in->arena, "%.0f", value.number + 0.0);
  case VALUE_STRING: return string_create(in, value.text).text;
  case VALUE_TABLEAU: return value.tableau->name;
  default: return real_text(in->arena, as_number(in, value));
  }
}

static const char *number_text(Arena *arena, char type, int precision, double x) {
  if (type == 'e') return arena_printf(arena, "%.*e", precision, x);
  if (type == 'g') return arena_printf(arena, "%.*g", precision, x);
  return arena_printf(arena, "%.*f", type == 'd' ? 0 : precision, x);
}

/* [0][width][.precision][d|e|f|g], or s. Without a precision or a type, it is str, padded. */
const char *value_format(Interpreter *in, Value value, const char *specification) {
  enum { WIDEST = 100, USUAL_PRECISION = 6 };
  if (!*specification || strcmp(specification, "s") == 0) return value_text(in, value);
  char *rest;
  const long width = strtol(specification, &rest, 10);
  const bool is_bare = !*rest;
  const long precision = *rest == '.' ? strtol(rest + 1, &rest, 10) : USUAL_PRECISION;
  const char type = *rest ? *rest : 'g';
  if (!strchr("0123456789.defg", *specification) || width > WIDEST || precision < 0 ||
      precision > WIDEST || strlen(rest) > 1 || !strchr("defg", type))
    fail_at(in, value.span, "the format '%.20s' is not known; those such as 03d, .2f and g are",
            specification);
  const double x = type == 'd' ? as_integer(in, value) : as_number(in, value);
  const char *digits =
      is_bare ? value_text(in, value) : number_text(in->arena, type, (int)precision, x);
  char *text = arena_printf(in->arena, "%*s", (int)width, digits);
  const size_t padding = specification[0] == '0' ? strspn(text, " ") : 0;
  if (padding) memset(text, '0', padding + (text[padding] == '-'));
  if (padding && x < 0) text[0] = '-';
  return text;
}
