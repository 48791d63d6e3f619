#include "emit/names.h"

/* ---- Variables ---- */

const char *side_suffix(Side side) { return side == SIDE_MINUS ? "_minus" : ""; }

static const char *field_name(const Model *model, const Operand *operand) {
  const Symbol *symbol = &operand->symbol;
  if (symbol->kind == SYMBOL_COORDINATE) return NULL;
  const int function =
      symbol->kind == SYMBOL_FUNCTION ? symbol->index : model->stepper.data.unknown;
  const IrkFunctionSpec *spec = &model->functions[function];
  return spec->space == operand->space ? spec->field_names[symbol->field] : NULL;
}

const char *frame_name(const Frame *f, const char *role, const Operand *operand) {
  const Symbol *symbol = &operand->symbol;
  const int number = symbol->kind == SYMBOL_COORDINATE ? symbol->component : operand->dofs.first;
  const char *field = c_suffix(f->arena, field_name(f->emitter->model, operand));
  if (symbol->kind == SYMBOL_FUNCTION) role = arena_printf(f->arena, "%s%d_", role, symbol->index);
  return arena_printf(f->arena, "%s%d%s%s", role, number, field, side_suffix(symbol->side));
}

const char *frame_points_name(const Frame *f, const Operand *operand) {
  static const char *const roles[] = {
      [SYMBOL_COORDINATE] = "x",    [SYMBOL_FUNCTION] = "f",     [SYMBOL_TEST] = "v",
      [SYMBOL_STATE] = "U",         [SYMBOL_RATE] = "R",         [SYMBOL_START] = "u",
      [SYMBOL_STATE_CHANGE] = "dU", [SYMBOL_RATE_CHANGE] = "dR",
  };
  return arena_printf(f->arena, "%s_at", frame_name(f, roles[operand->symbol.kind], operand));
}

/* Hexahedra may see their common facet turned or reflected. */
static const char *point_index(const Frame *f, Side side) {
  return side == SIDE_MINUS && f->cell->type == IRK_HEXAHEDRON ? "across[q]" : "q";
}

const char *frame_entry(const Frame *f, const Operand *operand, const Entry *entry) {
  const char *name = frame_points_name(f, operand);
  if (entry->constant) return arena_printf(f->arena, "%s[%d]", name, entry->offset);
  const char *index = c_offset(f->arena, entry->offset, point_index(f, operand->symbol.side));
  return arena_printf(f->arena, "%s[%s]", name, index);
}

const char *frame_slot_name(const Frame *f, int slot) {
  return arena_printf(f->arena, "c%d%s", slot,
                      c_suffix(f->arena, f->emitter->model->slot_names[slot]));
}

const char *frame_input_name(const Frame *f, const Symbol *symbol) {
  const char *stem = symbol->index == INPUT_NODE ? "node" : "offset";
  const char *side = side_suffix(symbol->side);
  if (symbol->index == INPUT_VERTEX_SIZE)
    return arena_printf(f->arena, "size%d%s", symbol->component, side);
  return arena_printf(f->arena, "%s%d%c%s", stem, symbol->component / f->cell->dim,
                      "xyz"[symbol->component % f->cell->dim], side);
}

/* ---- Symbols ---- */

static const char *reference_coordinate(const Frame *f, const Symbol *symbol) {
  const Rule *rule = &f->kernel->rule;
  if (f->kernel->places.by_axis) {
    const char *line = emit_doubles(f->emitter, "points", rule->num_line_points, rule->line_points);
    const unsigned axis = (unsigned)PLACE_AXIS << symbol->component;
    return arena_printf(f->arena, "%s[%s]", line, formula_index(&f->formulas, axis));
  }
  const int count = rule->num_points, num_sets = frame_num_point_sets(f);
  double *column = ARENA_NEW(f->arena, double, (size_t)num_sets *count);
  for (int set = 0; set < num_sets; set++) {
    const double *points = frame_points(f, set);
    for (int q = 0; q < count; q++)
      column[set * count + q] = points[q * f->cell->dim + symbol->component];
  }
  const char *table = emit_doubles(f->emitter, "points", num_sets * count, column);
  if (f->kernel->measure == IRK_CELLS) return arena_printf(f->arena, "%s[q]", table);
  return arena_printf(f->arena, "%s[%d * facet%s + %s]", table, count, side_suffix(symbol->side),
                      point_index(f, symbol->side));
}

static const char *cell_input(const Frame *f, const Symbol *symbol) {
  if (symbol->index == INPUT_FACET) return "facet";
  if (symbol->index != INPUT_NORMAL) return frame_input_name(f, symbol);
  double column[IRK_MAX_CELL_FACETS];
  for (int facet = 0; facet < f->cell->num_facets; facet++)
    column[facet] = f->cell->normals[facet][symbol->component];
  return arena_printf(f->arena, "%s[facet]",
                      emit_doubles(f->emitter, "normals", f->cell->num_facets, column));
}

static const char *time_of(const Kernel *kernel) {
  if (kernel->kind != KERNEL_RESIDUAL && kernel->kind != KERNEL_ACTION) return "state->t";
  return kernel->num_stages > 1 ? "stages->times[stage]" : "stages->times[0]";
}

const char *name_of_symbol(const Formulas *formulas, const Expr *e) {
  const Frame *f = formulas->context;
  const Symbol *symbol = &e->symbol;
  if (symbol->reference) {
    const Operand *operand = operands_find(f->emitter->pullback, &f->kernel->inputs, symbol);
    return frame_entry(f, operand, operand_entry(operand, e));
  }
  switch (symbol->kind) {
  case SYMBOL_SLOT: return frame_slot_name(f, symbol->index);
  case SYMBOL_TIME: return time_of(f->kernel);
  case SYMBOL_START_TIME: return "stages->t";
  case SYMBOL_POINT_INPUT: return reference_coordinate(f, symbol);
  default: return cell_input(f, symbol);
  }
}
