#include "emit/moves.h"

#include "emit/names.h"

/* The variable for the batch's rows of one of IrkData's arrays. */
static const char *rows_of(Frame *f, const char *stem, const char *type, const char *array,
                           int pitch, Side side) {
  const char *suffix = side_suffix(side), *name = arena_printf(f->arena, "%s%s", stem, suffix);
  if (!frame_is_new(f, name)) return name;
  write_line(&f->body, "%s spare_%s[%d * %s];", type, name, pitch, f->precision->width);
  write_line(&f->body, "const %s *%s = irk_rows(batch%s, data->%s, spare_%s, sizeof spare_%s);",
             type, name, suffix, array, name, name);
  f->size += 2L * pitch;
  return name;
}

/* ---- Geometry ---- */

static int coordinates_pitch(const Frame *f) {
  return f->cell->dim * irk_cell_num_nodes(f->cell, f->emitter->model->mesh.geometry);
}

static bool is_loaded(const Step *step, bool from_sizes, Side side) {
  const Symbol *symbol = &step->node->symbol;
  return step->node->kind == EXPR_SYMBOL && symbol->kind == SYMBOL_CELL_INPUT &&
         step->place == PLACE_CELL && symbol->side == side &&
         (symbol->index == INPUT_VERTEX_SIZE) == from_sizes;
}

static void write_load(const Frame *f, Writer *w, Symbol symbol, int pitch) {
  symbol.side = SIDE_NONE;
  const char *name = frame_input_name(f, &symbol), *suffix = f->precision->suffix;
  const int k = symbol.component;
  if (symbol.index == INPUT_OFFSET)
    write_line(w, "*%s = irk_difference%s((IrkRows){rows, %d}, %d, %d);", name, suffix, pitch, k,
               k % f->cell->dim);
  else
    write_line(w, "*%s = irk_column%s((IrkRows){rows, %d}, %d);", name, suffix, pitch, k);
}

static void load_inputs(Frame *f, bool from_sizes, Side side) {
  const Schedule *schedule = &f->kernel->schedule;
  const int pitch = from_sizes ? f->cell->num_vertices : coordinates_pitch(f);
  Text parameters = {.arena = f->arena}, names = parameters, arguments = parameters;
  Writer body = writer_create(f->arena, 1);
  text_printf(&parameters, "const double *restrict rows");
  for (int n = 0; n < schedule->count; n++) {
    if (!is_loaded(&schedule->steps[n], from_sizes, side)) continue;
    Symbol symbol = schedule->steps[n].node->symbol;
    text_printf(&names, "%s%s", names.length ? ", " : "", frame_input_name(f, &symbol));
    text_printf(&arguments, ", &%s", frame_input_name(f, &symbol));
    symbol.side = SIDE_NONE;
    text_printf(&parameters, ", %s *%s", f->precision->lanes, frame_input_name(f, &symbol));
    write_load(f, &body, symbol, pitch);
  }
  if (!names.length) return;
  const char *array = from_sizes ? "vertex_sizes" : "coordinates";
  const char *rows = rows_of(f, array, "double", array, pitch, side);
  const char *load =
      emit_function(f->emitter, "load", NULL, "IRK_SHARED void", text_string(&parameters), &body);
  write_line(&f->body, "%s %s;", f->precision->lanes, text_string(&names));
  write_line(&f->body, "%s(%s%s);", load, rows, text_string(&arguments));
}

void moves_load_cell_inputs(Frame *f) {
  for (int from_sizes = 0; from_sizes < 2; from_sizes++) {
    load_inputs(f, from_sizes, SIDE_NONE);
    load_inputs(f, from_sizes, SIDE_MINUS);
  }
}

const char *moves_gather_offsets(Frame *f, const Operand *input) {
  const int pitch = coordinates_pitch(f);
  Writer body = writer_create(f->arena, 1);
  write_line(
      &body,
      "for (int i = 0; i < %d; i++) out[i] = irk_difference%s((IrkRows){rows, %d}, %d * i, 0);",
      input->dofs.count, f->precision->suffix, pitch, f->cell->dim);
  const char *parameters =
      arena_printf(f->arena, "const double *restrict rows, %s *out", f->precision->lanes);
  const char *load = emit_function(f->emitter, "load", NULL, "IRK_SHARED void", parameters, &body);
  const char *rows = rows_of(f, "coordinates", "double", "coordinates", pitch, input->symbol.side);
  const char *name = frame_name(f, "x", input);
  frame_array(f, &f->body, name, input->dofs.count);
  write_line(&f->body, "%s(&%s[%d], %s);", load, rows, input->symbol.component, name);
  return name;
}

/* ---- Dofs ---- */

static const char *map_of(Frame *f, const Operand *operand) {
  const char *stem = arena_printf(f->arena, "map%d", operand->space);
  const char *array = arena_printf(f->arena, "dofs[%d]", operand->space);
  const char *map = rows_of(f, stem, "int", array, operand->cell_dofs, operand->symbol.side);
  return operand->dofs.first ? arena_printf(f->arena, "&%s[%d]", map, operand->dofs.first) : map;
}

static const char *layout_of(const Frame *f, const Operand *operand, Node node) {
  return arena_printf(f->arena, "(IrkDofs){map, %d, %d, %d}, (IrkNode){%d, %d}", operand->cell_dofs,
                      operand->dofs.stride, operand->dofs.count, node.copies, node.num_stages);
}

void moves_gather(Frame *f, const Operand *operand, Node node, bool in_kernel_precision,
                  const char *vector, const char *array) {
  const bool rounds = f->precision == &single_precision && !in_kernel_precision;
  Writer body = writer_create(f->arena, 1);
  write_line(&body, "irk_gather%s(%s, vector, out);", rounds ? "_rounded" : f->precision->suffix,
             layout_of(f, operand, node));
  const char *parameters =
      arena_printf(f->arena, "const int *map, const %s *vector, %s *restrict out",
                   rounds ? "double" : f->precision->real, f->precision->lanes);
  const char *gather =
      emit_function(f->emitter, "gather", NULL, "IRK_SHARED void", parameters, &body);
  write_line(&f->body, "%s(%s, %s, %s);", gather, map_of(f, operand), vector, array);
}

void moves_scatter(Frame *f, const Operand *operand, Node node, const char *array,
                   const char *vector) {
  Writer body = writer_create(f->arena, 1);
  write_line(&body, "irk_scatter%s(%s, count, in, vector);", f->precision->suffix,
             layout_of(f, operand, node));
  const char *parameters = arena_printf(
      f->arena, "const int *restrict map, int count, const %s *restrict in, %s *restrict vector",
      f->precision->lanes, f->precision->real);
  const char *scatter =
      emit_function(f->emitter, "scatter", NULL, "IRK_SHARED void", parameters, &body);
  write_line(&f->body, "%s(%s, batch.count, %s, %s);", scatter, map_of(f, operand), array, vector);
}
