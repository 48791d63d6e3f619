#include "stages/condition.h"

#include "model/queries.h"
#include "stages/time.h"
#include "symbolic/derivative.h"
#include "tableau/tableau.h"

StageCondition condition_expand(const Model *model, const Condition *condition) {
  Graph *graph = model->graph;
  const IrkStepperSpec *spec = &model->stepper.data;
  const int count = part_size(model, spec->unknown, condition->part);
  StageCondition result = {condition, ARENA_NEW(graph_arena(graph), const Expr *, count), NULL,
                           false};
  if (spec->condition_type == IRK_BC_ODE || !tableau_is_invertible(&spec->tableau))
    result.rates = ARENA_NEW(graph_arena(graph), const Expr *, count);
  bool reads_unknown = false;
  for (int c = 0; c < count; c++) {
    const Expr *value = result.values[c] = time_at_instant(model, condition->values[c]);
    result.varies |= time_variation(model, value) != 0;
    reads_unknown |= expr_has(value, SYMBOL_STATE);
    /* The unknown is data here: its value at the start of the step. */
    const Expr *time = expr_symbol(graph, (Symbol){.kind = SYMBOL_TIME});
    if (result.rates) result.rates[c] = expr_diff(graph, value, time);
  }
  if (reads_unknown && spec->condition_type == IRK_BC_ODE)
    source_error(
        model->source, condition->span,
        "bc_type=\"ODE\" needs Dt of the boundary data, which here depends on the unknown");
  return result;
}
