#include "emit/stepper.h"

#include "emit/mesh.h"
#include "emit/systems.h"

static void add_array(Emitter *e, Items *members, const char *name, int count,
                      const double *values) {
  if (values) items_add(e, members, ".%s = %s", name, emit_doubles(e, "tableau", count, values));
}

static const char *emit_tableau(Emitter *e, const IrkTableau *tableau) {
  const int s = tableau->num_stages;
  Items members = {0};
  items_add(e, &members, ".name = %s, .num_stages = %d, .order = %d",
            c_string(e->arena, tableau->name), s, tableau->order);
  add_array(e, &members, "A", s * s, tableau->A);
  add_array(e, &members, "b", s, tableau->b);
  add_array(e, &members, "c", s, tableau->c);
  add_array(e, &members, "A_explicit", s * s, tableau->A_explicit);
  add_array(e, &members, "b_explicit", s, tableau->b_explicit);
  items_add(e, &members, ".collocation = %s, .stiffly_accurate = %s", c_bool(tableau->collocation),
            c_bool(tableau->stiffly_accurate));
  return items_block(e, &members);
}

static const char *emit_conditions(Emitter *e, const Stages *stages) {
  const int unknown = e->model->stepper.data.unknown;
  Items list = {0};
  for (int n = 0; n < e->model->stepper.num_conditions; n++) {
    const StageCondition *data = &stages->conditions[n];
    const Condition *condition = data->condition;
    Items members = {0};
    items_add(e, &members, ".part = {%d, %d}", condition->part.field, condition->part.copy);
    items_add(e, &members, ".markers = %s", emit_markers(e, &condition->markers));
    items_add(e, &members, ".value = %s",
              emit_interpolant(e, unknown, condition->part, data->values, condition->span));
    items_add(e, &members, ".rate = %s",
              emit_interpolant(e, unknown, condition->part, data->rates, condition->span));
    items_add(e, &members, ".varies = %s", c_bool(data->varies));
    items_add(e, &list, "%s", items_braced(e, &members));
  }
  return emit_array(e, "IrkCondition", "conditions", &list);
}

static void add_options(Emitter *e, Items *members, const char *name, const IrkOptions *options) {
  Items list = {0};
  for (int n = 0; n < options->count; n++)
    items_add(e, &list, "{%s, %s}", c_string(e->arena, options->list[n].key),
              c_string(e->arena, options->list[n].value));
  if (list.count)
    items_add(e, members, ".%s = {%d, %s}", name, list.count,
              emit_array(e, "IrkOption", "options", &list));
}

static void add_form(Emitter *e, Items *members, const char *name, const Terms *terms) {
  if (terms->count) items_add(e, members, ".%s = %s", name, emit_form(e, terms, name));
}

static void add_schedule(Emitter *e, Items *members, const IrkStepperSpec *spec) {
  const IrkAdaptivity *adaptivity = &spec->adaptivity;
  items_add(
      e, members,
      ".adaptivity = {%s, .rtol_slot = %d, .atol_slot = %d, .dtmin_slot = %d, .dtmax_slot = %d}",
      c_bool(adaptivity->enabled), adaptivity->rtol_slot, adaptivity->atol_slot,
      adaptivity->dtmin_slot, adaptivity->dtmax_slot);
  items_add(e, members, ".end_slot = %d", spec->end_slot);
  items_add(e, members, ".num_report_times = %d, .report_slots = %s", spec->num_report_times,
            emit_ints(e, "report_slots", spec->num_report_times, spec->report_slots));
}

const char *emit_stepper(Emitter *e, const Stages *stages, bool tuned) {
  static const char *const stage_types[] = {"DERIV", "VALUE", "DIRK", "EXPLICIT", "IMEX"};
  const IrkStepperSpec *spec = &e->model->stepper.data;
  Items members = {0};
  items_add(e, &members, ".tableau = %s", emit_tableau(e, &spec->tableau));
  items_add(e, &members, ".stage_type = IRK_STAGE_%s", stage_types[spec->stage_type]);
  items_add(e, &members, ".splitting = IRK_SPLIT_%s",
            stages->splitting == IRK_SPLIT_AI ? "AI" : "IA");
  items_add(e, &members, ".condition_type = IRK_BC_%s",
            spec->condition_type == IRK_BC_DAE ? "DAE" : "ODE");
  items_add(e, &members, ".unknown = %d, .time_slot = %d, .step_slot = %d", spec->unknown,
            spec->time_slot, spec->step_slot);
  items_add(e, &members, ".stages = %s", emit_system(e, stages->system, "stages", tuned));
  items_add(e, &members, ".update = %s", emit_system(e, stages->update, "update", false));
  add_form(e, &members, "implicit_part", &stages->implicit_part);
  add_form(e, &members, "explicit_part", &stages->explicit_part);
  add_form(e, &members, "whole", &stages->whole);
  items_add(e, &members, ".num_conditions = %d, .conditions = %s", e->model->stepper.num_conditions,
            emit_conditions(e, stages));
  items_add(e, &members, ".num_null_fields = %d, .null_fields = %s", spec->num_null_fields,
            emit_ints(e, "null_fields", spec->num_null_fields, spec->null_fields));
  add_options(e, &members, "solver_options", &spec->solver_options);
  add_options(e, &members, "update_options", &spec->update_options);
  add_schedule(e, &members, spec);
  return items_block(e, &members);
}
