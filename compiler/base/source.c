#include "base/source.h"

#include "base/text.h"
#include "common/decode.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A long line is shown only this many bytes before and after the place. */
enum { EXCERPT_BEFORE = 100, EXCERPT_AFTER = 100 };

typedef struct {
  int begin, number;
  const char *origin;
} Line;

struct SourceLines {
  Text text;
  int count;
  Line *list;
  int last_offset, last_column; /* the latest place found, from which later ones count on */
};

/* ---- The text ---- */

static Span add_text(Source *source, const char *origin, const char *bytes, size_t length) {
  struct SourceLines *lines = source->lines;
  const int begin = (int)lines->text.length, end = begin + (int)length;
  text_add(&lines->text, bytes, length);
  text_add(&lines->text, "\n", 1);
  source->text = text_string(&lines->text);
  int number = 0;
  for (int n = begin; n <= end; n++)
    if (n == begin || source->text[n - 1] == '\n')
      ARENA_PUSH(source->arena, lines->list, lines->count, (Line){n, ++number, origin});
  return (Span){begin, end};
}

static Source *refuse(const char *path, int cause, FILE *log) {
  if (log && cause == EFBIG)
    fprintf(log, "%s: error: the model is larger than the limit of %d MiB\n", path,
            SOURCE_MAX_BYTES >> 20);
  else if (log)
    fprintf(log, "%s: error: cannot read the model: %s\n", path, strerror(cause));
  return NULL;
}

static bool is_unicode(const char *bytes, size_t size) {
  if (irk_is_utf16(bytes, size)) return true;
  unsigned code;
  for (size_t at = 0, length; at < size; at += length) {
    length = (size_t)irk_utf8_next(bytes + at, size - at, &code);
    if (!length) return false;
  }
  return true;
}

Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t size,
                          FILE *log) {
  IrkBytes text;
  const int cause = size > SOURCE_MAX_BYTES ? EFBIG : irk_decode_text(bytes, size, &text);
  if (cause) return refuse(path, cause, log);
  Source *source = ARENA_NEW(arena, Source, 1);
  *source =
      (Source){.arena = arena, .path = path, .log = log, .is_legacy = !is_unicode(bytes, size)};
  source->lines = ARENA_NEW(arena, struct SourceLines, 1);
  *source->lines = (struct SourceLines){.text = {.arena = arena}, .last_column = 1};
  source->length = add_text(source, path, text.bytes, text.length).end;
  free(text.bytes);
  return source;
}

Source *source_read(Arena *arena, const char *path, FILE *log) {
  IrkBytes file;
  const int cause = irk_read_file(path, SOURCE_MAX_BYTES, &file);
  if (cause) return refuse(path, cause, log);
  Source *source = source_from_bytes(arena, path, file.bytes, file.length, log);
  free(file.bytes);
  return source;
}

Span source_append(Source *source, const char *origin, const char *text) {
  IrkBytes decoded;
  if (irk_decode_text(text, strlen(text), &decoded)) return add_text(source, origin, "", 0);
  const Span span = add_text(source, origin, decoded.bytes, decoded.length);
  free(decoded.bytes);
  return span;
}

const char *source_text(const Source *source, Span span) {
  return arena_printf(source->arena, "%.*s", span.end - span.begin, source->text + span.begin);
}

/* ---- Places ---- */

static const Line *line_at(const Source *source, int offset) {
  int low = 0, high = source->lines->count;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    if (source->lines->list[middle].begin <= offset)
      low = middle;
    else
      high = middle;
  }
  return &source->lines->list[low];
}

static bool starts_character(char byte) { return (byte & 0xC0) != 0x80; }

static int column_at(const Source *source, const Line *line, int offset) {
  struct SourceLines *lines = source->lines;
  int at = line->begin, column = 1;
  if (lines->last_offset >= line->begin && line_at(source, lines->last_offset) == line) {
    at = lines->last_offset;
    column = lines->last_column;
  }
  while (at < offset) column += starts_character(source->text[at++]);
  while (at > offset) column -= starts_character(source->text[--at]);
  lines->last_offset = offset;
  lines->last_column = column;
  return column;
}

int source_line_number(const Source *source, Span span) {
  return line_at(source, span.begin)->number;
}

static const char *full_place(const Source *source, Span span) {
  const Line *line = line_at(source, span.begin);
  return arena_printf(source->arena, "%s:%d:%d", line->origin, line->number,
                      column_at(source, line, span.begin));
}

const char *source_where(const Source *source, Span span) {
  const char *place = full_place(source, span), *slash = strrchr(place, '/');
  return slash ? slash + 1 : place;
}

/* ---- Diagnostics ---- */

/* Control characters would act on the user's terminal. */
static void print_visibly(FILE *log, const char *bytes, size_t length) {
  for (size_t n = 0; n < length; n++) {
    const unsigned char byte = (unsigned char)bytes[n];
    fputc((byte < ' ' && byte != '\t') || byte == 0x7F ? '?' : byte, log);
  }
}

static void print_excerpt(const Source *source, Span span) {
  const char *text = source->text;
  const int line_begin = line_at(source, span.begin)->begin;
  int begin = span.begin - EXCERPT_BEFORE > line_begin ? span.begin - EXCERPT_BEFORE : line_begin;
  while (!starts_character(text[begin])) begin++;
  int end = span.begin;
  while (text[end] != '\n' && (end < span.begin + EXCERPT_AFTER || !starts_character(text[end])))
    end++;
  const bool clipped = begin > line_begin;
  fputs(clipped ? "  ..." : "  ", source->log);
  print_visibly(source->log, text + begin, (size_t)(end - begin));
  fprintf(source->log, "%s\n  %s", text[end] == '\n' ? "" : "...", clipped ? "   " : "");
  for (int n = begin; n < span.begin; n++)
    if (starts_character(text[n])) fputc(text[n] == '\t' ? '\t' : ' ', source->log);
  fputc('^', source->log);
  for (int n = span.begin + 1; n < span.end && n < end; n++)
    if (starts_character(text[n])) fputc('~', source->log);
  fputc('\n', source->log);
}

__attribute__((format(printf, 4, 0))) static void
report(const Source *source, Span span, const char *level, const char *format, va_list args) {
  if (!source->log || source->num_errors > SOURCE_MAX_ERRORS) return;
  Text message = {.arena = source->arena};
  text_printf(&message, "%s: %s: ", full_place(source, span), level);
  text_vprintf(&message, format, args);
  print_visibly(source->log, message.bytes, message.length);
  fputc('\n', source->log);
  if (span.end > 0) print_excerpt(source, span);
}

void source_verror(Source *source, Span span, const char *format, va_list args) {
  if (++source->num_errors == SOURCE_MAX_ERRORS + 1 && source->log)
    fprintf(source->log, "%s: note: errors after the first %d are not shown\n", source->path,
            SOURCE_MAX_ERRORS);
  report(source, span, "error", format, args);
}

void source_error(Source *source, Span span, const char *format, ...) {
  va_list args;
  va_start(args, format);
  source_verror(source, span, format, args);
  va_end(args);
}

void source_warning(Source *source, Span span, const char *format, ...) {
  va_list args;
  va_start(args, format);
  report(source, span, "warning", format, args);
  va_end(args);
}

void source_note(Source *source, Span span, const char *format, ...) {
  va_list args;
  va_start(args, format);
  report(source, span, "note", format, args);
  va_end(args);
}
