#include "stages/coupling.h"

#include "symbolic/derivative.h"

static void add_coupling(Graph *graph, Couplings *couplings, Coupling coupling) {
  if (!expr_is(coupling.coefficient, 0))
    ARENA_PUSH(graph_arena(graph), couplings->list, couplings->count, coupling);
}

Couplings fluxes_of(Graph *graph, const Expr *integrand) {
  const ExprList tests = expr_symbols(graph, integrand, 1U << SYMBOL_TEST);
  Couplings fluxes = {0};
  for (int a = 0; a < tests.count; a++)
    add_coupling(graph, &fluxes,
                 (Coupling){tests.items[a], NULL, expr_diff(graph, integrand, tests.items[a])});
  return fluxes;
}

static const Expr *change_rule(Graph *graph, const Expr *e, void *context) {
  (void)context;
  if (!(e->symbols & SYMBOLS_OF_UNKNOWN)) return expr_number(graph, 0);
  if (e->kind != EXPR_SYMBOL) return NULL;
  const bool of_state = e->symbol.kind == SYMBOL_STATE;
  return expr_as_kind(graph, e, of_state ? SYMBOL_STATE_CHANGE : SYMBOL_RATE_CHANGE);
}

Couplings flux_changes_of(Graph *graph, const Expr *integrand) {
  const Couplings fluxes = fluxes_of(graph, integrand);
  ExprMap memo = {.arena = graph_arena(graph)};
  Couplings changes = {0};
  for (int a = 0; a < fluxes.count; a++) {
    const Expr *change = expr_derive(graph, fluxes.list[a].coefficient, &memo, change_rule, NULL);
    add_coupling(graph, &changes, (Coupling){fluxes.list[a].test, NULL, change});
  }
  return changes;
}

Couplings couplings_of(Graph *graph, const Term *term, IrkMatrixKind kind) {
  Couplings couplings = {0};
  if (term->differenced != (kind == IRK_STORAGE)) return couplings;
  const unsigned by = 1U << (kind == IRK_MASS ? SYMBOL_RATE : SYMBOL_STATE);
  const ExprList unknowns = expr_symbols(graph, term->integrand, by);
  const Couplings fluxes = unknowns.count ? fluxes_of(graph, term->integrand) : couplings;
  for (int b = 0; b < unknowns.count; b++) {
    const Expr *trial = expr_as_kind(graph, unknowns.items[b], SYMBOL_STATE_CHANGE);
    ExprMap memo = {.arena = graph_arena(graph)};
    expr_map_put(&memo, unknowns.items[b], expr_number(graph, 1));
    for (int a = 0; a < fluxes.count; a++) {
      const Coupling *flux = &fluxes.list[a];
      const Expr *slope = expr_derive(graph, flux->coefficient, &memo, NULL, NULL);
      add_coupling(graph, &couplings, (Coupling){flux->test, trial, slope});
    }
  }
  return couplings;
}

const Expr *couplings_sum(Graph *graph, const Couplings *couplings) {
  const Expr *sum = expr_number(graph, 0);
  for (int n = 0; n < couplings->count; n++) {
    const Coupling *coupling = &couplings->list[n];
    const Expr *product = expr_mul(graph, coupling->coefficient, coupling->test);
    if (coupling->trial) product = expr_mul(graph, product, coupling->trial);
    sum = expr_add(graph, sum, product);
  }
  return sum;
}
