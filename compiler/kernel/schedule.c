#include "kernel/schedule.h"

/* A longer formula is broken up, for the reader. */
enum { LONGEST_FORMULA = 6 };

const Step *schedule_step(const Schedule *schedule, const Expr *e) {
  return expr_map_get(&schedule->by_node, e);
}

bool step_is_stored(const Step *step) {
  return step->variable >= 0 && step->escapes &&
         (step->scope & PLACE_POINT || step->scope == PLACE_STAGE);
}

/* A change of sign merges with the operation that uses it, so it never gets a variable. */
static void note_use(Schedule *schedule, const Expr *e, unsigned scope) {
  if (e->kind == EXPR_NEG) e = e->args[0];
  Step *step = &schedule->steps[schedule_step(schedule, e) - schedule->steps];
  step->uses++;
  step->escapes |= step->scope != scope;
}

static void name_steps(Schedule *schedule) {
  int num_variables = 0;
  for (Step *step = schedule->steps; step < schedule->steps + schedule->count; step++) {
    const Expr *e = step->node;
    step->variable = -1;
    if (!e->num_args) continue;
    step->size = e->kind != EXPR_NEG;
    for (int a = 0; a < e->num_args; a++) step->size += schedule_step(schedule, e->args[a])->size;
    if (e->kind == EXPR_NEG) continue;
    if (step->uses == 1 && !step->escapes && step->size < LONGEST_FORMULA) continue;
    step->variable = num_variables++;
    step->size = 0;
  }
}

Schedule schedule_create(Graph *graph, Places *places, ExprList roots, unsigned innermost) {
  Arena *arena = graph_arena(graph);
  const ExprList nodes = expr_nodes(graph, roots.count, roots.items);
  Schedule schedule = {nodes.count, ARENA_NEW(arena, Step, nodes.count), {.arena = arena}};
  for (int n = 0; n < nodes.count; n++) {
    const Expr *e = nodes.items[n];
    const unsigned place = place_of(places, e);
    Step *step = &schedule.steps[n];
    *step = (Step){
        .node = e, .place = place, .scope = place & PLACE_POINT ? place | PLACE_CELL : place};
    expr_map_put(&schedule.by_node, e, step);
    for (int a = 0; e->kind != EXPR_NEG && a < e->num_args; a++)
      note_use(&schedule, e->args[a], step->scope);
  }
  for (int n = 0; n < roots.count; n++) note_use(&schedule, roots.items[n], innermost);
  name_steps(&schedule);
  return schedule;
}
