#include "emit/writer.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { INDENT = 2, CONTINUATION = 4, LONGEST_SUFFIX = 24 };

Writer writer_create(Arena *arena, int depth) { return (Writer){{.arena = arena}, depth}; }

/* The length of the next piece: up to the last space that fits, outside string literals. */
static int piece_length(const char *line, int room) {
  int best = 0, n = 0;
  for (bool quoted = false; line[n] && line[n] != '\n'; n++) {
    if (n > room && best) return best;
    if (line[n] == ' ' && !quoted)
      best = n;
    else if (line[n] == '"')
      quoted = !quoted;
    else if (line[n] == '\\' && quoted)
      n++;
  }
  return n > room && best ? best : n;
}

/* Writes up to the end of a line, and returns that end. */
static const char *write_one_line(Writer *w, const char *line) {
  const int own = (int)strspn(line, " ");
  line += own;
  for (int extra = 0;; extra = CONTINUATION, line++) {
    const int indent = INDENT * w->depth + own + extra;
    const int length = piece_length(line, *line == '#' ? INT_MAX : WRITER_COLUMNS - indent);
    text_printf(&w->text, "%*s%.*s\n", length ? indent : 0, "", length, line);
    line += length;
    if (*line != ' ') return line;
  }
}

static void write_wrapped(Writer *w, const char *lines) {
  while (*(lines = write_one_line(w, lines))) lines++;
}

void write_line(Writer *w, const char *format, ...) {
  Text line = {.arena = w->text.arena};
  va_list args;
  va_start(args, format);
  text_vprintf(&line, format, args);
  va_end(args);
  write_wrapped(w, text_string(&line));
}

void write_open(Writer *w, const char *format, ...) {
  Text line = {.arena = w->text.arena};
  va_list args;
  va_start(args, format);
  text_vprintf(&line, format, args);
  va_end(args);
  text_add(&line, " {", 2);
  write_wrapped(w, text_string(&line));
  w->depth++;
}

void write_close(Writer *w) {
  w->depth--;
  write_wrapped(w, "}");
}

void write_loop(Writer *w, const char *variable, int count) {
  write_open(w, "for (int %s = 0; %s < %d; %s++)", variable, variable, count, variable);
}

void write_text(Writer *w, const Writer *from) {
  text_add(&w->text, text_string(&from->text), from->text.length);
}

static bool is_word_byte(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

bool writer_mentions(const Writer *w, const char *identifier) {
  const char *text = text_string(&w->text);
  for (const char *at = strstr(text, identifier); at; at = strstr(at + 1, identifier)) {
    const bool continues = at > text && (is_word_byte(at[-1]) || at[-1] == '>' || at[-1] == '.');
    if (!continues && !is_word_byte(at[strlen(identifier)])) return true;
  }
  return false;
}

/* ---- Literals ---- */

static const char *c_real(Arena *arena, const char *digits, const char *suffix) {
  return arena_printf(arena, "%s%s%s", digits, strpbrk(digits, ".e") ? "" : ".0", suffix);
}

const char *c_double(Arena *arena, double number) {
  if (isnan(number)) return "NAN";
  if (isinf(number)) return number < 0 ? "-INFINITY" : "INFINITY";
  char digits[32];
  for (int precision = DBL_DIG; precision <= DBL_DECIMAL_DIG; precision++) {
    (void)snprintf(digits, sizeof digits, "%.*g", precision, number);
    if (strtod(digits, NULL) == number) break;
  }
  return c_real(arena, digits, "");
}

const char *c_float(Arena *arena, double number) {
  if (!(fabs(number) <= FLT_MAX)) return c_double(arena, number * INFINITY);
  char digits[32];
  (void)snprintf(digits, sizeof digits, "%.9g", fabs(number) < FLT_MIN ? 0 : number);
  return c_real(arena, digits, "f");
}

const char *c_string(Arena *arena, const char *text) {
  if (!text) return "NULL";
  Text literal = {.arena = arena};
  text_add(&literal, "\"", 1);
  for (; *text; text++) {
    const unsigned char byte = (unsigned char)*text;
    if (byte < ' ' || byte > '~')
      text_printf(&literal, "\\%03o", byte);
    else if (strchr("\"\\?", byte))
      text_printf(&literal, "\\%c", byte); /* "??" starts a trigraph */
    else
      text_add(&literal, text, 1);
  }
  text_add(&literal, "\"", 1);
  return text_string(&literal);
}

const char *c_comment(Arena *arena, const char *text) {
  char *inert = arena_printf(arena, "%s", text);
  for (char *c = inert; *c; c++)
    if ((unsigned char)*c < ' ' || (unsigned char)*c > '~' || strchr("*\"\\?", *c)) *c = '_';
  return inert;
}

const char *c_suffix(Arena *arena, const char *name) {
  int length = 0;
  while (name && length < LONGEST_SUFFIX && is_word_byte(name[length])) length++;
  return length ? arena_printf(arena, "_%.*s", length, name) : "";
}

const char *c_bool(bool truth) { return truth ? "true" : "false"; }

const char *c_offset(Arena *arena, int number, const char *index) {
  return number ? arena_printf(arena, "%d + %s", number, index) : index;
}
