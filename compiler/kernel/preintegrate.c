#include "kernel/preintegrate.h"

#include "kernel/operand.h"
#include "symbolic/derivative.h"

/* Returns false if the entry's value is not of the right form. */
static bool add_pairs(Kernel *kernel, Pass *pass, int output, const Entry *entry) {
  Graph *graph = kernel->places.pullback->model->graph;
  if (!expr_is_linear(graph, entry->value, SYMBOLS_OF_FIELDS)) return false;
  const ExprList inputs = expr_symbols(graph, entry->value, SYMBOLS_OF_FIELDS);
  for (int n = 0; n < inputs.count; n++) {
    const Expr *coefficient = expr_diff(graph, entry->value, inputs.items[n]);
    if (place_of(&kernel->places, coefficient) & PLACE_POINT ||
        expr_has(coefficient, SYMBOL_COORDINATE))
      return false;
    operands_add(kernel, &kernel->inputs, inputs.items[n], NULL);
    ARENA_PUSH(graph_arena(graph), pass->values.items, pass->values.count, coefficient);
    ARENA_PUSH(graph_arena(graph), pass->pairs, pass->num_pairs,
               (Pair){output, entry->symbol, inputs.items[n]});
  }
  return true;
}

/* Multiplications for one cell and stage. Sum factorisation is taken to cost nothing. */
static long cost_at_points(const Kernel *kernel, const Operands *operands) {
  long cost = 0;
  for (int n = 0; n < operands->count; n++) {
    const Operand *operand = &operands->list[n];
    for (int e = 0; !operand->factorised && e < operand->num_entries; e++) {
      const bool constant =
          pullback_is_constant(kernel->places.pullback, &operand->entries[e].symbol->symbol);
      cost += (operand->dofs.count + 1L) * (constant ? 1 : kernel->rule.num_points);
    }
  }
  return cost;
}

static long cost_in_pairs(const Kernel *kernel, const Pass *pass) {
  long cost = 0;
  for (const Pair *pair = pass->pairs; pair < pass->pairs + pass->num_pairs; pair++)
    cost += (pass->outputs.list[pair->output].dofs.count + 1L) *
            pullback_element(kernel->places.pullback, &pair->input->symbol)->data.num_dofs;
  return cost;
}

static bool has_transform(const Operands *operands) {
  for (int n = 0; n < operands->count; n++)
    if (operands->list[n].element->cell_matrices) return true;
  return false;
}

void preintegrate(Kernel *kernel, Pass *pass) {
  if (kernel->measure != IRK_CELLS || has_transform(&pass->outputs)) return;
  Kernel trial = *kernel;
  Pass paired = *pass;
  bool possible = true;
  for (int o = 0; o < pass->outputs.count; o++)
    for (int e = 0; possible && e < pass->outputs.list[o].num_entries; e++)
      possible = add_pairs(&trial, &paired, o, &pass->outputs.list[o].entries[e]);
  kernel->places = trial.places; /* the two share its table */
  if (!possible || has_transform(&trial.inputs) || !paired.num_pairs) return;
  if (cost_in_pairs(&trial, &paired) >=
      cost_at_points(&trial, &trial.inputs) + cost_at_points(&trial, &pass->outputs))
    return;
  kernel->inputs = trial.inputs;
  *pass = paired;
}
