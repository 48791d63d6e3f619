#include "emit/systems.h"

#include "emit/loops.h"
#include "emit/mesh.h"
#include "emit/scalar.h"
#include "kernel/operand.h"
#include "model/queries.h"
#include "stages/separate.h"

const char *emit_form(Emitter *e, const Terms *terms, const char *stem) {
  Items integrals = {0};
  for (int n = 0; n < terms->count; n++) {
    const char *kernel = emit_kernel(e, kernel_of_form(e->pullback, &terms->list[n]), stem);
    items_add(e, &integrals, "{%s, %s}", emit_domain(e, &terms->list[n].domain), kernel);
  }
  return arena_printf(e->arena, "{%d, %s}", terms->count,
                      emit_array(e, "IrkIntegral", "integrals", &integrals));
}

const char *emit_interpolant(Emitter *e, int function, IrkPart part, const Expr *const *values,
                             Span span) {
  const Space *space = &e->model->spaces[e->model->functions[function].space];
  const Element *element = space->fields[part.field].element;
  const int count = part_size(e->model, function, part);
  bool zero = true;
  for (int n = 0; values && n < count; n++) zero &= expr_is(values[n], 0);
  if (zero) return "NULL";
  const int copies = count / element->data.value_size;
  return emit_kernel(e, kernel_of_interpolant(e->pullback, element, copies, values, span),
                     "interpolant");
}

/* ---- Matrices ---- */

/* The dofs of the "-" cell follow those of the "+" cell. */
static const char *run_of(Emitter *e, const Operand *operand) {
  const IrkRun run = operand->dofs;
  const int shift = operand->symbol.side == SIDE_MINUS ? operand->cell_dofs : 0;
  return arena_printf(e->arena, "{%d, %d, %d}", shift + run.first, run.stride, run.count);
}

static const char *emit_matrix(Emitter *e, const Term *term, IrkMatrixKind kind, const char *stem) {
  static const char *const kinds[] = {"mass", "stiffness", "storage"};
  const Kernel *kernel = kernel_of_matrix(e->pullback, term, kind);
  Items blocks = {0};
  for (int n = 0; kernel && n < kernel->num_passes; n++) {
    const Pass *pass = &kernel->passes[n];
    const char *rows = run_of(e, operands_find(e->pullback, &kernel->inputs, pass->rows));
    for (int o = 0; o < pass->outputs.count; o++)
      items_add(e, &blocks, "{%s, %s}", rows, run_of(e, &pass->outputs.list[o]));
  }
  const char *name = emit_kernel(e, kernel, arena_printf(e->arena, "%s_%s", stem, kinds[kind]));
  return arena_printf(e->arena, "{%s, %d, %s}", name, blocks.count,
                      emit_packed_array(e, "IrkBlock", "blocks", &blocks));
}

/* ---- Pencils ---- */

/* From degree 2 on, a continuous field's matrix costs more to read than to recompute. */
static bool suits_pencil(const Model *model, const System *system) {
  const Space *space = &model->spaces[system->data.space];
  bool high_degree = false;
  for (int f = 0; f < space->num_fields; f++) {
    const IrkElement *element = &space->fields[f].element->data;
    if (element->sobolev != IRK_H1 || !system->data.traits[f].has_diagonal) return false;
    high_degree |= element->degree >= 2 && element->cell != IRK_INTERVAL;
  }
  for (int n = 0; n < system->terms.count; n++)
    if (system->terms.list[n].domain.measure == IRK_INTERIOR_FACETS) return false;
  return high_degree;
}

/* One for each term, or NULL if there are none. Transcendental coefficients are better stored. */
static const Kernel **pencils_of(Emitter *e, const System *system) {
  if (!suits_pencil(e->model, system)) return NULL;
  const Kernel **pencils = ARENA_NEW(e->arena, const Kernel *, system->terms.count);
  for (int n = 0; n < system->terms.count; n++) {
    pencils[n] =
        kernel_of_action(e->pullback, &system->data, &system->terms.list[n], KERNEL_PENCIL);
    if (pencils[n] && !kernel_has_single_precision(pencils[n])) return NULL;
  }
  return pencils;
}

/* ---- Systems ---- */

