#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { USUAL_LENGTH = 32 };

static void reserve(Text *text, size_t extra) {
  if (text->length + extra < text->capacity) return;
  text->capacity = 2 * (text->length + extra) + 32;
  char *larger = arena_alloc(text->arena, text->capacity, 1);
  if (text->length) memcpy(larger, text->bytes, text->length);
  text->bytes = larger;
}

void text_add(Text *text, const char *bytes, size_t length) {
  reserve(text, length);
  if (length) memcpy(text->bytes + text->length, bytes, length);
  text->length += length;
  text->bytes[text->length] = '\0';
}

void text_vprintf(Text *text, const char *format, va_list args) {
  va_list again;
  va_copy(again, args);
  reserve(text, USUAL_LENGTH);
  const size_t room = text->capacity - text->length;
  const size_t length = (size_t)vsnprintf(text->bytes + text->length, room, format, again);
  va_end(again);
  if (length >= room) {
    reserve(text, length);
    vsnprintf(text->bytes + text->length, length + 1, format, args);
  }
  text->length += length;
}

void text_printf(Text *text, const char *format, ...) {
  va_list args;
  va_start(args, format);
  text_vprintf(text, format, args);
  va_end(args);
}

const char *text_string(const Text *text) { return text->bytes ? text->bytes : ""; }
