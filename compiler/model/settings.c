#include "model/settings.h"

#include "base/text.h"
#include "model/containers.h"
#include "model/convert.h"
#include "model/record.h"
#include "tableau/tableau.h"

#include <math.h>
#include <string.h>

/* ---- The formulation ---- */

static IrkStageType default_stage_type(const IrkTableau *tableau) {
  if (tableau_is_imex(tableau)) return IRK_STAGE_IMEX;
  if (tableau_is_explicit(tableau)) return IRK_STAGE_EXPLICIT;
  return tableau_is_triangular(tableau) ? IRK_STAGE_DIRK : IRK_STAGE_DERIV;
}

static IrkStageType read_stage_type(Interpreter *in, Value value, const IrkTableau *tableau) {
  static const char *const names[] = {"deriv", "value", "dirk", "explicit", "dirkimex", NULL};
  if (!is_given(value)) return default_stage_type(tableau);
  const IrkStageType type = (IrkStageType)as_choice(in, value, "stage_type", names);
  const char *need = NULL;
  if (type == IRK_STAGE_DIRK && !tableau_is_triangular(tableau))
    need = "a lower triangular tableau";
  if (type == IRK_STAGE_EXPLICIT && !tableau_is_explicit(tableau))
    need = "a strictly lower triangular tableau";
  if ((type == IRK_STAGE_IMEX) != tableau_is_imex(tableau))
    need = type == IRK_STAGE_IMEX ? "an IMEX pair, such as ARS_DIRK_IMEX(2, 3, 2)"
                                  : "a single tableau";
  if (need)
    fail_at(in, value.span, "stage_type '%s' needs %s, which %s is not; '%s' suits it", names[type],
            need, tableau->name, names[default_stage_type(tableau)]);
  return type;
}

/* Stage-by-stage methods have nothing to split. */
static IrkSplitting read_splitting(Interpreter *in, Value value, const IrkStepperSpec *spec) {
  const int choice = as_choice(in, value, "splitting", (const char *[]){"AI", "IA", NULL});
  if (spec->stage_type != IRK_STAGE_DERIV && spec->stage_type != IRK_STAGE_VALUE)
    return IRK_SPLIT_AI;
  if (choice == IRK_SPLIT_IA && !tableau_is_invertible(&spec->tableau))
    fail_at(in, value.span,
            "splitting IA needs the inverse of A, but that of %s is singular; use AI",
            spec->tableau.name);
  return (IrkSplitting)choice;
}

static Value either_argument(Interpreter *in, const Call *call, const char *name,
                             const char *alias) {
  const Value first = call_argument(call, name), second = call_argument(call, alias);
  if (is_given(first) && is_given(second))
    fail_at(in, second.span, "%s is another name for %s; give only one", alias, name);
  return is_given(first) ? first : second;
}

/* ---- PETSc's options ---- */

static const char *option_text(Interpreter *in, Value value) {
  if (!is_given(value)) return NULL;
  const List items = as_list(in, value);
  Text text = {.arena = in->arena};
  for (int n = 0; n < items.count; n++) {
    const Value item =
        expect(in, items.items[n], KINDS_OF_NUMBER | KINDS_OF_EXPRESSION | KIND(STRING),
               "a number or a string as an option's value");
    const char *word = item.kind == VALUE_STRING ? as_string(in, item) : NULL;
    if (item.kind == VALUE_BOOLEAN) word = as_truth(in, item) ? "true" : "false";
    /* PETSc reads 100 as an integer or a real, but 100.0 only as a real. */
    if (!word && fabs(as_number(in, item)) < 1e15 && fmod(as_number(in, item), 1) == 0)
      word = value_text(in, value_integer(as_number(in, item)));
    text_printf(&text, "%s%s", n ? "," : "", word ? word : value_text(in, item));
  }
  return text_string(&text);
}

