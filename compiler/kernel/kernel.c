#include "kernel/kernel.h"

#include "common/bernstein.h"
#include "kernel/measure.h"
#include "kernel/operand.h"
#include "kernel/preintegrate.h"
#include "kernel/tidy.h"
#include "stages/coupling.h"
#include "stages/degree.h"
#include "symbolic/derivative.h"

/* ---- What all kernels share ---- */

static Graph *graph_of(const Kernel *kernel) { return kernel->places.pullback->model->graph; }

static unsigned staged_symbols(KernelKind kind, int num_stages) {
  if (kind == KERNEL_MATRIX) return 1U << SYMBOL_TEST;
  if (num_stages == 1) return 0;
  if (kind == KERNEL_PENCIL) return SYMBOLS_OF_CHANGE;
  return SYMBOLS_OF_CHANGE | SYMBOLS_OF_UNKNOWN | 1U << SYMBOL_TIME;
}

static Kernel *kernel_begin(Pullback *p, KernelKind kind, const IrkSystem *system,
                            IrkMeasure measure, Rule rule) {
  Arena *arena = graph_arena(p->model->graph);
  Kernel *kernel = ARENA_NEW(arena, Kernel, 1);
  *kernel = (Kernel){.kind = kind, .measure = measure, .system = system, .rule = rule};
  kernel->num_stages = system ? system->num_stages : 1;
  kernel->places =
      (Places){.pullback = p,
               .staged = staged_symbols(kind, kernel->num_stages),
               .by_axis = measure == IRK_CELLS && rule.num_line_points > 0 && rule.dim > 1,
               .known.arena = arena};
  return kernel;
}

/* Takes the fewest points that the term allows for this integrand. */
static Kernel *kernel_begin_term(Pullback *p, KernelKind kind, const IrkSystem *system,
                                 const Term *term, const Expr *integrand) {
  Arena *arena = graph_arena(p->model->graph);
  const int degree = degree_needed(p->model, integrand, term->degree);
  const IrkMeasure measure = term->domain.measure;
  const Rule rule = measure == IRK_CELLS ? quadrature_on_cell(arena, p->model->mesh.cell, degree)
                                         : quadrature_on_facets(arena, p->model->mesh.cell, degree);
  Kernel *kernel = kernel_begin(p, kind, system, measure, rule);
  kernel->span = term->span;
  kernel->differenced = term->differenced;
  return kernel;
}

static Pass *add_pass(Kernel *kernel) {
  ARENA_PUSH(graph_arena(graph_of(kernel)), kernel->passes, kernel->num_passes, (Pass){0});
  return &kernel->passes[kernel->num_passes - 1];
}

static const Expr *scale_of(const Kernel *kernel) {
  return measure_scale(kernel->places.pullback->sides, kernel->measure != IRK_CELLS);
}

/* Adds flux * symbol to the pass's integrand. The symbol is physical; the flux is pulled back. */
static void add_flux(Pullback *p, Kernel *kernel, Pass *pass, const Expr *symbol,
                     const Expr *flux) {
  Graph *graph = graph_of(kernel);
  const Expr *mapped = pullback(p, symbol), *scale = scale_of(kernel);
  const ExprList references = expr_symbols(graph, mapped, symbol->symbols);
  for (int n = 0; n < references.count; n++) {
    const Expr *weight = expr_mul(graph, expr_diff(graph, mapped, references.items[n]), scale);
    const Expr *value = expr_mul(graph, weight, flux);
    if (!expr_is(value, 0)) operands_add(kernel, &pass->outputs, references.items[n], value);
  }
}

unsigned kernel_innermost(const Kernel *kernel) {
  return PLACE_CELL | PLACE_POINT | (kernel->places.staged ? PLACE_STAGE : 0);
}

static void list_output_values(Arena *arena, Pass *pass) {
  pass->values = (ExprList){0};
  for (int o = 0; o < pass->outputs.count; o++)
    for (int e = 0; e < pass->outputs.list[o].num_entries; e++)
      ARENA_PUSH(arena, pass->values.items, pass->values.count,
                 pass->outputs.list[o].entries[e].value);
}

static bool integrates_at_points(const Pass *pass) {
  return pass->outputs.count && !pass->num_pairs;
}

