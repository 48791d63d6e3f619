#include "model/record.h"

#include "common/cell.h"
#include "model/convert.h"
#include "model/queries.h"

static void append(Interpreter *in, Actions *actions, Action action) {
  if (++in->num_actions > LIMIT_ACTIONS) {
    in->exhausted = true;
    fail_at(in, in->place,
            "the model's Constants, interpolations and assembled numbers pass the limit of %d",
            LIMIT_ACTIONS);
  }
  action.span = in->place;
  action.data.where = source_where(in->source, in->place);
  ARENA_PUSH(in->arena, actions->list, actions->count, action);
}

int action_num_values(const Model *model, const Action *action) {
  const IrkAction *data = &action->data;
  if (data->kind != IRK_INTERPOLATE && data->kind != IRK_PROJECT) return data->kind == IRK_COMPUTE;
  return part_size(model, data->function, data->part);
}

static void note_reads(Interpreter *in, const Expr *e) {
  if (!expr_has(e, SYMBOL_SLOT) || expr_map_get(&in->read, e)) return;
  expr_map_put(&in->read, e, e);
  for (int n = 0; n < e->num_args; n++) note_reads(in, e->args[n]);
}

void record_action(Interpreter *in, Action action) {
  if (in->has_run)
    fail_at(in, in->place,
            "nothing is computed after stepper.run: put this before it, within "
            "stepper.monitor(...) if it is to follow the solution");
  if (action.data.kind != IRK_COMPUTE) mesh_require(in);
  for (int n = 0; n < action_num_values(in->model, &action); n++) note_reads(in, action.values[n]);
  for (int n = 0; n < action.form.num_integrals; n++)
    note_reads(in, action.form.integrals[n].integrand);
  append(in, in->actions, action);
}

/* ---- Slots ---- */

int slot_create(Interpreter *in) {
  ARENA_PUSH(in->arena, in->model->slot_names, in->model->num_slots, NULL);
  return in->model->num_slots - 1;
}

const Expr *slot_symbol(Interpreter *in, int slot) {
  return expr_symbol(in->graph, (Symbol){.kind = SYMBOL_SLOT, .index = slot});
}

void slot_compute(Interpreter *in, int slot, const Expr *e, bool of_constant) {
  note_reads(in, e);
  const bool is_first = !expr_map_get(&in->read, slot_symbol(in, slot));
  const IrkAction data = {.kind = IRK_COMPUTE,
                          .slot = slot,
                          .defines = of_constant && is_first && in->actions == &in->model->setup};
  record_action(in, (Action){.data = data, .values = tensor_scalar(&in->algebra, e)->entries});
}

int slot_snapshot(Interpreter *in, Value value) {
  as_uniform(in, value);
  const int slot = slot_create(in);
  slot_compute(in, slot, as_scalar(in, value), false);
  return slot;
}

Value constant_create(Interpreter *in, Value value) {
  const Tensor *values = as_uniform(in, value);
  Tensor *slots = tensor_create(&in->algebra, values->shape);
  for (int n = 0; n < values->size; n++) {
    const int slot = slot_create(in);
    slot_compute(in, slot, values->entries[n], true);
    slots->entries[n] = slot_symbol(in, slot);
  }
  return value_object(VALUE_CONSTANT, indexed_plain(&in->algebra, slots));
}

int slot_of(const Expr *e) {
  while (e->kind == EXPR_VARIABLE) e = e->args[0];
  return e->kind == EXPR_SYMBOL && e->symbol.kind == SYMBOL_SLOT ? e->symbol.index : -1;
}

/* ---- The mesh ---- */

const Mesh *as_mesh(Interpreter *in, Value value) {
  const Mesh *mesh = expect(in, value, KIND(MESH), "a mesh").mesh;
  if (!in->mesh) {
    in->latest_mesh = mesh;
    in->algebra.dim = irk_cell(mesh->spec.cell)->dim;
  }
  return mesh;
}

/* Each call that makes a mesh or a hierarchy has a `where` of its own. */
static bool same_mesh(const Mesh *a, const Mesh *b) {
  return a->spec.where == b->spec.where && a->spec.level == b->spec.level;
}

void mesh_adopt(Interpreter *in, Value value) {
  const Mesh *mesh = as_mesh(in, value);
  if (in->mesh && !same_mesh(in->mesh, mesh))
    fail_at(in, value.span, "a model works on one mesh, and already uses another, from %s",
            in->mesh->spec.where);
  in->mesh = mesh;
}

int mesh_dimension(Interpreter *in) {
  if (!in->latest_mesh) fail_at(in, in->place, "this needs a mesh, and there is none yet");
  return in->algebra.dim;
}

void mesh_require(Interpreter *in) {
  if (in->mesh_is_built) return;
  mesh_dimension(in);
  in->mesh = in->latest_mesh;
  in->mesh_is_built = true;
  in->model->mesh = in->mesh->spec;
  in->model->snaps = in->mesh->snaps;
  append(in, &in->model->setup, (Action){.data.kind = IRK_BUILD_MESH});
}
