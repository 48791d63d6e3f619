#include "emit/basis.h"

#include "emit/factorised.h"
#include "emit/names.h"

enum { LARGEST_TABLE = 4000000 };

/* ---- Dense tables ---- */

/* Adds an entry's rows to table[point value][function], or to its weighted transpose. */
static void tabulate_entry(const Frame *f, const Operand *operand, const Entry *entry, int facet,
                           bool integrating, double *table) {
  const Rule *rule = &f->kernel->rule;
  const int n = operand->element->data.num_functions;
  const int num_points = entry->constant && !integrating ? 1 : rule->num_points;
  const double *values = frame_tabulate(f, operand, entry->symbol, facet, num_points);
  for (int q = 0; q < num_points; q++) {
    const int row = entry->offset + (entry->constant ? 0 : q);
    for (int i = 0; i < n; i++) {
      if (integrating)
        table[i * operand->size + row] += rule->weights[q] * values[q * n + i];
      else
        table[row * n + i] = values[q * n + i];
    }
  }
}

/* A C expression for the table of the cell, or of the facet whose variable ends in `side`. */
static const char *dense_table(Frame *f, const Operand *operand, bool integrating,
                               const char *side) {
  const int num_sets = frame_num_point_sets(f);
  if ((double)operand->size * operand->element->data.num_functions * num_sets > LARGEST_TABLE) {
    emitter_refuse(f->emitter, f->kernel->span,
                   "this needs a table of more than four million basis values; give a lower "
                   "degree= for the integral, or use an element of lower degree");
    return "NULL";
  }
  const int size = operand->size * operand->element->data.num_functions;
  double *tables = ARENA_NEW(f->arena, double, (size_t)num_sets *size);
  for (int set = 0; set < num_sets; set++)
    for (int n = 0; n < operand->num_entries; n++)
      tabulate_entry(f, operand, &operand->entries[n], set, integrating,
                     tables + (size_t)set * size);
  const char *name = f->precision->table(f->emitter, integrating ? "weighted_basis" : "basis",
                                         num_sets * size, tables);
  return f->kernel->measure == IRK_CELLS
             ? name
             : arena_printf(f->arena, "(&%s[%d * facet%s])", name, size, side);
}

/* ---- The per-cell basis matrix ---- */

static bool varies(const Expr *entry) { return entry->kind != EXPR_NUMBER; }

void basis_write_transform(Frame *f, int transform) {
  const Transform *t = &f->kernel->transforms[transform];
  Items entries = {0};
  for (int n = 0; n < t->element->data.num_dofs * t->element->data.num_functions; n++)
    if (varies(t->matrix[n]))
      items_add(f->emitter, &entries, "%s", formula_lanes(&f->formulas, t->matrix[n]));
  write_line(&f->body, "const %s matrix%d[] = %s;", f->precision->lanes, transform,
             items_braced(f->emitter, &entries));
  f->size += entries.count;
}

/* reference = matrix^T dofs, or dofs = matrix reference. */
static void write_transform(const Frame *f, Writer *w, const Operand *operand, bool integrating) {
  const Expr **matrix = f->kernel->transforms[operand->transform].matrix;
  const int rows = operand->element->data.num_dofs, columns = operand->element->data.num_functions;
  Text *sums = ARENA_NEW(f->arena, Text, columns);
  for (int n = 0, stored = 0; n < rows * columns; n++) {
    if (expr_is(matrix[n], 0)) continue;
    Text *sum = &sums[integrating ? n / columns : n % columns];
    sum->arena = f->arena;
    if (sum->length) text_printf(sum, " + ");
    if (varies(matrix[n]))
      text_printf(sum, "matrix[%d] * ", stored++);
    else if (!expr_is(matrix[n], 1))
      text_printf(sum, "%s * ", f->precision->literal(f->arena, matrix[n]->number));
    text_printf(sum, "%s[%d]", integrating ? "reference" : "dofs",
                integrating ? n % columns : n / columns);
  }
  for (int n = 0; n < (integrating ? rows : columns); n++)
    write_line(w, "%s[%d] = %s;", integrating ? "dofs" : "reference", n, text_string(&sums[n]));
}

