#include "model/modules.h"

#include "model/builtin.h"

#include <string.h>
#include <strings.h>

static const char *const packages[] = {"firedrake", "irksome", "ufl", "math", NULL};
static const char *const submodules[] = {"tools", "ButcherTableaux", "deriv", "algorithms", NULL};

static bool is_among(const char *name, const char *const *names) {
  while (*names && strcasecmp(name, *names) != 0) names++;
  return *names != NULL;
}

bool is_package_name(const char *name) { return is_among(name, packages); }
bool is_submodule_name(const char *name) { return is_among(name, submodules); }

static Value find_module(Interpreter *in, const Node *path) {
  const Node *package = path->children[0];
  if (!is_package_name(package->text))
    fail_at(in, package->span,
            "cannot import '%s': a model knows only firedrake, irksome, ufl and math%s",
            package->text,
            strcmp(package->text, "numpy") == 0 ? "; pi, sqrt, sin and lists need no numpy" : "");
  return value_object(VALUE_MODULE, package->text);
}

/* Scripts often import more than they use, so a name that irkc lacks is an error only where it is
 * used. */
static void import_name(Interpreter *in, Value module, const char *name, const Node *alias) {
  const bool is_known =
      find_attribute(module, name) || table_get(&in->builtins, name) || is_submodule_name(name);
  if (!alias && !is_known) return;
  const Value value = look_up_attribute(in, module, name, in->place);
  scope_bind(in->scope, alias ? alias->text : name, value);
}

void execute_import(Interpreter *in, const Node *statement) {
  if (statement->kind == NODE_IMPORT) {
    for (int n = 0; n < statement->count; n++) {
      const Node *path = statement->children[n]->children[0];
      const Node *alias = statement->children[n]->children[1];
      const Value module = find_module(in, path);
      scope_bind(in->scope, alias ? alias->text : module.text, module);
    }
    return;
  }
  const Value module = find_module(in, statement->children[0]);
  const Node *names = statement->children[1];
  if (!names && strcasecmp(module.text, "math") == 0)
    for (const Builtin *builtin = scalar_names; builtin->name; builtin++)
      if (builtin->receivers == KIND(MODULE)) import_name(in, module, builtin->name, NULL);
  for (int n = 0; names && n < names->count; n++)
    import_name(in, module, names->children[n]->children[0]->text, names->children[n]->children[1]);
}
