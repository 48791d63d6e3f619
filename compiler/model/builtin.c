#include "model/builtin.h"

#include "base/suggest.h"
#include "model/convert.h"
#include "model/modules.h"

#include <string.h>

static const Builtin *const topics[] = {
    python_names,      collection_names,     scalar_names, tensor_names,   derivative_names,
    mesh_names,        function_space_names, field_names,  constant_names, measure_names,
    measurement_names, condition_names,      method_names, stepper_names,  report_names};
enum { NUM_TOPICS = sizeof topics / sizeof(const Builtin *) };

void builtins_install(Interpreter *in) {
  for (int topic = 0; topic < NUM_TOPICS; topic++)
    for (const Builtin *builtin = topics[topic]; builtin->name; builtin++)
      if (!builtin->receivers) table_put(&in->builtins, builtin->name, (void *)builtin);
  builtins_install_tableaux(in);
}

Value builtin_own_name(Interpreter *in, const Call *call) {
  (void)in;
  return value_string(call->builtin->name);
}

static Value bind(Interpreter *in, const Builtin *builtin, Value self, Span span) {
  if (!builtin->parameters)
    return builtin->run(in, &(Call){.builtin = builtin, .span = span, .self = self});
  BoundBuiltin *bound = ARENA_NEW(in->arena, BoundBuiltin, 1);
  *bound = (BoundBuiltin){builtin, self};
  return value_object(VALUE_BUILTIN, bound);
}

static void offer_all(Suggestion *suggestion, const Table *names) {
  for (int n = 0; n < names->count; n++) suggestion_offer(suggestion, names->entries[n].key);
}

/* Without a scope, it looks in a module. */
static Value look_up_in(Interpreter *in, const Scope *scope, const char *name, Span span) {
  const Value *variable = scope_find(scope, name);
  if (variable && variable->kind == VALUE_FAULTY) abandon(in);
  if (variable) return *variable;
  const Builtin *builtin = table_get(&in->builtins, name);
  if (builtin) return bind(in, builtin, value_none(), span);
  if (scope ? is_package_name(name) : is_submodule_name(name))
    return value_object(VALUE_MODULE, name);
  const char *advice = advice_for(name);
  if (advice) fail_at(in, span, "irkc has no '%s': %s", name, advice);
  Suggestion suggestion = {.typed = name};
  for (; scope; scope = scope->parent) offer_all(&suggestion, &scope->names);
  offer_all(&suggestion, &in->builtins);
  fail_at(in, span, "'%s' is not defined%s", name, suggestion_text(in->arena, &suggestion));
}

Value look_up(Interpreter *in, const char *name, Span span) {
  return look_up_in(in, in->scope, name, span);
}

const Builtin *find_attribute(Value object, const char *name) {
  for (int topic = 0; topic < NUM_TOPICS; topic++)
    for (const Builtin *builtin = topics[topic]; builtin->name; builtin++)
      if (value_is(object, builtin->receivers) && strcmp(builtin->name, name) == 0) return builtin;
  return NULL;
}

Value look_up_attribute(Interpreter *in, Value object, const char *name, Span span) {
  const Builtin *found = find_attribute(object, name);
  if (found) return bind(in, found, object, span);
  if (object.kind == VALUE_MODULE) return look_up_in(in, NULL, name, span);
  const char *advice = advice_for(arena_printf(in->arena, ".%s", name));
  if (advice) fail_at(in, span, "%s has no '%s': %s", describe(in, object), name, advice);
  Suggestion suggestion = {.typed = name};
  for (int topic = 0; topic < NUM_TOPICS; topic++)
    for (const Builtin *builtin = topics[topic]; builtin->name; builtin++)
      if (value_is(object, builtin->receivers)) suggestion_offer(&suggestion, builtin->name);
  fail_at(in, span, "%s has no '%s'%s", describe(in, object), name,
          suggestion_text(in->arena, &suggestion));
}
