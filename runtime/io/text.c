#include "io/text.h"

#include "common/decode.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* Writes text, with `escape` given the first say on each character. */
static void write_escaped(FILE *stream, const char *text, bool (*escape)(FILE *, unsigned)) {
  const char *end = text + strlen(text);
  while (text < end) {
    unsigned code = 0;
    const int length = irk_utf8_next(text, (size_t)(end - text), &code);
    if (!escape(stream, length ? code : REPLACEMENT_CHARACTER)) fwrite(text, 1, length, stream);
    text += length ? length : 1;
  }
}

static bool escape_for_xml(FILE *stream, unsigned code) {
  const bool space = code == '\t' || code == '\n' || code == '\r';
  if ((code < ' ' && !space) || code == 0xFFFE || code == 0xFFFF) code = REPLACEMENT_CHARACTER;
  const bool markup = code == '&' || code == '<' || code == '>' || code == '"';
  if (!space && !markup && code != REPLACEMENT_CHARACTER) return false;
  fprintf(stream, "&#%u;", code);
  return true;
}

static bool escape_for_json(FILE *stream, unsigned code) {
  if (code >= ' ' && code != '"' && code != '\\' && code != REPLACEMENT_CHARACTER) return false;
  fprintf(stream, "\\u%04x", code);
  return true;
}

void irk_write_xml(FILE *stream, const char *text) { write_escaped(stream, text, escape_for_xml); }

void irk_write_json(FILE *stream, const char *text) {
  fputc('"', stream);
  write_escaped(stream, text, escape_for_json);
  fputc('"', stream);
}

void irk_write_csv(FILE *stream, const char *text) {
  const bool quoted = strpbrk(text, ",\"\r\n") != NULL;
  if (quoted) fputc('"', stream);
  for (; *text; text++) {
    if (*text == '"') fputc('"', stream);
    fputc(*text, stream);
  }
  if (quoted) fputc('"', stream);
}

int irk_text_width(const char *text) {
  int width = 0;
  for (; *text; text++) width += ((unsigned char)*text & 0xC0) != 0x80;
  return width;
}

IrkNumeral irk_numeral(double value) {
  IrkNumeral numeral;
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(numeral.text, sizeof numeral.text, "%.*g", digits, value);
    if (strtod(numeral.text, NULL) == value) break;
  }
  return numeral;
}
