/* C text: lines that are indented and wrapped, and literals that keep users' text inert. */
#ifndef IRKC_EMIT_WRITER_H
#define IRKC_EMIT_WRITER_H

#include "base/text.h"

#include <stdbool.h>

enum { WRITER_COLUMNS = 100 };

typedef struct {
  Text text;
  int depth;
} Writer;

Writer writer_create(Arena *arena, int depth);

/** A line, or several; each is broken at spaces where it is too long. */
void write_line(Writer *w, const char *format, ...) __attribute__((format(printf, 2, 3)));

/** A line that ends in an opening brace, and the line that closes it. */
void write_open(Writer *w, const char *format, ...) __attribute__((format(printf, 2, 3)));
void write_close(Writer *w);

/** Opens a loop of `variable` from 0 below `count`. */
void write_loop(Writer *w, const char *variable, int count);

/** What another writer holds, as it stands. */
void write_text(Writer *w, const Writer *from);

/** Whether the identifier occurs in the text, other than as a member. */
bool writer_mentions(const Writer *w, const char *identifier);

/** Floating literals that lose no digit. */
const char *c_double(Arena *arena, double number);
const char *c_float(Arena *arena, double number);

/** A string literal, or NULL's name. */
const char *c_string(Arena *arena, const char *text);

/** Text that cannot end a comment. */
const char *c_comment(Arena *arena, const char *text);

/** "_" and the start of `name` that may stand in an identifier; empty if there is none. */
const char *c_suffix(Arena *arena, const char *name);

const char *c_bool(bool truth);

/** "number + index", or just the index if the number is zero. */
const char *c_offset(Arena *arena, int number, const char *index);

#endif
