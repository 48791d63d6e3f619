#include "model/evaluate.h"

#include "base/text.h"
#include "model/builtin.h"
#include "model/call.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/operators.h"

/* ---- Containers ---- */

void evaluate_item(Interpreter *in, const Node *node, List *list) {
  if (node->kind == NODE_STAR)
    list_extend(in, list, value_items(in, evaluate(in, node->children[0])));
  else
    list_push(in, list, evaluate(in, node));
}

/* Adds an item to a list, or an entry to a dict. */
static void add_to(Interpreter *in, Value container, const Node *node) {
  if (!node) {
    list_push(in, container.list, value_none());
  } else if (node->kind == NODE_PAIR) {
    const Value key = evaluate(in, node->children[0]);
    dict_put(in, container.dict, key, evaluate(in, node->children[1]));
  } else if (node->kind == NODE_DOUBLE_STAR) {
    dict_merge(in, container.dict, evaluate(in, node->children[0]));
  } else {
    evaluate_item(in, node, container.list);
  }
}

static Value fill(Interpreter *in, Value container, const Node *node) {
  for (int n = 0; n < node->count; n++) add_to(in, container, node->children[n]);
  return container;
}

/* A set serves for `in` and for loops, as a tuple of its distinct items. */
static Value evaluate_set(Interpreter *in, const Node *node) {
  const List items = *fill(in, list_create(in, VALUE_LIST), node).list;
  const Value distinct = dict_create(in), set = list_create(in, VALUE_TUPLE);
  for (int n = 0; n < items.count; n++) dict_put(in, distinct.dict, items.items[n], value_none());
  list_extend(in, set.list, value_items(in, distinct));
  return set;
}

/* Runs the clauses from number `first` on. */
static void comprehend(Interpreter *in, const Node *node, int first, Value container) {
  const Node *clause = first < node->count ? node->children[first] : NULL;
  descend(in);
  if (!clause) {
    add_to(in, container, node->children[0]);
  } else if (clause->kind == NODE_IF) {
    if (as_truth(in, evaluate(in, clause->children[0]))) comprehend(in, node, first + 1, container);
  } else {
    const List *items = value_live_items(in, evaluate(in, clause->children[1]));
    for (int n = 0; n < items->count; n++) {
      assign(in, clause->children[0], items->items[n]);
      comprehend(in, node, first + 1, container);
    }
  }
  ascend(in);
}

static Value evaluate_comprehension(Interpreter *in, const Node *node) {
  const bool is_dict = node->children[0]->kind == NODE_PAIR;
  const Value container = is_dict ? dict_create(in) : list_create(in, VALUE_LIST);
  Scope *outer = in->scope;
  in->scope = scope_create(in, outer);
  comprehend(in, node, 1, container);
  in->scope = outer;
  return container;
}

static Value evaluate_join(Interpreter *in, const Node *node) {
  Text text = {.arena = in->arena};
  for (int n = 0; n < node->count; n++)
    text_printf(&text, "%s", evaluate(in, node->children[n]).text);
  return string_create(in, text_string(&text));
}

/* ---- Chains of operators ---- */

static Value evaluate_arithmetic(Interpreter *in, const Node *node) {
  Value result = evaluate(in, node->children[0]);
  for (int n = 1; n < node->count; n++) {
    const Value right = evaluate(in, node->children[n]->children[0]);
    in->place = (Span){result.span.begin, right.span.end};
    result = value_at(operate(in, node->children[n]->op, result, right), in->place);
  }
  return result;
}

/* a < b < c means a < b and b < c. */
static Value evaluate_comparison(Interpreter *in, const Node *node) {
  Value left = evaluate(in, node->children[0]), result = value_boolean(true);
  for (int n = 1; n < node->count; n++) {
    const Value right = evaluate(in, node->children[n]->children[0]);
    const Value holds = compare(in, node->children[n]->op, left, right);
    if (holds.kind == VALUE_BOOLEAN && holds.number == 0) return holds;
    result = n == 1 ? holds : operate(in, OP_MULTIPLY, result, holds);
    if (result.kind == VALUE_INTEGER) result.kind = VALUE_BOOLEAN;
    left = right;
  }
  return result;
}

static Value evaluate_logic(Interpreter *in, const Node *node) {
  Value result = evaluate(in, node->children[0]);
  for (int n = 1; n < node->count; n++)
    if (as_truth(in, result) == (node->children[n]->op == OP_AND))
      result = evaluate(in, node->children[n]->children[0]);
  return result;
}

/* ---- All kinds ---- */

static Value evaluate_kind(Interpreter *in, const Node *node) {
  Node *const *child = node->children;
  switch (node->kind) {
  case NODE_NAME: return look_up(in, node->text, node->span);
  case NODE_INTEGER: return value_integer(node->number);
  case NODE_REAL: return value_real(node->number);
  case NODE_BOOLEAN: return value_boolean(node->number != 0);
  case NODE_NONE: return value_none();
  case NODE_STRING: return string_create(in, node->text);
  case NODE_JOIN: return evaluate_join(in, node);
  case NODE_FIELD: return value_string(value_format(in, evaluate(in, child[0]), node->text));
  case NODE_TUPLE: return fill(in, list_create(in, VALUE_TUPLE), node);
  case NODE_LIST: return fill(in, list_create(in, VALUE_LIST), node);
  case NODE_SLICE: return fill(in, list_create(in, VALUE_SLICE), node);
  case NODE_DICT: return fill(in, dict_create(in), node);
  case NODE_SET: return evaluate_set(in, node);
  case NODE_COMPREHENSION: return evaluate_comprehension(in, node);
  case NODE_UNARY: return operate_unary(in, node->op, evaluate(in, child[0]));
  case NODE_ARITHMETIC: return evaluate_arithmetic(in, node);
  case NODE_COMPARISON: return evaluate_comparison(in, node);
  case NODE_LOGIC: return evaluate_logic(in, node);
  case NODE_CHOICE: return evaluate(in, child[as_truth(in, evaluate(in, child[1])) ? 0 : 2]);
  case NODE_ATTRIBUTE:
    return look_up_attribute(in, evaluate(in, child[0]), child[1]->text, child[1]->span);
  case NODE_SUBSCRIPT: {
    const Value object = evaluate(in, child[0]);
    return value_subscript(in, object, evaluate(in, child[1]));
  }
  case NODE_CALL: return evaluate_call(in, node);
  case NODE_FUNCTION: return evaluate_function(in, node);
  default: fail_at(in, node->span, "a star can stand only in a call, a list or a tuple");
  }
}

Value evaluate(Interpreter *in, const Node *node) {
  const Span outer = in->place;
  in->place = node->span;
  descend(in);
  const Value value = evaluate_kind(in, node);
  spend(in, 0);
  ascend(in);
  in->place = outer;
  return value_at(value, node->span);
}
