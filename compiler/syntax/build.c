#include "syntax/build.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *operator_text(Operator op) {
  static const char *const texts[] = {"+",      "-",  "*",      "/",   "//", "%",  "**",
                                      "<",      "<=", ">",      ">=",  "==", "!=", "in",
                                      "not in", "is", "is not", "and", "or", "not"};
  return texts[op];
}

Node *node_leaf(Parser *parser, NodeKind kind, Span span) {
  Node *node = ARENA_NEW(parser->source->arena, Node, 1);
  *node = (Node){.kind = kind, .span = span};
  return node;
}

Node *node_add(Parser *parser, Node *parent, Node *child) {
  ARENA_PUSH(parser->source->arena, parent->children, parent->count, child);
  if (!child) return parent;
  if (parent->span.end < child->span.end) parent->span.end = child->span.end;
  if (parent->depth <= child->depth) parent->depth = child->depth + 1;
  /* A level of the text takes up to three of the tree. */
  if (parent->depth > 3 * SYNTAX_MAX_NESTING && !parser->too_deep) {
    parser->too_deep = true;
    tokens_report_nesting(parser->source, child->span);
  }
  return parent;
}

Node *node_one(Parser *parser, NodeKind kind, Span span, Node *a) {
  return node_add(parser, node_leaf(parser, kind, span), a);
}

Node *node_two(Parser *parser, NodeKind kind, Span span, Node *a, Node *b) {
  return node_add(parser, node_one(parser, kind, span, a), b);
}

Node *node_three(Parser *parser, NodeKind kind, Span span, Node *a, Node *b, Node *c) {
  return node_add(parser, node_two(parser, kind, span, a, b), c);
}

Node *node_recast(Node *node, NodeKind kind, Span span) {
  node->kind = kind;
  node->span = span;
  return node;
}

Node *node_unary(Parser *parser, Span span, Operator op, Node *operand) {
  Node *node = node_one(parser, NODE_UNARY, span, operand);
  node->op = op;
  return node;
}

Node *node_chain(Parser *parser, NodeKind kind, Node *left, Operator op, Node *right) {
  Node *link = node_one(parser, NODE_LINK, right->span, right);
  link->op = op;
  if (left->kind != kind) left = node_one(parser, kind, left->span, left);
  return node_add(parser, left, link);
}

/* Python folds letters that differ only in typography; these are the ones that keyboards and
 * editors mix up: the micro and ohm signs, and the variant forms of four Greek letters. */
static const char *const letter_variants[][2] = {
    {"\u00B5", "\u03BC"}, {"\u2126", "\u03A9"}, {"\u03F5", "\u03B5"},
    {"\u03D5", "\u03C6"}, {"\u03D1", "\u03B8"}, {"\u03F1", "\u03C1"},
};

static const char *fold_letters(Arena *arena, const char *name) {
  for (size_t n = 0; n < sizeof letter_variants / sizeof *letter_variants; n++) {
    const char *variant = letter_variants[n][0], *found = strstr(name, variant);
    if (!found) continue;
    Text folded = {.arena = arena};
    for (; found; name = found + strlen(variant), found = strstr(name, variant))
      text_printf(&folded, "%.*s%s", (int)(found - name), name, letter_variants[n][1]);
    text_printf(&folded, "%s", name);
    name = text_string(&folded);
  }
  return name;
}

Node *node_name(Parser *parser, Span span) {
  Node *node = node_leaf(parser, NODE_NAME, span);
  if (span.end - span.begin > SYNTAX_MAX_NAME)
    source_error(parser->source, span, "this name is longer than the limit of %d bytes",
                 SYNTAX_MAX_NAME);
  node->text = fold_letters(parser->source->arena, source_text(parser->source, span));
  return node;
}

/* The compiler never sets a locale, so strtod reads a decimal point. */
Node *node_number(Parser *parser, NodeKind kind, Span span) {
  char *digits = ARENA_NEW(parser->source->arena, char, span.end - span.begin + 1);
  for (int from = span.begin, to = 0; from < span.end; from++)
    if (parser->source->text[from] != '_') digits[to++] = parser->source->text[from];
  Node *node = node_leaf(parser, kind, span);
  node->number = strtod(digits, NULL);
  if (isinf(node->number))
    source_error(parser->source, span, "this number is too large for double precision");
  return node;
}

Node *node_update(Parser *parser, Node *target, Span sign, Node *value) {
  if (target->kind != NODE_NAME && target->kind != NODE_SUBSCRIPT)
    source_error(parser->source, target->span, "only a name or an item can be updated");
  Node *node = node_two(parser, NODE_UPDATE, target->span, target, value);
  const char *text = source_text(parser->source, (Span){sign.begin, sign.end - 1});
  while (strcmp(operator_text(node->op), text) != 0) node->op++;
  return node;
}

Node *node_function(Parser *parser, Span span, const char *name, Node *parameters, Node *block) {
  Node *node = node_two(parser, NODE_FUNCTION, span, parameters, block);
  node->text = name;
  return node;
}

Node *node_target(Parser *parser, Node *target) {
  if (parser->too_deep || target->kind == NODE_NAME || target->kind == NODE_SUBSCRIPT)
    return target;
  if (target->kind == NODE_TUPLE || target->kind == NODE_LIST) {
    int num_stars = 0;
    for (int n = 0; n < target->count; n++) {
      Node *item = target->children[n];
      const bool is_rest = item->kind == NODE_STAR && num_stars++ == 0;
      node_target(parser, is_rest ? item->children[0] : item);
    }
  } else {
    source_error(parser->source, target->span, "this cannot be assigned to%s",
                 target->kind == NODE_ATTRIBUTE ? "; a Function or Constant changes by .assign(...)"
                                                : "");
  }
  return target;
}
