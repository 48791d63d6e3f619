/* The file-scope definitions of the emitted source. Each function here writes one, unless an equal
 * one is there already, and returns its name. All are static, and named by a stem and a number. */
#ifndef IRKC_EMIT_EMITTER_H
#define IRKC_EMIT_EMITTER_H

#include "emit/writer.h"
#include "kernel/pullback.h"

enum { EMITTER_BUCKETS = 4096 };

typedef struct {
  const Model *model;
  Arena *arena;
  Pullback *pullback;
  Writer out;
  long largest_frame; /* the most vectors that a kernel keeps on its stack */
  bool too_large;     /* reported: the output is not to be used */
  struct Definition *definitions[EMITTER_BUCKETS];
  struct Stem *stems;
} Emitter;

Emitter *emitter_create(const Model *model);

/** Reports, once, that the part of the model at `span` is past a limit. */
void emitter_refuse(Emitter *e, Span span, const char *reason);

/** `static result name(parameters) { body }` after a comment, which may be NULL. Parameters that
 *  the body does not use are marked so. */
const char *emit_function(Emitter *e, const char *stem, const char *comment, const char *result,
                          const char *parameters, const Writer *body);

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
