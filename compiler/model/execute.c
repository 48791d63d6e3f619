/* Statements, and going on after one that has an error. */
#include "model/containers.h"
#include "model/convert.h"
#include "model/evaluate.h"
#include "model/modules.h"
#include "model/naming.h"
#include "model/operators.h"

typedef enum { FLOW_ON, FLOW_BREAK, FLOW_CONTINUE, FLOW_RETURN } Flow;

static Flow execute(Interpreter *in, const Node *statement, Value *result);

/* ---- Assignment ---- */

static void unpack(Interpreter *in, const Node *targets, Value value) {
  List items = {0};
  list_extend(in, &items, value_items(in, value));
  bool has_star = false;
  for (int n = 0; n < targets->count; n++) has_star |= targets->children[n]->kind == NODE_STAR;
  const int spare = items.count - (targets->count - has_star);
  if (spare < 0 || (spare > 0 && !has_star))
    fail_at(in, targets->span, "there are %d names to assign, but %d value%s",
            targets->count - has_star, items.count, items.count == 1 ? "" : "s");
  for (int n = 0, next = 0; n < targets->count; n++) {
    const Node *target = targets->children[n];
    if (target->kind == NODE_STAR) {
      const Value rest = list_create(in, VALUE_LIST);
      for (int k = 0; k < spare; k++) list_push(in, rest.list, items.items[next++]);
      assign(in, target->children[0], rest);
    } else {
      assign(in, target, items.items[next++]);
    }
  }
}

void assign(Interpreter *in, const Node *target, Value value) {
  if (target->kind == NODE_NAME) {
    scope_bind(in->scope, target->text, value);
  } else if (target->kind == NODE_SUBSCRIPT) {
    const Value object = evaluate(in, target->children[0]);
    value_set_item(in, object, evaluate(in, target->children[1]), value);
  } else {
    unpack(in, target, value);
  }
}

static void note_names(Interpreter *in, const Node *target) {
  if (target->kind == NODE_NAME)
    naming_note(in, target->text, *scope_find(in->scope, target->text));
  if (target->kind == NODE_TUPLE || target->kind == NODE_LIST)
    for (int n = 0; n < target->count; n++) note_names(in, target->children[n]);
}

static void execute_assignment(Interpreter *in, const Node *statement) {
  const Value value = evaluate(in, statement->children[statement->count - 1]);
  for (int n = 0; n < statement->count - 1; n++) {
    assign(in, statement->children[n], value);
    if (in->scope == &in->globals) note_names(in, statement->children[n]);
  }
}

static Value updated(Interpreter *in, const Node *statement, Value old) {
  const Value change = evaluate(in, statement->children[1]);
  return value_at(operate_in_place(in, statement->op, old, change), statement->span);
}

static void execute_update(Interpreter *in, const Node *statement) {
  const Node *target = statement->children[0];
  if (target->kind == NODE_SUBSCRIPT) {
    const Value object = evaluate(in, target->children[0]), key = evaluate(in, target->children[1]);
    const Value old = value_at(value_subscript(in, object, key), target->span);
    value_set_item(in, object, key, updated(in, statement, old));
    return;
  }
  const Value old = evaluate(in, target);
  if (!table_get(&in->scope->names, target->text) && in->num_calls)
    fail_at(in, target->span, "a function cannot update the outer '%s'; return the new value",
            target->text);
  scope_bind(in->scope, target->text, updated(in, statement, old));
}

/* ---- Control ---- */

static Flow execute_block(Interpreter *in, const Node *block, Value *result) {
  Flow flow = FLOW_ON;
  for (int n = 0; n < block->count && flow == FLOW_ON; n++)
    flow = execute(in, block->children[n], result);
  return flow;
}

static Flow execute_if(Interpreter *in, const Node *statement, Value *result) {
  int n = 0;
  for (; n + 1 < statement->count; n += 2)
    if (as_truth(in, evaluate(in, statement->children[n])))
      return execute(in, statement->children[n + 1], result);
  return n < statement->count ? execute(in, statement->children[n], result) : FLOW_ON;
}

static Flow execute_for(Interpreter *in, const Node *statement, Value *result) {
  const List *items = value_live_items(in, evaluate(in, statement->children[1]));
  Flow flow = FLOW_ON;
  in->num_loops++;
  for (int n = 0; n < items->count && flow != FLOW_BREAK && flow != FLOW_RETURN; n++) {
    assign(in, statement->children[0], items->items[n]);
    flow = execute(in, statement->children[2], result);
  }
  in->num_loops--;
  return flow == FLOW_RETURN ? FLOW_RETURN : FLOW_ON;
}