static ExprList all_values(const Kernel *kernel) {
  ExprList all = {0};
  for (int n = 0; n < kernel->num_passes; n++)
    for (int v = 0; v < kernel->passes[n].values.count; v++)
      ARENA_PUSH(graph_arena(graph_of(kernel)), all.items, all.count,
                 kernel->passes[n].values.items[v]);
  return all;
}

/* Tidies the values of all passes together. Only then is it known which of them cancel. */
static void tidy_values(Kernel *kernel) {
  Arena *arena = graph_arena(graph_of(kernel));
  for (int n = 0; n < kernel->num_passes; n++)
    if (integrates_at_points(&kernel->passes[n])) list_output_values(arena, &kernel->passes[n]);
  const ExprList all = all_values(kernel);
  tidy(graph_of(kernel), &kernel->places, all);
  int kept = 0;
  for (int n = 0, next = 0; n < kernel->num_passes; n++) {
    Pass pass = kernel->passes[n];
    for (int v = 0; v < pass.values.count; v++) pass.values.items[v] = all.items[next++];
    if (integrates_at_points(&pass)) {
      operands_set_values(&pass.outputs, pass.values.items);
      operands_lay_out(kernel, &pass.outputs);
      list_output_values(arena, &pass);
    }
    if (pass.values.count) kernel->passes[kept++] = pass;
  }
  kernel->num_passes = kept;
}

static const Kernel *kernel_finish(Kernel *kernel) {
  Graph *graph = graph_of(kernel);
  tidy_values(kernel);
  ExprList roots = all_values(kernel);
  const ExprList nodes = expr_nodes(graph, roots.count, roots.items);
  for (int n = 0; n < nodes.count; n++)
    if (nodes.items[n]->kind == EXPR_SYMBOL && nodes.items[n]->symbol.reference)
      operands_add(kernel, &kernel->inputs, nodes.items[n], NULL);
  operands_lay_out(kernel, &kernel->inputs);
  for (int n = 0; n < kernel->num_transforms; n++) {
    const Transform *transform = &kernel->transforms[n];
    const IrkElement *element = &transform->element->data;
    for (int k = 0; k < element->num_dofs * element->num_functions; k++)
      ARENA_PUSH(graph_arena(graph), roots.items, roots.count, transform->matrix[k]);
  }
  kernel->schedule = schedule_create(graph, &kernel->places, roots, kernel_innermost(kernel));
  return kernel;
}

static const Kernel *kernel_of_fluxes(Pullback *p, KernelKind kind, const IrkSystem *system,
                                      const Term *term, const Couplings *fluxes) {
  Kernel *kernel = kernel_begin_term(p, kind, system, term, couplings_sum(p->model->graph, fluxes));
  Pass *pass = add_pass(kernel);
  for (int a = 0; a < fluxes->count; a++)
    add_flux(p, kernel, pass, fluxes->list[a].test, pullback(p, fluxes->list[a].coefficient));
  preintegrate(kernel, pass);
  return kernel_finish(kernel);
}

/* ---- Forms and interpolants ---- */

const Kernel *kernel_of_form(Pullback *p, const Term *term) {
  Graph *graph = p->model->graph;
  if (expr_has(term->integrand, SYMBOL_TEST)) {
    const Couplings fluxes = fluxes_of(graph, term->integrand);
    return kernel_of_fluxes(p, KERNEL_LINEAR_FORM, NULL, term, &fluxes);
  }
  Kernel *kernel = kernel_begin_term(p, KERNEL_FUNCTIONAL, NULL, term, term->integrand);
  const Expr *integrand = pullback(p, term->integrand);
  ExprList *values = &add_pass(kernel)->values;
  ARENA_PUSH(graph_arena(graph), values->items, values->count,
             expr_mul(graph, integrand, scale_of(kernel)));
  return kernel_finish(kernel);
}

static const Expr *jet_entry(Pullback *p, const Expr *e, int number) {
  int derivatives[3];
  irk_jet_derivatives(p->sides[0].cell->dim, number, derivatives);
  for (int axis = 0; axis < 3; axis++)
    for (int n = 0; n < derivatives[axis]; n++) e = pullback_slope(p, e, axis);
  return e;
}

