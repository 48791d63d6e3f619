/* C text, in lines that are indented and wrapped. */
#ifndef IRKC_EMIT_WRITER_H
#define IRKC_EMIT_WRITER_H

#include "emit/literal.h"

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

#endif
