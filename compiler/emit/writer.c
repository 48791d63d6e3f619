#include "emit/writer.h"

#include <limits.h>
#include <string.h>

enum { INDENT = 2, CONTINUATION = 4 };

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

bool writer_mentions(const Writer *w, const char *identifier) {
  const char *text = text_string(&w->text);
  for (const char *at = strstr(text, identifier); at; at = strstr(at + 1, identifier)) {
    const bool continues = at > text && (c_is_word_byte(at[-1]) || at[-1] == '>' || at[-1] == '.');
    if (!continues && !c_is_word_byte(at[strlen(identifier)])) return true;
  }
  return false;
}
