/* A growing string. Start one as (Text){.arena = arena}. */
#ifndef IRKC_BASE_TEXT_H
#define IRKC_BASE_TEXT_H

#include "base/arena.h"

#include <stdarg.h>

typedef struct {
  Arena *arena;
  char *bytes; /* ends in NUL; NULL until something is added */
  size_t length, capacity;
} Text;

void text_add(Text *text, const char *bytes, size_t length);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(Text *text, const char *format, va_list args)
    __attribute__((format(printf, 2, 0)));

/** Adds a finite number exactly, as printf's "%a" would, but several times faster. */
void text_add_hexadecimal(Text *text, double number);

/** The contents; never NULL. */
const char *text_string(const Text *text);

#endif
