#include "emit/literal.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SUFFIX = 24 };

bool c_is_word_byte(char c) {
  return c == '_' || (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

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
  while (name && length < LONGEST_SUFFIX && c_is_word_byte(name[length])) length++;
  return length ? arena_printf(arena, "_%.*s", length, name) : "";
}

const char *c_bool(bool truth) { return truth ? "true" : "false"; }

const char *c_offset(Arena *arena, int number, const char *index) {
  return number ? arena_printf(arena, "%d + %s", number, index) : index;
}
