/* Lists, tuples and dicts, and Python's equality and text of values. */
#ifndef IRKC_MODEL_CONTAINERS_H
#define IRKC_MODEL_CONTAINERS_H

#include "model/interpreter.h"

/** An empty tuple or list. */
Value list_create(Interpreter *in, ValueKind kind);
void list_push(Interpreter *in, List *list, Value item);
void list_extend(Interpreter *in, List *list, List items);

/** What `for` would run over. It may be a list's own array, so copy it before changing it. */
List value_items(Interpreter *in, Value value);

/** The same for a loop, which as in Python sees what its body appends to a list. */
const List *value_live_items(Interpreter *in, Value value);

Value dict_create(Interpreter *in);
void dict_put(Interpreter *in, Table *dict, Value key, Value value);
void dict_merge(Interpreter *in, Table *dict, Value other);

/** NULL if the key is absent. */
const Value *dict_get(Interpreter *in, const Table *dict, Value key);

static inline const DictEntry *dict_entry(const Table *dict, int n) {
  return dict->entries[n].value;
}

bool value_equal(Interpreter *in, Value a, Value b);

/** Python's str of a plain value; and its format, for the usual specifications of numbers. */
const char *value_text(Interpreter *in, Value value);
const char *value_format(Interpreter *in, Value value, const char *specification);

/** A string value, held to the limit on length. */
Value string_create(Interpreter *in, const char *text);

#endif
