#include "base/text.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { USUAL_LENGTH = 32 };

static void reserve(Text *text, size_t extra) {
  if (text->length + extra < text->capacity) return;
  text->capacity = 2 * (text->length + extra) + USUAL_LENGTH;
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

/* Writes the decimal digits at `at`, and returns their end. */
static char *put_digits(char *at, int number) {
  if (number >= 10) at = put_digits(at, number / 10);
  *at = (char)('0' + number % 10);
  return at + 1;
}

/* [-]0x1[.fraction]p(+|-)exponent */
void text_add_hexadecimal(Text *text, double number) {
  enum { FRACTION_BITS = DBL_MANT_DIG - 1, EXPONENT_BIAS = DBL_MAX_EXP - 1 };
  if (!isnormal(number)) {
    text_printf(text, "%a", number);
    return;
  }
  const double magnitude = fabs(number);
  uint64_t bits;
  memcpy(&bits, &magnitude, sizeof bits);
  const int exponent = (int)(bits >> FRACTION_BITS) - EXPONENT_BIAS;
  uint64_t fraction = bits << (64 - FRACTION_BITS);
  char spelling[USUAL_LENGTH] = "-0x1.", *at = spelling + strlen(fraction ? "-0x1." : "-0x1");
  for (; fraction; fraction <<= 4) *at++ = "0123456789abcdef"[fraction >> 60];
  *at++ = 'p';
  *at++ = exponent < 0 ? '-' : '+';
  at = put_digits(at, abs(exponent));
  const char *begin = number < 0 ? spelling : spelling + 1;
  text_add(text, begin, (size_t)(at - begin));
}

const char *text_string(const Text *text) { return text->bytes ? text->bytes : ""; }
