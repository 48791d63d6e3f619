#include "emit/factorised.h"

typedef struct {
  Frame *frame;
  Writer *writer;
  const Operand *operand;
  bool integrating;
  int normal_axis; /* of a facet; -1 in the cell */
  int num_temporaries;
  const char *points; /* the array that the entries' offsets count in */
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
  double *weighted = ARENA_NEW(f->arena, double, (size_t)m *n);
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
    const char *next = last ? arena_printf(f->arena, "&%s[%d]", sweep->points, entry->offset)
                            : arena_printf(f->arena, "partial%d", sweep->num_temporaries++);
    if (!last) frame_array(f, sweep->writer, next, forward.outer * forward.rows * forward.inner);
    if (!sweep->integrating) write_contraction(f, sweep->writer, forward, table, partial, next);
    if (!last) write_sweep(sweep, axis + 1, entry, next);
    if (sweep->integrating) write_contraction(f, sweep->writer, back, table, next, partial);
    back.add = true;
  }
}

/* ---- Collocation ---- */

static int order_of(const Entry *entry) { return symbol_order(&entry->symbol->symbol); }

/* With as many points as dofs along an axis, or a few more, a gradient is cheaper to take from the
 * values at the points: 6 contractions in place of 9 on a hexahedron. */
static bool suits_collocation(const Sweep *sweep) {
  const Operand *operand = sweep->operand;
  const int spare = sweep->frame->kernel->rule.num_line_points - operand->element->data.degree - 1;
  int slopes = 0;
  for (int n = 0; n < operand->num_entries; n++) {
    if (order_of(&operand->entries[n]) > 1) return false;
    slopes += order_of(&operand->entries[n]);
  }
  return slopes == 3 && (spare == 0 || spare == 1);
}

/* The slope at point i of the Lagrange polynomial of point j. */
static double lagrange_slope(int count, const double *x, int i, int j) {
  double sum = 0, product = 1;
  for (int k = 0; k < count; k++) {
    if (k == j) continue;
    sum += 1 / (x[j] - x[k]);
    product *= (k == i ? 1 : x[i] - x[k]) / (x[j] - x[k]);
  }
  return i == j ? sum : product;
}

/* D, or its adjoint in the rule's inner product. */
static const char *slope_table(const Sweep *sweep) {
  Frame *f = sweep->frame;
  const Rule *rule = &f->kernel->rule;
  const int m = rule->num_line_points;
  double *table = ARENA_NEW(f->arena, double, (size_t)m *m);
  for (int i = 0; i < m; i++)
    for (int j = 0; j < m; j++) {
      const double slope = lagrange_slope(m, rule->line_points, i, j);
      if (sweep->integrating)
        table[j * m + i] = slope * rule->line_weights[i] / rule->line_weights[j];
      else
        table[i * m + j] = slope;
    }
  return f->precision->table(f->emitter, "slopes", m * m, table);
}

/* Between the dofs and the values, which are the array `values`. */
static void write_value_sweep(Sweep *sweep) {
  Symbol symbol = sweep->operand->entries->symbol->symbol;
  symbol.derivatives[0] = symbol.derivatives[1] = symbol.derivatives[2] = 0;
  Entry value = {.symbol = expr_symbol(sweep->frame->emitter->model->graph, symbol)};
  Operand operand = *sweep->operand;
  operand.entries = &value;
  operand.num_entries = 1;
  Sweep values = *sweep;
  values.operand = &operand;
  values.points = "values";
  write_sweep(&values, 0, &value, "grid");
}

static void write_collocated(Sweep *sweep) {
  Frame *f = sweep->frame;
  const Operand *operand = sweep->operand;
  const int m = f->kernel->rule.num_line_points;
  const bool has_value = order_of(operand->entries) == 0; /* it would be the first */
  if (has_value)
    write_line(sweep->writer, "%s *values = at;", f->precision->lanes);
  else
    frame_array(f, sweep->writer, "values", m * m * m);
  if (!sweep->integrating) write_value_sweep(sweep);
  Contraction shape = {m * m, m, m, 1, has_value && sweep->integrating};
  for (int axis = 0; axis < 3; axis++, shape.outer /= m, shape.inner *= m) {
    const char *slope =
        arena_printf(f->arena, "&at[%d]", operand->entries[has_value + axis].offset);
    if (sweep->integrating)
      write_contraction(f, sweep->writer, shape, slope_table(sweep), slope, "values");
    else
      write_contraction(f, sweep->writer, shape, slope_table(sweep), "values", slope);
    shape.add = sweep->integrating;
  }
  if (sweep->integrating) write_value_sweep(sweep);
}

/* ---- Facets, and the whole ---- */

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
  Sweep sweep = {f, w, operand, integrating, -1, 0, "at"};
  frame_array(f, w, "grid", n);
  if (!integrating)
    write_line(w, "for (int i = 0; i < %d; i++) grid[%s[i]] = dofs[i];", n, lattice);
  if (f->kernel->measure != IRK_CELLS)
    write_facet_sweeps(&sweep);
  else if (suits_collocation(&sweep))
    write_collocated(&sweep);
  else
    write_sweep(&sweep, 0, operand->entries, "grid");
  if (integrating) write_line(w, "for (int i = 0; i < %d; i++) dofs[i] = grid[%s[i]];", n, lattice);
}
