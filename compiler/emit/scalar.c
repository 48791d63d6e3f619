#include "emit/scalar.h"

#include "emit/formula.h"
#include "stages/time.h"

static const char *scalar_symbol(const Formulas *f, const Expr *e) {
  const Emitter *emitter = f->context;
  const Symbol *s = &e->symbol;
  if (s->kind == SYMBOL_SLOT) return arena_printf(f->arena, "values[%d]", s->index);
  if (s->kind == SYMBOL_TIME) return "t";
  if (s->kind == SYMBOL_COORDINATE) return arena_printf(f->arena, "x[%d]", s->component);
  if (s->index == INPUT_VERTEX_SIZE)
    return arena_printf(f->arena, "vertex_sizes[%d]", s->component);
  return arena_printf(f->arena, "(coordinates[%d] - coordinates[%d])", s->component,
                      s->component % emitter->pullback->sides[0].cell->dim);
}

/* Writes the steps that the roots need, and returns the roots' formulas. */
static Items write_steps(Emitter *e, Writer *body, int num_roots, const Expr **roots) {
  Places nowhere = {0};
  const Schedule schedule =
      schedule_create(e->model->graph, &nowhere, (ExprList){num_roots, roots}, PLACE_CALL);
  const Formulas formulas = {.arena = e->arena,
                             .schedule = &schedule,
                             .precision = &double_precision,
                             .symbol = scalar_symbol,
                             .context = e};
  for (int n = 0; n < schedule.count; n++)
    if (schedule.steps[n].variable >= 0) formula_write_step(&formulas, body, &schedule.steps[n]);
  Items results = {0};
  for (int n = 0; n < num_roots; n++)
    items_add(e, &results, "%s", formula_value(&formulas, roots[n]));
  return results;
}

static Writer returning(Emitter *e, const Expr *value) {
  Writer body = writer_create(e->arena, 1);
  const Items results = write_steps(e, &body, 1, &value);
  write_line(&body, "return %s;", results.list[0]);
  return body;
}

const char *emit_compute(Emitter *e, const Expr *value, const char *slot_name) {
  const Writer body = returning(e, value);
  const char *comment = slot_name ? c_comment(e->arena, slot_name) : NULL;
  return emit_function(e, "compute", comment, "double", "const double *values", &body);
}

const char *emit_amplitude(Emitter *e, const Expr *value) {
  const Writer body = returning(e, value);
  return emit_function(e, "amplitude", NULL, "double", "const double *values, double t", &body);
}

const char *emit_move(Emitter *e, const Snap *snap) {
  const int dim = e->pullback->sides[0].cell->dim;
  const Expr *point[3];
  for (int axis = 0; axis < dim; axis++) point[axis] = time_resolve(e->model, snap->point[axis]);
  Writer body = writer_create(e->arena, 1);
  const Items results = write_steps(e, &body, dim, point);
  write_line(&body, "const double point[] = %s;", items_braced(e, &results));
  write_line(&body, "for (int axis = 0; axis < %d; axis++) moved[axis] = point[axis];", dim);
  return emit_function(e, "snap", NULL, "void",
                       "const double *values, const double *x, double *moved", &body);
}

const char *emit_cell_matrices(Emitter *e, const Element *element) {
  const ElementMatrices matrices = geometry_element_matrices(e->pullback->sides, element);
  const int num_basis = element->data.num_dofs * element->data.num_functions;
  const int num_dual = element->data.num_dofs * element->data.num_dofs;
  const Expr **entries = ARENA_NEW(e->arena, const Expr *, num_basis + num_dual);
  for (int n = 0; n < num_basis + num_dual; n++)
    entries[n] = n < num_basis ? matrices.basis[n] : matrices.dual[n - num_basis];

  Writer body = writer_create(e->arena, 1);
  const Items results = write_steps(e, &body, num_basis + num_dual, entries);
  write_line(&body, "for (int n = 0; n < %d; n++) basis_matrix[n] = 0;", num_basis);
  write_line(&body, "for (int n = 0; n < %d; n++) dual_matrix[n] = 0;", num_dual);
  for (int n = 0; n < num_basis + num_dual; n++) {
    if (expr_is(entries[n], 0)) continue;
    if (n < num_basis)
      write_line(&body, "basis_matrix[%d] = %s;", n, results.list[n]);
    else
      write_line(&body, "dual_matrix[%d] = %s;", n - num_basis, results.list[n]);
  }
  return emit_function(e, "cell_matrices", element->data.family, "void",
                       "const double *coordinates, const double *vertex_sizes, "
                       "double *basis_matrix, double *dual_matrix",
                       &body);
}
