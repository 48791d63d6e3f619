#include "emit/data.h"

#include <string.h>

enum { LARGEST_READABLE_TABLE = 1000 };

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
  text_add_hexadecimal(text, ((const double *)values)[n]);
}

static void print_float(Text *text, const void *values, int n) {
  text_printf(text, "%s", c_float(text->arena, ((const double *)values)[n]));
}

static void print_int(Text *text, const void *values, int n) {
  text_printf(text, "%d", ((const int *)values)[n]);
}

/* Tables are most of the output, so they go straight to it. */
static const char *emit_numbers(Emitter *e, Definition numbers, const char *stem, int count,
                                NumberPrinter *print) {
  const char *name = "NULL";
  if (!count || !numbers.key || !emitter_claim(e, numbers, stem, &name)) return name;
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
  const Definition numbers = {.kind = "double", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count,
                      count > LARGEST_READABLE_TABLE ? print_hexadecimal : print_double);
}

const char *emit_floats(Emitter *e, const char *stem, int count, const double *values) {
  const Definition numbers = {.kind = "float", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count, print_float);
}

const char *emit_ints(Emitter *e, const char *stem, int count, const int *values) {
  const Definition numbers = {.kind = "int", .key = values, .size = count * sizeof *values};
  return emit_numbers(e, numbers, stem, count, print_int);
}

static const char *emit_object(Emitter *e, const char *type, const char *stem, const char *brackets,
                               const char *initialiser) {
  const Definition object = {.kind = type, .key = initialiser, .size = strlen(initialiser)};
  const char *name;
  if (emitter_claim(e, object, stem, &name))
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
