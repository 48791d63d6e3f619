#include "emit/emitter.h"

#include <string.h>

struct Stem {
  const char *text;
  int count;
  struct Stem *next;
};

Emitter *emitter_create(const Model *model) {
  Arena *arena = graph_arena(model->graph);
  Emitter *e = ARENA_NEW(arena, Emitter, 1);
  e->model = model;
  e->arena = arena;
  e->pullback = pullback_create(model);
  e->out = writer_create(arena, 0);
  return e;
}

void emitter_refuse(Emitter *e, Span span, const char *reason) {
  if (!e->too_large) source_error(e->model->source, span, "%s", reason);
  e->too_large = true;
}

/* ---- Names ---- */

static const char *fresh_name(Emitter *e, const char *text) {
  struct Stem *stem = e->stems;
  while (stem && strcmp(stem->text, text) != 0) stem = stem->next;
  if (!stem) {
    stem = ARENA_NEW(e->arena, struct Stem, 1);
    *stem = (struct Stem){text, 0, e->stems};
    e->stems = stem;
  }
  return arena_printf(e->arena, "%s_%d", text, stem->count++);
}

bool emitter_claim(Emitter *e, Definition wanted, const char *stem, const char **name) {
  unsigned hash = 0;
  for (size_t n = 0; n < wanted.size; n++)
    hash = 31 * hash + ((const unsigned char *)wanted.key)[n];
  Definition **bucket = &e->definitions[hash % EMITTER_BUCKETS];
  for (const Definition *d = *bucket; d; d = d->next)
    if (d->size == wanted.size && strcmp(d->kind, wanted.kind) == 0 &&
        memcmp(d->key, wanted.key, d->size) == 0) {
      *name = d->name;
      return false;
    }
  *name = wanted.name = fresh_name(e, stem);
  wanted.key = memcpy(arena_alloc(e->arena, wanted.size + 1, 1), wanted.key, wanted.size);
  wanted.next = *bucket;
  *bucket = ARENA_NEW(e->arena, Definition, 1);
  **bucket = wanted;
  write_line(&e->out, "%s", "");
  return true;
}

/* ---- Functions ---- */

static void mark_unused(Emitter *e, const char *parameters, const Writer *body) {
  for (const char *end = parameters; *end; end += *end == ',') {
    end += strcspn(end, ",");
    const char *start = end;
    while (start[-1] != ' ' && start[-1] != '*') start--;
    const char *name = arena_printf(e->arena, "%.*s", (int)(end - start), start);
    if (!writer_mentions(body, name)) write_line(&e->out, "(void)%s;", name);
  }
}

const char *emit_function(Emitter *e, const char *stem, const char *comment, const char *result,
                          const char *parameters, const Writer *body) {
  const Definition function = {
      .kind = parameters, .key = text_string(&body->text), .size = body->text.length};
  const char *name;
  if (!emitter_claim(e, function, stem, &name)) return name;
  if (comment) write_line(&e->out, "/* %s */", comment);
  write_open(&e->out, "static %s %s(%s)", result, name, parameters);
  mark_unused(e, parameters, body);
  write_text(&e->out, body);
  write_close(&e->out);
  return name;
}
