/* The file-scope definitions of the emitted source. None is written if an equal one is there
 * already. All are static, and named by a stem and a number. */
#ifndef IRKC_EMIT_EMITTER_H
#define IRKC_EMIT_EMITTER_H

#include "emit/writer.h"
#include "kernel/pullback.h"

enum { EMITTER_BUCKETS = 4096 };

typedef struct Definition {
  const char *kind; /* its C type */
  const void *key;  /* the bytes that tell it from others of its kind */
  size_t size;
  const char *name;
  struct Definition *next;
} Definition;

typedef struct {
  const Model *model;
  Arena *arena;
  Pullback *pullback;
  Writer out;
  long largest_frame; /* the most vectors that a kernel keeps on its stack */
  bool too_large;     /* reported: the output is not to be used */
  Definition *definitions[EMITTER_BUCKETS];
  struct Stem *stems;
} Emitter;

Emitter *emitter_create(const Model *model);

/** Reports, once, that the part of the model at `span` is past a limit. */
void emitter_refuse(Emitter *e, Span span, const char *reason);

/** Sets *name, and returns whether the definition is new and has yet to be written. */
bool emitter_claim(Emitter *e, Definition wanted, const char *stem, const char **name);

/** The name of `static result name(parameters) { body }` after a comment, which may be NULL.
 * Parameters that the body does not use are marked so. */
const char *emit_function(Emitter *e, const char *stem, const char *comment, const char *result,
                          const char *parameters, const Writer *body);

#endif