static const char *option_key(Interpreter *in, const char *prefix, Value key) {
  expect(in, key, KIND(STRING) | KIND(INTEGER), "an option's name");
  const char *name = value_text(in, key);
  if (!*prefix && *name == '-') name++;
  const size_t length = strlen(prefix);
  const char *joined = arena_printf(in->arena, "%s%s%s", prefix,
                                    length && prefix[length - 1] != '_' ? "_" : "", name);
  if (!*name || strpbrk(name, " \t\n") || strlen(joined) > LIMIT_OPTION_NAME)
    fail_at(in, key.span, "an option's name is one word, within the limit of %d bytes",
            LIMIT_OPTION_NAME);
  return joined;
}

static void flatten_options(Interpreter *in, const char *prefix, const Table *dict, Table *flat) {
  for (int n = 0; n < dict->count; n++) {
    const DictEntry *entry = dict_entry(dict, n);
    const char *key = option_key(in, prefix, entry->key);
    if (entry->value.kind == VALUE_DICT)
      flatten_options(in, key, entry->value.dict, flat);
    else
      table_put(flat, key, (void *)option_text(in, entry->value));
  }
}

static IrkOptions read_options(Interpreter *in, Value value) {
  Table flat = {.arena = in->arena};
  if (is_given(value)) flatten_options(in, "", expect(in, value, KIND(DICT), "a dict").dict, &flat);
  IrkOption *list = ARENA_NEW(in->arena, IrkOption, flat.count);
  for (int n = 0; n < flat.count; n++)
    list[n] = (IrkOption){flat.entries[n].key, flat.entries[n].value};
  return (IrkOptions){flat.count, list};
}

/* ---- Adaptive steps ---- */

enum { KEY_TOL, KEY_RTOL, KEY_ATOL, KEY_DTMIN, KEY_DTMAX, NUM_KEYS };

static int adaptive_slot(Interpreter *in, int key, Value value) {
  const bool is_plain = value_is(value, KINDS_OF_NUMBER);
  if (!is_given(value) || (key == KEY_DTMAX && is_plain && value.number == INFINITY)) return -1;
  if (is_plain && (value.number < 0 || (value.number == 0 && (key == KEY_TOL || key == KEY_DTMAX))))
    fail_at(in, value.span, "this must be positive");
  return slot_snapshot(in, value);
}

static IrkAdaptivity read_adaptivity(Interpreter *in, Value value) {
  static const char *const keys[] = {"tol", "rtol", "atol", "dtmin", "dtmax", NULL};
  int slots[NUM_KEYS] = {-1, -1, -1, -1, -1};
  const Table *dict = is_given(value) ? expect(in, value, KIND(DICT), "a dict").dict : NULL;
  for (int n = 0; dict && n < dict->count; n++) {
    const DictEntry *entry = dict_entry(dict, n);
    const char *advice = advice_for(arena_printf(in->arena, "%s=", as_string(in, entry->key)));
    if (advice) {
      source_warning(in->source, entry->key.span, "'%s' is ignored: %s", entry->key.text, advice);
      continue;
    }
    const int key = as_choice(in, entry->key, "a key of adaptive_parameters", keys);
    slots[key] = adaptive_slot(in, key, entry->value);
  }
  return (IrkAdaptivity){.enabled = dict != NULL,
                         .rtol_slot = slots[slots[KEY_RTOL] < 0 ? KEY_TOL : KEY_RTOL],
                         .atol_slot = slots[slots[KEY_ATOL] < 0 ? KEY_TOL : KEY_ATOL],
                         .dtmin_slot = slots[KEY_DTMIN],
                         .dtmax_slot = slots[KEY_DTMAX]};
}

void settings_read(Interpreter *in, const Call *call, IrkStepperSpec *spec) {
  spec->stage_type = read_stage_type(in, call_argument(call, "stage_type"), &spec->tableau);
  spec->splitting = read_splitting(in, call_argument(call, "splitting"), spec);
  spec->condition_type =
      (IrkConditionType)as_choice(in, either_argument(in, call, "bc_type", "bc_method"), "bc_type",
                                  (const char *[]){"DAE", "ODE", NULL});
  spec->solver_options = read_options(in, call_argument(call, "solver_parameters"));
  spec->update_options =
      read_options(in, either_argument(in, call, "update_solver_parameters", "mass_parameters"));
  spec->adaptivity = read_adaptivity(in, call_argument(call, "adaptive_parameters"));
}