const Kernel *kernel_of_interpolant(Pullback *p, const Element *element, int copies,
                                    const Expr *const *values, Span span) {
  const int value_size = element->data.value_size;
  const int per_component = element->data.jet_size / value_size;
  Kernel *kernel = kernel_begin(p, KERNEL_INTERPOLANT, NULL, IRK_CELLS, element->dual_points);
  kernel->span = span;
  ExprList *jets = &add_pass(kernel)->values;
  for (int copy = 0; copy < copies; copy++, values += value_size) {
    const Expr *reference[3];
    pullback_values(p, element, values, reference);
    for (int n = 0; n < element->data.jet_size; n++)
      ARENA_PUSH(graph_arena(p->model->graph), jets->items, jets->count,
                 jet_entry(p, reference[n / per_component], n % per_component));
  }
  kernel->jet_size = element->data.jet_size;
  return kernel_finish(kernel);
}

/* ---- Systems ---- */

const Kernel *kernel_of_residual(Pullback *p, const IrkSystem *system, const Term *term) {
  Graph *graph = p->model->graph;
  const Couplings fluxes = fluxes_of(graph, term->integrand);
  for (int a = 0; term->differenced && a < fluxes.count; a++) {
    const Expr *g = fluxes.list[a].coefficient;
    const Expr *at_start = expr_rename(graph, g, SYMBOL_STATE, SYMBOL_START);
    at_start = expr_rename(graph, at_start, SYMBOL_TIME, SYMBOL_START_TIME);
    fluxes.list[a].coefficient = expr_sub(graph, g, at_start);
  }
  return kernel_of_fluxes(p, KERNEL_RESIDUAL, system, term, &fluxes);
}

/* A pencil only preconditions, so it takes no more points than keep a mass matrix definite. */
static int pencil_degree(const Space *space, int degree) {
  int of_mass = 0;
  for (int f = 0; f < space->num_fields; f++)
    if (of_mass < 2 * space->fields[f].element->data.span_degree)
      of_mass = 2 * space->fields[f].element->data.span_degree;
  return degree < of_mass ? degree : of_mass;
}

const Kernel *kernel_of_action(Pullback *p, const IrkSystem *system, const Term *term,
                               KernelKind kind) {
  Graph *graph = p->model->graph;
  if (!(term->integrand->symbols & SYMBOLS_OF_UNKNOWN)) return NULL;
  const Couplings changes = flux_changes_of(graph, term->integrand);
  Term coarse = *term;
  if (kind == KERNEL_PENCIL)
    coarse.degree = pencil_degree(&p->model->spaces[system->space], term->degree);
  /* A pencil weighs G as it does M. */
  for (int a = 0; kind == KERNEL_PENCIL && term->differenced && a < changes.count; a++)
    changes.list[a].coefficient =
        expr_rename(graph, changes.list[a].coefficient, SYMBOL_STATE_CHANGE, SYMBOL_RATE_CHANGE);
  return kernel_of_fluxes(p, kind, system, &coarse, &changes);
}

/* The couplings of one test operand, as fluxes of the trial function. */
static void add_rows(Pullback *p, Kernel *kernel, const Couplings *couplings, const Expr *key) {
  Graph *graph = graph_of(kernel);
  Pass *pass = add_pass(kernel);
  const Expr *flux = expr_number(graph, 0);
  for (int n = 0; n < couplings->count; n++) {
    const Coupling *coupling = &couplings->list[n];
    if (operand_key(p, &coupling->test->symbol) == key) {
      const Expr *coefficient = pullback(p, coupling->coefficient);
      flux = expr_add(graph, flux, expr_mul(graph, coefficient, pullback(p, coupling->test)));
    }
    if (n + 1 < couplings->count && coupling[1].trial == coupling->trial) continue;
    add_flux(p, kernel, pass, coupling->trial, flux);
    flux = expr_number(graph, 0);
  }
  pass->rows = &key->symbol;
}

const Kernel *kernel_of_matrix(Pullback *p, const Term *term, IrkMatrixKind kind) {
  Graph *graph = p->model->graph;
  const Couplings couplings = couplings_of(graph, term, kind);
  if (!couplings.count) return NULL;
  Kernel *kernel =
      kernel_begin_term(p, KERNEL_MATRIX, NULL, term, couplings_sum(graph, &couplings));
  ExprMap done = {.arena = graph_arena(graph)};
  for (int n = 0; n < couplings.count; n++) {
    const Expr *key = operand_key(p, &couplings.list[n].test->symbol);
    if (!expr_map_get(&done, key)) add_rows(p, kernel, &couplings, key);
    expr_map_put(&done, key, key);
  }
  return kernel_finish(kernel)->num_passes ? kernel : NULL;
}
