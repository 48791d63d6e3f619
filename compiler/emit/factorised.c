#include "emit/factorised.h"

void write_contraction(const Frame *f, Writer *w, Contraction shape, const char *table,
                       const char *in, const char *out) {
  write_line(w, "irk_contract%s((IrkContraction){%d, %d, %d, %d, %s}, %s, %s, %s);",
             f->precision->suffix, shape.outer, shape.rows, shape.columns, shape.inner,
             c_bool(shape.add), table, in, out);
}

typedef struct {
  Frame *frame;
  Writer *writer;
  const Operand *operand;
  bool integrating;
  int normal_axis; /* of a facet; -1 in the cell */
  int num_temporaries;
} Sweep;

static int num_points_along(const Sweep *sweep, int axis) {
  return axis == sweep->normal_axis ? 1 : sweep->frame->kernel->rule.num_line_points;
}

static int normal_axis_of(const IrkCell *cell, int facet) {
  int axis = 0;
  while (cell->normals[facet][axis] == 0) axis++;
  return axis;
}

/* Along the normal, the table has a row for each of the two ends; `end` picks one. */
static const char *factor_table(const Sweep *sweep, int axis, int derivative) {
  static const double ends[] = {0, 1};
  Frame *f = sweep->frame;
  const Element *element = sweep->operand->element;
  const Rule *rule = &f->kernel->rule;
  const int n = element->data.degree + 1, m = rule->num_line_points;
  if (axis == sweep->normal_axis) {
    const double *rows = element_tabulate_factors(f->arena, element, derivative, 2, ends);
    return arena_printf(f->arena, "&%s[%d * end]",
                        f->precision->table(f->emitter, "factors", 2 * n, rows), n);
  }
  const double *values =
      element_tabulate_factors(f->arena, element, derivative, m, rule->line_points);
  if (!sweep->integrating) return f->precision->table(f->emitter, "factors", m * n, values);
  double *weighted = ARENA_NEW(f->arena, double, m *n);
  for (int q = 0; q < m; q++)
    for (int i = 0; i < n; i++) weighted[i * m + q] = rule->line_weights[q] * values[q * n + i];
  return f->precision->table(f->emitter, "weighted_factors", m * n, weighted);
}

/* Axes below this one run over points already; those above it, still over dofs. */
static Contraction shape_along(const Sweep *sweep, int axis) {
  const int n = sweep->operand->element->data.degree + 1;
  Contraction shape = {1, num_points_along(sweep, axis), n, 1, false};
  for (int a = 0; a < axis; a++) shape.inner *= num_points_along(sweep, a);
  for (int a = axis + 1; a < sweep->frame->cell->dim; a++) shape.outer *= n;
  return shape;
}

static bool agree_below(const Entry *a, const Entry *b, int axis) {
  for (int k = 0; k < axis; k++)
    if (a->symbol->symbol.derivatives[k] != b->symbol->symbol.derivatives[k]) return false;
  return true;
}

/* Whether no earlier entry has the same derivatives up to and including this axis. */
static bool leads(const Operand *operand, const Entry *entry, int axis) {
  for (const Entry *earlier = operand->entries; earlier < entry; earlier++)
    if (agree_below(earlier, entry, axis + 1)) return false;
  return true;
}

/* Links `partial`, which has the leader's derivatives along the axes below, with all entries that
 * have them too. */
static void write_sweep(Sweep *sweep, int axis, const Entry *leader, const char *partial) {
  Frame *f = sweep->frame;
  const Operand *operand = sweep->operand;
  const Contraction forward = shape_along(sweep, axis);
  Contraction back = {forward.outer, forward.columns, forward.rows, forward.inner, false};
  const bool last = axis + 1 == f->cell->dim;
  for (const Entry *entry = leader; entry < operand->entries + operand->num_entries; entry++) {
    if (!agree_below(entry, leader, axis) || !leads(operand, entry, axis)) continue;
    const char *table = factor_table(sweep, axis, entry->symbol->symbol.derivatives[axis]);
    const char *next = last ? arena_printf(f->arena, "&at[%d]", entry->offset)
                            : arena_printf(f->arena, "partial%d", sweep->num_temporaries++);
    if (!last) frame_array(f, sweep->writer, next, forward.outer * forward.rows * forward.inner);
    if (!sweep->integrating) write_contraction(f, sweep->writer, forward, table, partial, next);
    if (!last) write_sweep(sweep, axis + 1, entry, next);
    if (sweep->integrating) write_contraction(f, sweep->writer, back, table, next, partial);
    back.add = true;
  }
}

/* One sweep for each axis that a facet may be normal to. */
static void write_facet_sweeps(Sweep *sweep) {
  Frame *f = sweep->frame;
  int axes[IRK_MAX_CELL_FACETS], ends[IRK_MAX_CELL_FACETS];
  for (int facet = 0; facet < f->cell->num_facets; facet++) {
    axes[facet] = normal_axis_of(f->cell, facet);
    ends[facet] = f->cell->normals[facet][axes[facet]] > 0;
  }
  write_line(sweep->writer, "const int axis = %s[facet];",
             emit_ints(f->emitter, "facet_axes", f->cell->num_facets, axes));
  write_line(sweep->writer, "const int end = %s[facet];",
             emit_ints(f->emitter, "facet_ends", f->cell->num_facets, ends));
  for (int axis = 0; axis < f->cell->dim; axis++) {
    sweep->normal_axis = axis;
    if (axis == 0)
      write_open(sweep->writer, "if (axis == 0)");
    else if (axis + 1 < f->cell->dim)
      write_open(sweep->writer, "else if (axis == %d)", axis);
    else
      write_open(sweep->writer, "else");
    write_sweep(sweep, 0, sweep->operand->entries, "grid");
    write_close(sweep->writer);
  }
}

void write_factorised(Frame *f, Writer *w, const Operand *operand, bool integrating) {
  const IrkElement *element = &operand->element->data;
  const int n = element->num_dofs;
  const char *lattice = emit_ints(f->emitter, "lattice", n, element->lattice);
  Sweep sweep = {f, w, operand, integrating, -1, 0};
  frame_array(f, w, "grid", n);
  if (!integrating)
    write_line(w, "for (int i = 0; i < %d; i++) grid[%s[i]] = dofs[i];", n, lattice);
  if (f->kernel->measure == IRK_CELLS)
    write_sweep(&sweep, 0, operand->entries, "grid");
  else
    write_facet_sweeps(&sweep);
  if (integrating) write_line(w, "for (int i = 0; i < %d; i++) dofs[i] = grid[%s[i]];", n, lattice);
}