static void add_kernel(Emitter *e, Items *members, const char *member, const Kernel *kernel,
                       const char *stem) {
  if (!kernel) return;
  items_add(e, members, ".%s = %s", member,
            emit_kernel(e, kernel, arena_printf(e->arena, "%s_%s", stem, member)));
}

static const char *emit_integral(Emitter *e, const IrkSystem *system, const Term *term,
                                 const Kernel *pencil, const char *stem) {
  Items members = {0}, matrices = {0};
  items_add(e, &members, ".domain = %s", emit_domain(e, &term->domain));
  add_kernel(e, &members, "residual", kernel_of_residual(e->pullback, system, term), stem);
  add_kernel(e, &members, "action", kernel_of_action(e->pullback, system, term, KERNEL_ACTION),
             stem);
  add_kernel(e, &members, "pencil", pencil, stem);
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++)
    items_add(e, &matrices, "%s", emit_matrix(e, term, (IrkMatrixKind)kind, stem));
  items_add(e, &members, ".matrices = %s", items_braced(e, &matrices));
  return items_block(e, &members);
}

/* NULL unless the term is a sum of products. */
static const char *emit_products(Emitter *e, const Term *term) {
  const Products products = separate_term(e->model, term);
  Items list = {0}, members = {0};
  for (int n = 0; n < products.count; n++) {
    Term shape = *term;
    shape.integrand = products.list[n].shape;
    if (expr_is(shape.integrand, 0)) continue;
    const char *amplitude = emit_amplitude(e, products.list[n].amplitude);
    items_add(e, &list, "{%s, %s}", amplitude,
              emit_kernel(e, kernel_of_form(e->pullback, &shape), "source"));
  }
  if (!list.count) return NULL;
  items_add(e, &members, ".domain = %s", emit_domain(e, &term->domain));
  items_add(e, &members, ".num_products = %d, .products = %s", list.count,
            emit_array(e, "IrkProduct", "products", &list));
  return items_block(e, &members);
}

static const char *emit_traits(Emitter *e, const IrkSystem *system) {
  Items traits = {0};
  for (int f = 0; f < e->model->spaces[system->space].num_fields; f++) {
    const IrkFieldTraits *field = &system->traits[f];
    items_add(e, &traits, "{.differential = %s, .has_diagonal = %s, .order = %d}",
              c_bool(field->differential), c_bool(field->has_diagonal), field->order);
  }
  return emit_array(e, "IrkFieldTraits", "traits", &traits);
}

static void add_tableau_matrices(Emitter *e, Items *members, const IrkSystem *system) {
  const double *const matrices[] = {system->B, system->C, system->L,
                                    system->N, system->P, system->Q};
  for (int n = 0; n < 6; n++)
    items_add(e, members, ".%c = %s", "BCLNPQ"[n],
              emit_doubles(e, "tableau", system->num_stages * system->num_stages, matrices[n]));
}

const char *emit_system(Emitter *e, const System *system, const char *stem, bool tuned) {
  if (!system) return "NULL";
  const IrkSystem *data = &system->data;
  const Kernel **pencils = tuned ? pencils_of(e, system) : NULL;
  Items integrals = {0}, members = {0};
  for (int n = 0; n < system->terms.count; n++) {
    const Term *term = &system->terms.list[n];
    const char *products = tuned ? emit_products(e, term) : NULL;
    items_add(e, &integrals, "%s",
              products ? products
                       : emit_integral(e, data, term, pencils ? pencils[n] : NULL, stem));
  }

  items_add(e, &members, ".space = %d, .num_stages = %d, .solves_for_values = %s", data->space,
            data->num_stages, c_bool(data->solves_for_values));
  add_tableau_matrices(e, &members, data);
  items_add(e, &members, ".num_integrals = %d, .integrals = %s", integrals.count,
            emit_array(e, "IrkSystemIntegral", "integrals", &integrals));
  items_add(e, &members, ".varies = {%u, %u, %u}", data->varies[0], data->varies[1],
            data->varies[2]);
  items_add(e, &members, ".linear = %s, .symmetric = %s, .has_pencil = %s", c_bool(data->linear),
            c_bool(data->symmetric), c_bool(pencils));
  items_add(e, &members, ".traits = %s", emit_traits(e, data));
  return arena_printf(e->arena, "&%s", emit_struct(e, "IrkSystem", stem, &members));
}
