#include "emit/scopes.h"

#include "emit/names.h"

typedef struct {
  int count;
  const Step **list;
} Steps;

/* The steps that have a variable in a scope; with a pass, only those that it needs. */
static Steps steps_in(const Frame *f, unsigned scope, const Pass *pass) {
  const Schedule *schedule = &f->kernel->schedule;
  const bool filter = pass && f->kernel->num_passes > 1;
  const ExprList needed =
      filter ? expr_nodes(f->emitter->model->graph, pass->values.count, pass->values.items)
             : (ExprList){0};
  Steps steps = {0};
  for (int n = 0; n < (filter ? needed.count : schedule->count); n++) {
    const Step *step = filter ? schedule_step(schedule, needed.items[n]) : &schedule->steps[n];
    if (step->scope == scope && step->variable >= 0)
      ARENA_PUSH(f->arena, steps.list, steps.count, step);
  }
  return steps;
}

static void write_steps(Frame *f, Writer *w, unsigned scope, Steps steps) {
  f->formulas.scope = scope;
  for (int n = 0; n < steps.count; n++) formula_write_step(&f->formulas, w, steps.list[n]);
  if (scope & PLACE_CELL) f->size += steps.count;
}

/* A loop that leaves its results in arrays. */
static void write_stored(Frame *f, Writer *w, unsigned scope, const Pass *pass, int length) {
  const Steps steps = steps_in(f, scope, pass);
  if (!steps.count) return;
  for (int n = 0; n < steps.count; n++) {
    if (!step_is_stored(steps.list[n])) continue;
    write_line(w, "%s %s[%d];", formula_type(&f->formulas, steps.list[n]),
               formula_variable(&f->formulas, steps.list[n]), length);
    f->size += length;
  }
  write_loop(w, scope == PLACE_STAGE ? "stage" : "q", length);
  write_steps(f, w, scope, steps);
  write_close(w);
}

void scopes_write_call(Frame *f, Writer *w) {
  const Schedule *schedule = &f->kernel->schedule;
  for (int n = 0; n < schedule->count; n++) {
    const Expr *e = schedule->steps[n].node;
    if (e->kind == EXPR_SYMBOL && e->symbol.kind == SYMBOL_SLOT)
      write_line(w, "const double %s = data->values[%d];", frame_slot_name(f, e->symbol.index),
                 e->symbol.index);
  }
  write_steps(f, w, PLACE_CALL, steps_in(f, PLACE_CALL, NULL));
  write_stored(f, w, PLACE_STAGE, NULL, f->kernel->num_stages);
}

static void write_axes(Frame *f, unsigned cell, const Pass *pass) {
  for (int axis = 0; axis < f->cell->dim; axis++)
    write_stored(f, &f->body, cell | (unsigned)PLACE_AXIS << axis, pass,
                 f->kernel->rule.num_line_points);
}

/* A basis matrix needs the geometry, and the inputs need the basis matrix. */
static void write_cell(Frame *f, bool of_inputs) {
  Steps steps = steps_in(f, PLACE_CELL, NULL);
  int kept = 0;
  for (int n = 0; n < steps.count; n++) {
    const bool reads_inputs =
        steps.list[n]->node->symbols & (SYMBOLS_OF_FIELDS | 1U << SYMBOL_COORDINATE);
    if (reads_inputs == of_inputs) steps.list[kept++] = steps.list[n];
  }
  steps.count = kept;
  write_steps(f, &f->body, PLACE_CELL, steps);
}

void scopes_write_geometry(Frame *f) { write_cell(f, false); }

void scopes_write_batch(Frame *f) {
  write_cell(f, true);
  write_axes(f, PLACE_CELL, NULL);
  if (f->kernel->places.staged)
    write_stored(f, &f->body, PLACE_CELL | PLACE_POINT, NULL, f->kernel->rule.num_points);
}

void scopes_write_stage(Frame *f, const Pass *pass) {
  const unsigned scope = PLACE_CELL | PLACE_STAGE;
  write_steps(f, &f->body, scope, steps_in(f, scope, pass));
  write_axes(f, scope, pass);
}

void scopes_open_points(Frame *f, const Pass *pass) {
  const unsigned scope = kernel_innermost(f->kernel);
  write_loop(&f->body, "q", f->kernel->rule.num_points);
  write_steps(f, &f->body, scope, steps_in(f, scope, pass));
}
