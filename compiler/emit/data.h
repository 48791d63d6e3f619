/* Constant arrays and structs at file scope. Each emit function returns the name of one. */
#ifndef IRKC_EMIT_DATA_H
#define IRKC_EMIT_DATA_H

#include "emit/emitter.h"

/** Arrays. An empty or NULL one is not written, and its name is "NULL". */
const char *emit_doubles(Emitter *e, const char *stem, int count, const double *values);
const char *emit_floats(Emitter *e, const char *stem, int count, const double *values);
const char *emit_ints(Emitter *e, const char *stem, int count, const int *values);

/** The initialisers of an array's items, or of a struct's members. */
typedef struct {
  int count;
  const char **list;
} Items;

void items_add(Emitter *e, Items *items, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/** "{first, second, ...}"; and the same with each item on a line of its own. */
const char *items_braced(Emitter *e, const Items *items);
const char *items_block(Emitter *e, const Items *items);

/** An array of a type, on as few lines as will do or one item a line; and a struct. */
const char *emit_packed_array(Emitter *e, const char *type, const char *stem, const Items *items);
const char *emit_array(Emitter *e, const char *type, const char *stem, const Items *items);
const char *emit_struct(Emitter *e, const char *type, const char *stem, const Items *members);

#endif
