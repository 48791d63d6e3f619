#include "emit/emitter.h"

#include <string.h>

enum { LARGEST_READABLE_TABLE = 1000 };

struct Definition {
  const char *kind; /* its C type */
  const void *key;  /* the bytes that tell it from others of its kind */
  size_t size;
  const char *name;
  struct Definition *next;
};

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

/* Sets *name, and returns whether the definition is new and has yet to be written. */
static bool claim(Emitter *e, struct Definition wanted, const char *stem, const char **name) {
  unsigned hash = 0;
  for (size_t n = 0; n < wanted.size; n++)
    hash = 31 * hash + ((const unsigned char *)wanted.key)[n];
  struct Definition **bucket = &e->definitions[hash % EMITTER_BUCKETS];
  for (const struct Definition *d = *bucket; d; d = d->next)
    if (d->size == wanted.size && strcmp(d->kind, wanted.kind) == 0 &&
        memcmp(d->key, wanted.key, d->size) == 0) {
      *name = d->name;
      return false;
    }
  *name = wanted.name = fresh_name(e, stem);
  wanted.key = memcpy(arena_alloc(e->arena, wanted.size + 1, 1), wanted.key, wanted.size);
  wanted.next = *bucket;
  *bucket = ARENA_NEW(e->arena, struct Definition, 1);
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
  const struct Definition function = {
      .kind = parameters, .key = text_string(&body->text), .size = body->text.length};
  const char *name;
  if (!claim(e, function, stem, &name)) return name;
  if (comment) write_line(&e->out, "/* %s */", comment);
  write_open(&e->out, "static %s %s(%s)", result, name, parameters);
  mark_unused(e, parameters, body);
  write_text(&e->out, body);
  write_close(&e->out);
  return name;
}

/* ---- Data ---- */

void items_add(Emitter *e, Items *items, const char *format, ...) {
  Text item = {.arena = e->arena};
  va_list args;
  va_start(args, format);
  text_vprintf(&item, format, args);
  va_end(args);
  ARENA_PUSH(e->arena, items->list, items->count, text_string(&item));
}

const char *items_braced(Emitter *e, const Items *items) {
  Text text = {.arena = e->arena};
  text_add(&text, "{", 1);
  for (int n = 0; n < items->count; n++) text_printf(&text, "%s%s", n ? ", " : "", items->list[n]);
  text_add(&text, "}", 1);
  return text_string(&text);
}

const char *items_block(Emitter *e, const Items *items) {
  Text text = {.arena = e->arena};
  text_add(&text, "{", 1);
  for (int n = 0; n < items->count; n++) {
    for (const char *line = items->list[n]; *line; line += *line == '\n') {
      const int length = (int)strcspn(line, "\n");
      text_printf(&text, "\n  %.*s", length, line);
      line += length;
    }
    text_add(&text, ",", 1);
  }
  text_add(&text, "\n}", 2);
  return text_string(&text);
}

typedef void NumberPrinter(Text *text, const void *values, int n);

static void print_double(Text *text, const void *values, int n) {
  text_printf(text, "%.17g", ((const double *)values)[n]);
}

/* As exact, and several times quicker both to print and to compile. */
static void print_hexadecimal(Text *text, const void *values, int n) {
  text_printf(text, "%a", ((const double *)values)[n]);
}

static void print_float(Text *text, const void *values, int n) {
  text_printf(text, "%s", c_float(text->arena, ((const double *)values)[n]));
}

static void print_int(Text *text, const void *values, int n) {
  text_printf(text, "%d", ((const int *)values)[n]);
}

/* Tables are most of the output, so they go straight to it. */
static const char *emit_numbers(Emitter *e, struct Definition numbers, const char *stem, int count,
                                NumberPrinter *print) {
  const char *name = "NULL";
  if (!count || !numbers.key || !claim(e, numbers, stem, &name)) return name;
  Text *out = &e->out.text, number = {.arena = e->arena};
  size_t line_start = out->length;
  text_printf(out, "static const %s %s[%d] = {", numbers.kind, name, count);
  for (int n = 0; n < count; n++) {
    number.length = 0;
    print(&number, numbers.key, n);
    if (out->length - line_start + number.length + 3 > WRITER_COLUMNS) {
      line_start = out->length + 1;
      text_add(out, "\n    ", 5);
    } else if (n) {
      text_add(out, " ", 1);
    }
    text_add(out, number.bytes, number.length);
    if (n + 1 < count) text_add(out, ",", 1);
  }
  text_printf(out, "};\n");
  return name;
}

const char *emit_doubles(Emitter *e, const char *stem, int count, const double *values) {
  const struct Definition numbers = {
      .kind = "double", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count,
                      count > LARGEST_READABLE_TABLE ? print_hexadecimal : print_double);
}

const char *emit_floats(Emitter *e, const char *stem, int count, const double *values) {
  const struct Definition numbers = {
      .kind = "float", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count, print_float);
}

const char *emit_ints(Emitter *e, const char *stem, int count, const int *values) {
  const struct Definition numbers = {.kind = "int", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count, print_int);
}

static const char *emit_object(Emitter *e, const char *type, const char *stem, const char *brackets,
                               const char *initialiser) {
  const struct Definition object = {.kind = type, .key = initialiser, .size = strlen(initialiser)};
  const char *name;
  if (claim(e, object, stem, &name))
    write_line(&e->out, "static const %s %s%s = %s;", type, name, brackets, initialiser);
  return name;
}

const char *emit_packed_array(Emitter *e, const char *type, const char *stem, const Items *items) {
  return items->count ? emit_object(e, type, stem, "[]", items_braced(e, items)) : "NULL";
}

const char *emit_array(Emitter *e, const char *type, const char *stem, const Items *items) {
  return items->count ? emit_object(e, type, stem, "[]", items_block(e, items)) : "NULL";
}

const char *emit_struct(Emitter *e, const char *type, const char *stem, const Items *members) {
  return emit_object(e, type, stem, "", items_block(e, members));
}
