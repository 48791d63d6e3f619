/* The syntax tree of a model. Whatever repeats in the text (a long sum, a run of elifs) is a list
 * of children, so a tree is only as deep as its text is nested. */
#ifndef IRKC_SYNTAX_TREE_H
#define IRKC_SYNTAX_TREE_H

#include "base/source.h"

#include <stdbool.h>

enum { SYNTAX_MAX_NESTING = 200, SYNTAX_MAX_NAME = 200 };

/** The comments list the children; those in brackets may be NULL. */
typedef enum {
  NODE_NAME, /* text */
  NODE_INTEGER,
  NODE_REAL,
  NODE_BOOLEAN,
  NODE_NONE,
  NODE_STRING, /* text */
  NODE_JOIN,   /* strings and fields */
  NODE_FIELD,  /* of an f-string: value; text is its format */
  NODE_TUPLE,
  NODE_LIST,
  NODE_SET,
  NODE_DICT,          /* pairs and double stars */
  NODE_PAIR,          /* key, value */
  NODE_COMPREHENSION, /* item or pair, then NODE_FOR and NODE_IF clauses without bodies */
  NODE_UNARY,         /* operand */
  NODE_ARITHMETIC,    /* operand, then links to apply from the left */
  NODE_COMPARISON,    /* operand, links */
  NODE_LOGIC,         /* operand, links */
  NODE_LINK,          /* an operator's right operand */
  NODE_CHOICE,        /* yes, condition, no */
  NODE_ATTRIBUTE,     /* object, name */
  NODE_SUBSCRIPT,     /* object, index */
  NODE_SLICE,         /* [start], [stop], [step] */
  NODE_CALL,          /* callee, tuple of arguments */
  NODE_KEYWORD,       /* name, value; among parameters, a default */
  NODE_STAR,          /* operand */
  NODE_DOUBLE_STAR,   /* operand */
  NODE_FUNCTION,      /* tuple of parameters, block; text is its name */

  NODE_BLOCK,  /* statements, any expression among them */
  NODE_ASSIGN, /* targets, value */
  NODE_UPDATE, /* target, value: += and its kin */
  NODE_IF,     /* condition, block, condition, block ..., and perhaps a last block */
  NODE_FOR,    /* target, sequence, block */
  NODE_RETURN, /* [value] */
  NODE_BREAK,
  NODE_CONTINUE,
  NODE_ASSERT, /* condition, [message] */
  NODE_RAISE,  /* value */
  NODE_IMPORT, /* aliases */
  NODE_FROM,   /* path, aliases; none for a star */
  NODE_ALIAS,  /* path or name, [new name] */
  NODE_PATH    /* names */
} NodeKind;

typedef enum {
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_FLOOR_DIVIDE,
  OP_MODULO,
  OP_POWER,
  OP_LESS,
  OP_LESS_EQUAL,
  OP_GREATER,
  OP_GREATER_EQUAL,
  OP_EQUAL,
  OP_NOT_EQUAL,
  OP_IN,
  OP_NOT_IN,
  OP_IS,
  OP_IS_NOT,
  OP_AND,
  OP_OR,
  OP_NOT
} Operator;

typedef struct Node {
  NodeKind kind;
  Operator op;
  Span span;
  int depth, count;
  struct Node **children;
  const char *text;
  double number;
} Node;

/** "+", "not in" ... */
const char *operator_text(Operator op);

/** Parses a part of the source as a block of statements. Returns NULL after reporting errors. */
Node *syntax_parse(Source *source, Span span);

/** The same for one expression. */
Node *syntax_parse_expression(Source *source, Span span);

#endif
