/* What the grammar's actions call. They only build nodes in the arena, so recovery cannot leak. */
#ifndef IRKC_SYNTAX_BUILD_H
#define IRKC_SYNTAX_BUILD_H

#include "syntax/tokens.h"

typedef struct Parser {
  Source *source;
  Tokens tokens;
  int next;
  int resumed_at; /* the end of the latest faulty line */
  bool too_deep;
  Node *result;
} Parser;

Node *node_leaf(Parser *parser, NodeKind kind, Span span);

/** Adds a child, which may be NULL, stretches the parent's span over it, and returns the parent. */
Node *node_add(Parser *parser, Node *parent, Node *child);

Node *node_one(Parser *parser, NodeKind kind, Span span, Node *a);
Node *node_two(Parser *parser, NodeKind kind, Span span, Node *a, Node *b);
Node *node_three(Parser *parser, NodeKind kind, Span span, Node *a, Node *b, Node *c);

/** The node, as another kind and with another span. */
Node *node_recast(Node *node, NodeKind kind, Span span);

Node *node_unary(Parser *parser, Span span, Operator op, Node *operand);

/** `left op right`; if left is already a chain of this kind, it grows by a link. */
Node *node_chain(Parser *parser, NodeKind kind, Node *left, Operator op, Node *right);

Node *node_name(Parser *parser, Span span);
Node *node_number(Parser *parser, NodeKind kind, Span span);
Node *node_update(Parser *parser, Node *target, Span sign, Node *value);
Node *node_function(Parser *parser, Span span, const char *name, Node *parameters, Node *block);

/** Adds a string literal's text, and an f-string's fields, to a NODE_JOIN. */
Node *node_add_string(Parser *parser, Node *join, Span span);

/** Reports whatever in a target cannot be assigned to, and returns it. */
Node *node_target(Parser *parser, Node *target);

#endif
