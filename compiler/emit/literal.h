/* Small pieces of C, in which numbers keep their digits and users' text stays inert. */
#ifndef IRKC_EMIT_LITERAL_H
#define IRKC_EMIT_LITERAL_H

#include "base/text.h"

#include <stdbool.h>

/** Whether it may stand in an identifier. */
bool c_is_word_byte(char c);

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
