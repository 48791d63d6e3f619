/* String literals: their quotes, their escapes, and the fields of f-strings. */
#include "base/text.h"
#include "common/decode.h"
#include "syntax/build.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  Parser *parser;
  const char *text; /* the source's */
  int at, end;
  Text piece; /* what has been read since the last field */
} Literal;

/* Reads a character's code: so many hexadecimal digits, or up to so many octal ones. */
static void read_code(Literal *literal, Span escape, int base, int num_digits) {
  const char *alphabet = base == 8 ? "01234567" : "0123456789abcdefABCDEF";
  char digits[9] = {0}, bytes[4];
  int count = 0;
  while (count < num_digits && literal->at < literal->end &&
         strchr(alphabet, literal->text[literal->at]))
    digits[count++] = literal->text[literal->at++];
  const unsigned long code = strtoul(digits, NULL, base);
  const bool complete = base == 8 || count == num_digits;
  if (complete && code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF))
    text_add(&literal->piece, bytes, (size_t)irk_utf8_put((unsigned)code, bytes));
  else
    source_error(literal->parser->source, escape,
                 "this escape names no character; for a backslash write \\\\");
}

/* Just after a backslash, which stands for itself unless it starts an escape. */
static void read_escape(Literal *literal) {
  static const char letters[] = "\\'\"abfnrtv", meanings[] = "\\'\"\a\b\f\n\r\t\v";
  const Span escape = {literal->at - 1, literal->at + 1};
  const char letter = literal->text[literal->at], *known = strchr(letters, letter);
  const int num_hexadecimal = letter == 'x' ? 2 : letter == 'u' ? 4 : letter == 'U' ? 8 : 0;
  if (known || num_hexadecimal || letter == '\n') literal->at++;
  if (known)
    text_add(&literal->piece, &meanings[known - letters], 1);
  else if (num_hexadecimal)
    read_code(literal, escape, 16, num_hexadecimal);
  else if (letter >= '0' && letter <= '7')
    read_code(literal, escape, 8, 3);
  else if (letter != '\n')
    text_add(&literal->piece, "\\", 1);
}

/* A field's expression ends before a conversion such as "!r", and before a "=", which makes the
 * expression's own text a part of the string. */
static Span field_expression(Literal *literal, Span span) {
  if (span.end - span.begin > 2 && literal->text[span.end - 2] == '!') span.end -= 2;
  if (span.end > span.begin && literal->text[span.end - 1] == '=')
    text_add(&literal->piece, literal->text + span.begin, (size_t)(span.end-- - span.begin));
  return span;
}

/* Just after a "{". Returns NULL after an error. */
static Node *read_field(Literal *literal) {
  Source *source = literal->parser->source;
  const int begin = literal->at;
  int depth = 0, colon = 0;
  for (; literal->at < literal->end && (depth || literal->text[literal->at] != '}');
       literal->at++) {
    const char c = literal->text[literal->at];
    depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
    if (c == ':' && !depth && !colon) colon = literal->at;
  }
  if (literal->at == literal->end) {
    source_error(source, (Span){begin - 1, begin}, "this '{' is never closed");
    return NULL;
  }
  const int end = literal->at++;
  const Span expression = field_expression(literal, (Span){begin, colon ? colon : end});
  Node *value = syntax_parse_expression(source, expression);
  if (!value) return NULL;
  Node *field = node_one(literal->parser, NODE_FIELD, (Span){begin, end}, value);
  field->text = source_text(source, (Span){colon ? colon + 1 : end, end});
  return field;
}

static void end_piece(Literal *literal, Node *join, Span span) {
  Node *string = node_leaf(literal->parser, NODE_STRING, span);
  string->text = text_string(&literal->piece);
  node_add(literal->parser, join, string);
  literal->piece = (Text){.arena = literal->piece.arena};
}

Node *node_add_string(Parser *parser, Node *join, Span span) {
  const char *text = parser->source->text;
  bool is_raw = false, has_fields = false;
  int at = span.begin;
  for (; text[at] != '"' && text[at] != '\''; at++) {
    is_raw |= text[at] == 'r' || text[at] == 'R';
    has_fields |= text[at] == 'f' || text[at] == 'F';
  }
  const int quotes = span.end - at >= 6 && text[at + 1] == text[at] ? 3 : 1;
  Literal literal = {
      parser, text, at + quotes, span.end - quotes, {.arena = parser->source->arena}};
  while (literal.at < literal.end) {
    const char c = text[literal.at++];
    const bool is_brace = has_fields && (c == '{' || c == '}');
    const bool is_doubled = is_brace && text[literal.at] == c;
    if (c == '\\' && !is_raw && literal.at < literal.end) {
      read_escape(&literal);
    } else if (c == '{' && is_brace && !is_doubled) {
      Node *field = read_field(&literal);
      end_piece(&literal, join, span);
      node_add(parser, join, field);
    } else {
      text_add(&literal.piece, &c, 1);
      literal.at += is_doubled;
    }
  }
  end_piece(&literal, join, span);
  return join;
}
