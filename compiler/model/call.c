#include "model/call.h"

#include "base/suggest.h"
#include "base/text.h"
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/evaluate.h"

#include <string.h>

typedef struct {
  List positional;
  Table *keywords; /* a dict; NULL if there are none */
} Arguments;

typedef struct {
  const char *name;
  bool required;
  Value *value; /* where its argument goes */
  bool given;
} Parameter;

typedef struct {
  const char *name;
  int count, num_positional;
  Parameter *list;
  List *rest;      /* where other arguments go; NULL if they are errors */
  Table *keywords; /* likewise */
} Signature;

/* ---- Matching ---- */

static _Noreturn void refuse_keyword(Interpreter *in, const Signature *signature, Value key) {
  const char *advice = advice_for(arena_printf(in->arena, "%s=", key.text));
  if (advice)
    fail_at(in, key.span, "%s has no keyword '%s': %s", signature->name, key.text, advice);
  Suggestion suggestion = {.typed = key.text};
  Text known = {.arena = in->arena};
  for (int n = 0; n < signature->count; n++) {
    suggestion_offer(&suggestion, signature->list[n].name);
    text_printf(&known, "%s%s", n ? ", " : "; it takes ", signature->list[n].name);
  }
  fail_at(in, key.span, "%s has no keyword '%.200s'%s", signature->name, key.text,
          suggestion.best ? suggestion_text(in->arena, &suggestion) : text_string(&known));
}

static void give(Parameter *parameter, Value value) {
  *parameter->value = value;
  parameter->given = true;
}

static void match_keyword(Interpreter *in, Signature *signature, const DictEntry *entry) {
  spend(in, signature->count);
  for (int n = 0; n < signature->count; n++) {
    Parameter *parameter = &signature->list[n];
    if (strcmp(parameter->name, entry->key.text) != 0) continue;
    if (parameter->given)
      fail_at(in, entry->key.span, "%s is given '%s' twice", signature->name, parameter->name);
    give(parameter, entry->value);
    return;
  }
  if (!signature->keywords) refuse_keyword(in, signature, entry->key);
  dict_put(in, signature->keywords, entry->key, entry->value);
}

static void match(Interpreter *in, Signature *signature, const Arguments *arguments) {
  const List positional = arguments->positional;
  for (int n = 0; n < positional.count; n++) {
    if (n < signature->num_positional)
      give(&signature->list[n], positional.items[n]);
    else if (signature->rest)
      list_push(in, signature->rest, positional.items[n]);
    else
      fail_at(in, positional.items[n].span, "%s takes at most %d argument%s by position, not %d",
              signature->name, n, n == 1 ? "" : "s", positional.count);
  }
  for (int n = 0; arguments->keywords && n < arguments->keywords->count; n++)
    match_keyword(in, signature, dict_entry(arguments->keywords, n));
  for (int n = 0; n < signature->count; n++)
    if (signature->list[n].required && !signature->list[n].given)
      fail_at(in, in->place, "%s needs its argument '%s'", signature->name,
              signature->list[n].name);
}

/* ---- Built-in functions ---- */

Value call_argument(const Call *call, const char *name) {
  for (int n = 0; n < BUILTIN_MAX_PARAMETERS && call->names[n]; n++)
    if (strcmp(call->names[n], name) == 0) return call->args[n];
  return value_none();
}

static Value call_builtin(Interpreter *in, const BoundBuiltin *bound, const Arguments *arguments) {
  const Builtin *builtin = bound->builtin;
  Call call = {.builtin = builtin, .span = in->place, .self = bound->self};
  Parameter list[BUILTIN_MAX_PARAMETERS] = {0};
  Signature signature = {.name = builtin->name, .list = list};
  if (builtin->name[0] == '_') signature.name = describe(in, bound->self);
  bool by_position = true;
  char *words = arena_printf(in->arena, "%s", builtin->parameters), *state;
  for (char *word = strtok_r(words, " ", &state); word; word = strtok_r(NULL, " ", &state)) {
    if (strcmp(word, "**") == 0) {
      signature.keywords = call.keywords = dict_create(in).dict;
    } else if (strcmp(word, "*") == 0 || strcmp(word, "/") == 0) {
      if (*word == '*') signature.rest = &call.rest;
      by_position = false;
    } else {
      char *mark = strchr(word, '=');
      if (mark) *mark = '\0';
      call.names[signature.count] = word;
      call.args[signature.count].span = call.span;
      list[signature.count] = (Parameter){word, !mark, &call.args[signature.count], false};
      signature.count++;
      signature.num_positional += by_position;
    }
  }
  match(in, &signature, arguments);
  return builtin->run(in, &call);
}

/* ---- The model's own functions ---- */

Value evaluate_function(Interpreter *in, const Node *node) {
  const Node *parameters = node->children[0];
  Value *defaults = ARENA_NEW(in->arena, Value, parameters->count);
  for (int n = 0; n < parameters->count; n++)
    if (parameters->children[n]->kind == NODE_KEYWORD)
      defaults[n] = evaluate(in, parameters->children[n]->children[1]);
  Closure *closure = ARENA_NEW(in->arena, Closure, 1);
  *closure = (Closure){node, in->scope, defaults};
  return value_object(VALUE_CLOSURE, closure);
}

