#include "model/defines.h"

#include "base/suggest.h"

#include <string.h>

static bool is_sequence(const Node *node) {
  if (node->kind != NODE_TUPLE && node->kind != NODE_LIST) return false;
  for (int n = 0; n < node->count; n++)
    if (node->children[n]->kind == NODE_STAR) return false;
  return true;
}

/* In `a, b = 1, 2` each name has a right-hand side of its own. */
static Node **find_in_target(const Node *target, Node **value, Suggestion *name) {
  if (target->kind == NODE_NAME) {
    suggestion_offer(name, target->text);
    return strcmp(target->text, name->typed) == 0 ? value : NULL;
  }
  if (!is_sequence(target) || !is_sequence(*value) || target->count != (*value)->count) return NULL;
  Node **found = NULL;
  for (int n = 0; n < target->count && !found; n++)
    found = find_in_target(target->children[n], &(*value)->children[n], name);
  return found;
}

static Node **find_value(const Node *node, Suggestion *name) {
  Node **found = NULL;
  if (node->kind == NODE_BLOCK)
    for (int n = 0; n < node->count && !found; n++) found = find_value(node->children[n], name);
  if (node->kind == NODE_ASSIGN)
    for (int n = 0; n < node->count - 1 && !found; n++)
      found = find_in_target(node->children[n], &node->children[node->count - 1], name);
  return found;
}

void define_apply(Source *source, Node *model, const char *definition) {
  const Span span = source_append(source, "-D", definition);
  const char *text = source->text + span.begin, *sign = strchr(text, '=');
  const int middle = sign ? span.begin + (int)(sign - text) : span.end;
  const int errors_before = source->num_errors;
  const Node *name = sign ? syntax_parse_expression(source, (Span){span.begin, middle}) : NULL;
  if (!name || name->kind != NODE_NAME) {
    if (source->num_errors == errors_before) source_error(source, span, "expected name=EXPRESSION");
    return;
  }
  Node *value = syntax_parse_expression(source, (Span){middle + 1, span.end});
  Suggestion suggestion = {.typed = name->text};
  Node **place = find_value(model, &suggestion);
  if (!place)
    source_error(source, name->span, "the model has no top-level assignment to '%s'%s", name->text,
                 suggestion_text(source->arena, &suggestion));
  else if (value)
    *place = value;
}
