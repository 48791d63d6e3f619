#include "stages/time.h"

#include "symbolic/derivative.h"

static bool is_time(const Model *model, const Symbol *symbol) {
  return symbol->kind == SYMBOL_TIME ||
         (symbol->kind == SYMBOL_SLOT && symbol->index == model->stepper.data.time_slot);
}

static bool is_unknown(const Model *model, const Symbol *symbol) {
  return symbol->kind == SYMBOL_STATE ||
         (symbol->kind == SYMBOL_FUNCTION && symbol->index == model->stepper.data.unknown);
}

static const Expr *unknown_as(const Model *model, Symbol symbol, SymbolKind kind) {
  symbol.kind = kind;
  symbol.index = model->functions[model->stepper.data.unknown].space;
  return expr_symbol(model->graph, symbol);
}

typedef struct {
  const Model *model;
  ExprMap image, rates;
} Pass;

static Pass pass_create(const Model *model) {
  const ExprMap empty = {.arena = graph_arena(model->graph)};
  return (Pass){model, empty, empty};
}

static const Expr *bind_rule(Graph *graph, const Expr *e, void *context) {
  Pass *pass = context;
  if (e->kind == EXPR_VARIABLE)
    return expr_rewrite(graph, e->args[0], &pass->image, bind_rule, pass);
  if (e->kind != EXPR_SYMBOL) return NULL;
  if (is_time(pass->model, &e->symbol)) return expr_symbol(graph, (Symbol){.kind = SYMBOL_TIME});
  return is_unknown(pass->model, &e->symbol) ? unknown_as(pass->model, e->symbol, SYMBOL_STATE) : e;
}

const Expr *time_bind(const Model *model, const Expr *e) {
  Pass pass = pass_create(model);
  return expr_rewrite(model->graph, e, &pass.image, bind_rule, &pass);
}

static const Expr *rate_rule(Graph *graph, const Expr *e, void *context) {
  const Pass *pass = context;
  if (e->kind != EXPR_SYMBOL) return NULL;
  if (is_unknown(pass->model, &e->symbol)) return unknown_as(pass->model, e->symbol, SYMBOL_RATE);
  return expr_number(graph, is_time(pass->model, &e->symbol));
}

static const Expr *resolve_rule(Graph *graph, const Expr *e, void *context) {
  Pass *pass = context;
  if (!e->has_dt && !e->has_variable) return e;
  if (e->kind != EXPR_DT && e->kind != EXPR_VARIABLE) return NULL;
  const Expr *inner = expr_rewrite(graph, e->args[0], &pass->image, resolve_rule, pass);
  return e->kind == EXPR_DT ? expr_derive(graph, inner, &pass->rates, rate_rule, pass) : inner;
}

const Expr *time_resolve(const Model *model, const Expr *e) {
  Pass pass = pass_create(model);
  return expr_rewrite(model->graph, e, &pass.image, resolve_rule, &pass);
}

const Expr *time_at_instant(const Model *model, const Expr *e) {
  return time_resolve(model, time_bind(model, e));
}

unsigned time_variation(const Model *model, const Expr *e) {
  unsigned bits = 0;
  if (e->symbols & SYMBOLS_OF_UNKNOWN) bits |= IRK_VARIES_WITH_STATE;
  if (expr_has(e, SYMBOL_TIME)) bits |= IRK_VARIES_WITH_TIME;
  const ExprList slots = expr_symbols(model->graph, e, 1U << SYMBOL_SLOT);
  for (int n = 0; n < slots.count; n++)
    if (slots.items[n]->symbol.index == model->stepper.data.step_slot) bits |= IRK_VARIES_WITH_STEP;
  return bits;
}