static void execute_assert(Interpreter *in, const Node *statement) {
  if (as_truth(in, evaluate(in, statement->children[0]))) return;
  const Node *message = statement->children[1];
  fail_at(in, statement->children[0]->span, "this assertion fails%s%s", message ? ": " : "",
          message ? value_text(in, evaluate(in, message)) : "");
}

/* The exception's class is not looked up; only its message is. */
static _Noreturn void execute_raise(Interpreter *in, const Node *statement) {
  const Node *error = statement->children[0];
  const bool has_message = error->kind == NODE_CALL && error->children[1]->count == 1 &&
                           error->children[1]->children[0]->kind != NODE_KEYWORD;
  fail_at(in, statement->span, "%s",
          has_message ? value_text(in, evaluate(in, error->children[1]->children[0]))
                      : "the model raises an error");
}

/* A continuation line that lost its brackets is a statement of its own, and valid Python. */
static void execute_expression(Interpreter *in, const Node *statement) {
  const Value value = evaluate(in, statement);
  if (value.kind == VALUE_FORM)
    fail_at(in, statement->span,
            "this form is not used; to continue the line above, put brackets around the whole");
  if (value.kind == VALUE_CONDITION)
    fail_at(in, statement->span, "this condition is not used; pass it to TimeStepper as bcs=");
}

static Flow execute_kind(Interpreter *in, const Node *statement, Value *result) {
  switch (statement->kind) {
  case NODE_BLOCK: return execute_block(in, statement, result);
  case NODE_IF: return execute_if(in, statement, result);
  case NODE_FOR: return execute_for(in, statement, result);
  case NODE_RETURN:
    if (!in->num_calls) fail_at(in, statement->span, "'return' stands outside any function");
    if (statement->children[0]) *result = evaluate(in, statement->children[0]);
    return FLOW_RETURN;
  case NODE_BREAK:
  case NODE_CONTINUE:
    if (!in->num_loops) fail_at(in, statement->span, "this stands outside any loop");
    return statement->kind == NODE_BREAK ? FLOW_BREAK : FLOW_CONTINUE;
  case NODE_ASSIGN: execute_assignment(in, statement); break;
  case NODE_UPDATE: execute_update(in, statement); break;
  case NODE_ASSERT: execute_assert(in, statement); break;
  case NODE_RAISE: execute_raise(in, statement);
  case NODE_IMPORT:
  case NODE_FROM: execute_import(in, statement); break;
  default: execute_expression(in, statement);
  }
  return FLOW_ON;
}

static Flow execute(Interpreter *in, const Node *statement, Value *result) {
  const Span outer = in->place;
  in->place = statement->span;
  descend(in);
  const Flow flow = execute_kind(in, statement, result);
  ascend(in);
  in->place = outer;
  return flow;
}

Value execute_body(Interpreter *in, const Node *body) {
  Value result = value_none();
  execute(in, body, &result);
  return result;
}

/* ---- Going on after an error ---- */

static void spoil_target(Interpreter *in, const Node *target) {
  if (target->kind == NODE_NAME)
    scope_bind(&in->globals, target->text, (Value){.kind = VALUE_FAULTY});
  const bool has_many = target->kind == NODE_TUPLE || target->kind == NODE_LIST;
  for (int n = 0; n < target->count && (n == 0 || has_many); n++)
    if (target->children[n]) spoil_target(in, target->children[n]);
}

/* Marks as faulty what a statement would have assigned, or appended to. */
static void spoil(Interpreter *in, const Node *node) {
  if (!node || node->kind == NODE_FUNCTION || node->kind == NODE_COMPREHENSION) return;
  if (node->kind == NODE_ASSIGN)
    for (int n = 0; n < node->count - 1; n++) spoil_target(in, node->children[n]);
  if (node->kind == NODE_UPDATE || node->kind == NODE_FOR) spoil_target(in, node->children[0]);
  if (node->kind == NODE_ALIAS) spoil_target(in, node->children[node->children[1] != NULL]);
  if (node->kind == NODE_ATTRIBUTE && node->children[0]->kind == NODE_NAME) {
    const Value *object = scope_find(&in->globals, node->children[0]->text);
    if (object && value_is(*object, KIND(LIST) | KIND(DICT))) spoil_target(in, node->children[0]);
  }
  for (int n = 0; n < node->count; n++) spoil(in, node->children[n]);
}

static void attempt(Interpreter *in, const Node *statement) {
  if (setjmp(in->recovery))
    spoil(in, statement);
  else
    execute_body(in, statement);
}

void execute_model(Interpreter *in, const Node *block) {
  for (int n = 0; n < block->count; n++)
    if (!in->exhausted && in->source->num_errors <= SOURCE_MAX_ERRORS)
      attempt(in, block->children[n]);
}
