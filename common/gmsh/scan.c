#include "common/gmsh/scan.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBER_LENGTH = 127, MAX_QUOTED_LENGTH = 32 };

static int line_number(const IrkScanner *in, const char *place) {
  int line = 1;
  for (const char *c = in->begin; c < place; c++)
    line += *c == '\n' || (*c == '\r' && (c + 1 == in->end || c[1] != '\n'));
  return line;
}

bool irk_scan_fail(IrkScanner *in, const char *place, const char *format, ...) {
  if (in->failed) return false;
  in->failed = true;
  char cause[400], line[16] = "";
  va_list args;
  va_start(args, format);
  vsnprintf(cause, sizeof cause, format, args);
  va_end(args);
  if (place && !in->binary) snprintf(line, sizeof line, ":%d", line_number(in, place));
  snprintf(in->error->message, sizeof in->error->message, "%.600s%s: %s", in->name, line, cause);
  in->at = in->end;
  return false;
}

static void fail_expecting(IrkScanner *in, const char *expected, IrkWord found) {
  if (found.length == 0) {
    irk_scan_fail(in, in->token, "the file ends where %s should be: it is cut short", expected);
    return;
  }
  char quoted[MAX_QUOTED_LENGTH + 1] = "";
  for (int n = 0; n < found.length && n < MAX_QUOTED_LENGTH; n++)
    quoted[n] = (char)(found.text[n] >= ' ' && found.text[n] <= '~' ? found.text[n] : '?');
  irk_scan_fail(in, in->token, "expected %s, but found '%s'", expected, quoted);
}

static bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

IrkWord irk_scan_word(IrkScanner *in) {
  while (in->at < in->end && is_blank(*in->at)) in->at++;
  const char *begin = in->at;
  while (in->at < in->end && !is_blank(*in->at)) in->at++;
  if (in->at > begin) in->token = begin;
  return (IrkWord){begin, (int)(in->at - begin)};
}

IrkWord irk_scan_line(IrkScanner *in) {
  const char *begin = in->at;
  while (in->at < in->end && *in->at != '\n' && *in->at != '\r') in->at++;
  const char *end = in->at;
  while (begin < end && is_blank(*begin)) begin++;
  while (begin < end && is_blank(end[-1])) end--;
  return (IrkWord){begin, (int)(end - begin)};
}

bool irk_word_is(IrkWord word, const char *text) {
  return (size_t)word.length == strlen(text) && memcmp(word.text, text, strlen(text)) == 0;
}

void irk_scan_begin_binary(IrkScanner *in) {
  if (!in->binary) return;
  irk_scan_line(in);
  if (in->at < in->end && *in->at == '\r') in->at++;
  if (in->at < in->end && *in->at == '\n') in->at++;
  in->in_binary = true;
}

static uint64_t binary_bits(IrkScanner *in, int bytes) {
  if (in->end - in->at < bytes) {
    fail_expecting(in, "a number", (IrkWord){0});
    return 0;
  }
  uint64_t bits = 0;
  for (int n = 0; n < bytes; n++)
    bits = bits << 8 | (unsigned char)in->at[in->big_endian ? n : bytes - 1 - n];
  in->at += bytes;
  return bits;
}

static int64_t text_integer(IrkScanner *in) {
  const IrkWord word = irk_scan_word(in);
  const int first = word.length > 1 && (word.text[0] == '-' || word.text[0] == '+');
  int64_t value = 0;
  int n = first;
  for (; n < word.length && word.text[n] >= '0' && word.text[n] <= '9'; n++) {
    if (value >= INT64_MAX / 10) break;
    value = 10 * value + (word.text[n] - '0');
  }
  if (word.length > 0 && n == word.length) return word.text[0] == '-' ? -value : value;
  fail_expecting(in, "a whole number of at most 18 digits", word);
  return 0;
}

int irk_scan_int(IrkScanner *in) {
  const int64_t value = in->in_binary ? (int32_t)binary_bits(in, 4) : text_integer(in);
  if (value >= -INT_MAX && value <= INT_MAX) return (int)value;
  irk_scan_fail(in, in->token, "the number %lld is too large", (long long)value);
  return 0;
}

int64_t irk_scan_size(IrkScanner *in) {
  return in->in_binary ? (int64_t)binary_bits(in, in->size_bytes) : text_integer(in);
}

double irk_scan_real(IrkScanner *in) {
  double value = 0;
  if (in->in_binary) {
    const uint64_t bits = binary_bits(in, sizeof value);
    memcpy(&value, &bits, sizeof value);
    return value;
  }
  const IrkWord word = irk_scan_word(in);
  if (word.length > 0 && word.length <= MAX_NUMBER_LENGTH) {
    char number[MAX_NUMBER_LENGTH + 1], *end;
    memcpy(number, word.text, (size_t)word.length);
    number[word.length] = '\0';
    value = strtod(number, &end);
    if (end == number + word.length) return value;
  }
  fail_expecting(in, "a number", word);
  return 0;
}

int irk_scan_count(IrkScanner *in, int64_t count, const char *things) {
  if (count >= 0 && count <= in->end - in->at) return (int)count;
  irk_scan_fail(in, in->token, "the file is too short for the %lld %s that it claims",
                (long long)count, things);
  return 0;
}

typedef struct {
  char text[sizeof "$End" + MAX_QUOTED_LENGTH];
} Closing;

static Closing closing_of(IrkWord section) {
  Closing closing;
  snprintf(closing.text, sizeof closing.text, "$End%.*s", section.length - 1, section.text + 1);
  return closing;
}

void irk_scan_end_section(IrkScanner *in, IrkWord section) {
  in->in_binary = false;
  const Closing closing = closing_of(section);
  const IrkWord word = irk_scan_word(in);
  if (!irk_word_is(word, closing.text)) fail_expecting(in, closing.text, word);
}

void irk_scan_skip_section(IrkScanner *in, IrkWord section) {
  const Closing closing = closing_of(section);
  const size_t length = strlen(closing.text);
  for (; (size_t)(in->end - in->at) >= length; in->at++) {
    if (*in->at != '$' || memcmp(in->at, closing.text, length) != 0) continue;
    irk_scan_word(in);
    return;
  }
  fail_expecting(in, closing.text, (IrkWord){0});
}

static void fail_for_memory(IrkScanner *in) {
  irk_scan_fail(in, NULL, "there is not enough memory for this mesh");
}

void *irk_scan_allocate(IrkScanner *in, size_t count, size_t size) {
  void *memory = in->failed ? NULL : calloc(count ? count : 1, size);
  if (!memory) fail_for_memory(in);
  return memory;
}

void *irk_scan_grow(IrkScanner *in, void *items, int *capacity, size_t size) {
  const int64_t wanted = *capacity ? 2 * (int64_t)*capacity : 64;
  void *grown = wanted <= INT_MAX && !in->failed ? realloc(items, (size_t)wanted * size) : NULL;
  if (!grown) {
    fail_for_memory(in);
    return items;
  }
  *capacity = (int)wanted;
  return grown;
}
