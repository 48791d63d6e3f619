/* From text to tokens. The scanner in lexer.l finds the words; tokens.c matches brackets and turns
 * line ends and indentation into Python's NEWLINE, INDENT and DEDENT. */
#ifndef IRKC_SYNTAX_TOKENS_H
#define IRKC_SYNTAX_TOKENS_H

#include "syntax/tree.h"

typedef struct {
  int kind; /* as in parser.h */
  Span span;
} Token;

typedef struct {
  int count;
  Token *list;
} Tokens;

/** The scanner's place: `span` is its latest token. */
typedef struct {
  Source *source;
  Span span;
} Cursor;

/** Adds the words and line ends of a part of the source, and reports what is not one. */
void tokens_scan(Source *source, Span span, Tokens *words);

/** Reports the character at the cursor, which starts no token. */
void tokens_report_stray(const Cursor *cursor);

/** Reports brackets, blocks or operators beyond SYNTAX_MAX_NESTING. */
void tokens_report_nesting(Source *source, Span span);

/** Tokens for the parser. Within an expression, line ends and indentation mean nothing. */
Tokens tokens_read(Source *source, Span span, bool is_expression);

#endif