/* Binds each parameter to its default, and returns the signature that overwrites them. */
static Signature declare_parameters(Interpreter *in, const Closure *closure, Scope *scope) {
  const Node *parameters = closure->node->children[0];
  Signature signature = {.name = closure->node->text,
                         .list = ARENA_NEW(in->arena, Parameter, parameters->count)};
  bool by_position = true;
  for (int n = 0; n < parameters->count; n++) {
    const Node *node = parameters->children[n];
    const Node *name = node->kind == NODE_NAME ? node : node->children[0];
    by_position &= node->kind != NODE_STAR;
    if (!name) continue;
    if (table_get(&scope->names, name->text))
      fail_at(in, name->span, "two parameters are called '%s'", name->text);
    scope_bind(scope, name->text, closure->defaults[n]);
    Value *value = table_get(&scope->names, name->text);
    if (node->kind == NODE_STAR) {
      *value = list_create(in, VALUE_TUPLE);
      signature.rest = value->list;
    } else if (node->kind == NODE_DOUBLE_STAR) {
      *value = dict_create(in);
      signature.keywords = value->dict;
    } else {
      signature.list[signature.count++] = (Parameter){name->text, node == name, value, false};
      signature.num_positional += by_position;
    }
  }
  return signature;
}

static Value call_closure(Interpreter *in, const Closure *closure, const Arguments *arguments) {
  Scope *caller = in->scope, *scope = scope_create(in, closure->scope);
  Signature signature = declare_parameters(in, closure, scope);
  match(in, &signature, arguments);
  if (!in->num_calls) in->outermost_call = in->place;
  if (++in->num_calls > LIMIT_CALLS)
    fail_at(in, in->place, "this recursion is deeper than the limit of %d calls", LIMIT_CALLS);
  const int num_loops = in->num_loops;
  in->scope = scope;
  in->num_loops = 0;
  const Value result = execute_body(in, closure->node->children[1]);
  in->scope = caller;
  in->num_loops = num_loops;
  in->num_calls--;
  return result;
}

/* ---- Either ---- */

static Value invoke(Interpreter *in, Value callee, const Arguments *arguments) {
  if (callee.kind == VALUE_CLOSURE) return call_closure(in, callee.closure, arguments);
  if (callee.kind == VALUE_BUILTIN) return call_builtin(in, callee.builtin, arguments);
  const Builtin *method = find_attribute(callee, "__call__");
  if (!method) fail_at(in, callee.span, "%s cannot be called", describe(in, callee));
  return call_builtin(in, &(BoundBuiltin){method, callee}, arguments);
}

Value call_with(Interpreter *in, Value callee, List arguments) {
  if (callee.kind == VALUE_BUILTIN && callee.builtin->builtin->timing != TIMING_NOW)
    fail_at(in, callee.span, "%s must be called directly", callee.builtin->builtin->name);
  descend(in);
  const Value result = invoke(in, callee, &(Arguments){.positional = arguments});
  ascend(in);
  return result;
}

static void add_keyword(Interpreter *in, Arguments *arguments, Value key, Value value) {
  if (!arguments->keywords) arguments->keywords = dict_create(in).dict;
  if (dict_get(in, arguments->keywords, expect(in, key, KIND(STRING), "a keyword's name")))
    fail_at(in, key.span, "the keyword '%.200s' is given twice", key.text);
  dict_put(in, arguments->keywords, key, value);
}

static Arguments evaluate_arguments(Interpreter *in, const Node *nodes) {
  Arguments arguments = {0};
  for (int n = 0; n < nodes->count; n++) {
    const Node *node = nodes->children[n];
    if (node->kind == NODE_KEYWORD) {
      const Value key = value_at(value_string(node->children[0]->text), node->children[0]->span);
      add_keyword(in, &arguments, key, evaluate(in, node->children[1]));
    } else if (node->kind == NODE_DOUBLE_STAR) {
      const Table *dict = expect(in, evaluate(in, node->children[0]), KIND(DICT), "a dict").dict;
      for (int k = 0; k < dict->count; k++)
        add_keyword(in, &arguments, dict_entry(dict, k)->key, dict_entry(dict, k)->value);
    } else if (arguments.keywords && node->kind != NODE_STAR) {
      fail_at(in, node->span, "an argument without a keyword cannot follow one that has a keyword");
    } else {
      evaluate_item(in, node, &arguments.positional);
    }
  }
  return arguments;
}

Value evaluate_call(Interpreter *in, const Node *node) {
  const Value callee = evaluate(in, node->children[0]);
  const Timing timing = callee.kind == VALUE_BUILTIN ? callee.builtin->builtin->timing : TIMING_NOW;
  if (timing == TIMING_NEVER) return invoke(in, callee, &(Arguments){0});
  Actions *outer = in->actions;
  if (timing != TIMING_NOW && outer != &in->model->setup)
    fail_at(in, node->span, "this cannot be called within a monitor or an output");
  if (timing == TIMING_EACH_STEP) in->actions = &in->model->observe;
  if (timing == TIMING_EACH_OUTPUT) in->actions = ARENA_NEW(in->arena, Actions, 1);
  const Arguments arguments = evaluate_arguments(in, node->children[1]);
  const Value result = invoke(in, callee, &arguments);
  in->actions = outer;
  return result;
}