static void write_dense(Frame *f, Writer *w, const Operand *operand, bool integrating) {
  const int n = operand->element->data.num_functions;
  const bool transformed = operand->transform >= 0;
  const char *table = dense_table(f, operand, integrating, "");
  const char *dofs = transformed ? "reference" : "dofs";
  if (transformed) frame_array(f, w, dofs, n);
  if (transformed && !integrating) write_transform(f, w, operand, false);
  if (integrating)
    write_contraction(f, w, (Contraction){1, n, operand->size, 1, false}, table, "at", dofs);
  else
    write_contraction(f, w, (Contraction){1, operand->size, n, 1, false}, table, dofs, "at");
  if (transformed && integrating) write_transform(f, w, operand, true);
}

/* ---- The functions and their calls ---- */

/* Such as "S3 at 16 points: v, v_X, v_Y". */
static const char *describe(const Frame *f, const Operand *operand) {
  const IrkElement *element = &operand->element->data;
  Text text = {.arena = f->arena};
  text_printf(&text, "%s%d at %d points:", element->family, element->degree,
              f->kernel->rule.num_points);
  for (int n = 0; n < operand->num_entries; n++) {
    const Symbol *symbol = &operand->entries[n].symbol->symbol;
    text_printf(&text, "%s v", n ? "," : "");
    if (element->value_size > 1)
      text_printf(&text, "[%d]", symbol->component % element->value_size);
    const char *separator = "_";
    for (int axis = 0; axis < 3; axis++)
      for (int k = 0; k < symbol->derivatives[axis]; k++, separator = "")
        text_printf(&text, "%s%c", separator, "XYZ"[axis]);
  }
  return text_string(&text);
}

static void write_call(Frame *f, const Operand *operand, const char *dofs, bool integrating) {
  Writer body = writer_create(f->arena, 1);
  if (operand->factorised)
    write_factorised(f, &body, operand, integrating);
  else
    write_dense(f, &body, operand, integrating);

  const char *lanes = f->precision->lanes, *at = frame_points_name(f, operand);
  Text parameters = {.arena = f->arena}, arguments = {.arena = f->arena};
  if (f->kernel->measure != IRK_CELLS) {
    text_printf(&parameters, "int facet, ");
    text_printf(&arguments, "facet%s, ", side_suffix(operand->symbol.side));
  }
  if (operand->transform >= 0) {
    text_printf(&parameters, "const %s *matrix, ", lanes);
    text_printf(&arguments, "matrix%d, ", operand->transform);
  }
  if (integrating)
    text_printf(&parameters, "%s *restrict at, %s *restrict dofs", lanes, lanes);
  else
    text_printf(&parameters, "const %s *restrict dofs, %s *restrict at", lanes, lanes);
  text_printf(&arguments, "%s, %s", integrating ? at : dofs, integrating ? dofs : at);
  const char *name =
      emit_function(f->emitter, integrating ? "integrate" : "evaluate", describe(f, operand),
                    "IRK_SHARED void", text_string(&parameters), &body);
  write_line(&f->body, "%s(%s);", name, text_string(&arguments));
}

void basis_evaluate(Frame *f, const Operand *input, const char *dofs) {
  frame_array(f, &f->body, frame_points_name(f, input), input->size);
  write_call(f, input, dofs, false);
}

void basis_integrate(Frame *f, const Operand *output, const char *dofs) {
  write_call(f, output, dofs, true);
}

void basis_evaluate_row(Frame *f, const Operand *input) {
  const int n = input->dofs.count;
  if (input->factorised || input->transform >= 0) {
    frame_array(f, &f->body, "unit", n);
    write_line(&f->body, "for (int i = 0; i < %d; i++) unit[i] = irk_splat(i == row);", n);
    basis_evaluate(f, input, "unit");
    return;
  }
  const char *at = frame_points_name(f, input);
  frame_array(f, &f->body, at, input->size);
  write_line(&f->body, "for (int q = 0; q < %d; q++) %s[q] = irk_splat(%s[%d * q + row]);",
             input->size, at, dense_table(f, input, false, side_suffix(input->symbol.side)), n);
}
