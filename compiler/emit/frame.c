#include "emit/frame.h"

#include "emit/names.h"

#include <string.h>

void frame_array(Frame *f, Writer *w, const char *name, int count) {
  write_line(w, "%s %s[%d];", f->precision->lanes, name, count);
  f->size += count;
}

void write_contraction(const Frame *f, Writer *w, Contraction shape, const char *table,
                       const char *in, const char *out) {
  write_line(w, "irk_contract%s((IrkContraction){%d, %d, %d, %d, %s}, %s, %s, %s);",
             f->precision->suffix, shape.outer, shape.rows, shape.columns, shape.inner,
             c_bool(shape.add), table, in, out);
}

bool frame_is_new(Frame *f, const char *name) {
  for (int n = 0; n < f->declared.count; n++)
    if (strcmp(f->declared.list[n], name) == 0) return false;
  items_add(f->emitter, &f->declared, "%s", name);
  return true;
}

int frame_num_point_sets(const Frame *f) {
  return f->kernel->measure == IRK_CELLS ? 1 : f->cell->num_facets;
}

const double *frame_points(const Frame *f, int facet) {
  if (f->kernel->measure == IRK_CELLS) return f->kernel->rule.points;
  return quadrature_facet_points(f->arena, f->cell->type, facet, &f->kernel->rule);
}

const double *frame_tabulate(const Frame *f, const Operand *operand, const Expr *symbol, int facet,
                             int num_points) {
  const int component = symbol->symbol.component % operand->element->data.value_size;
  return element_tabulate(f->arena, operand->element, component, symbol->symbol.derivatives,
                          num_points, frame_points(f, facet));
}

Frame *frame_create(Emitter *e, const Kernel *kernel) {
  Frame *f = ARENA_NEW(e->arena, Frame, 1);
  f->emitter = e;
  f->arena = e->arena;
  f->kernel = kernel;
  f->precision = kernel->kind == KERNEL_PENCIL ? &single_precision : &double_precision;
  f->cell = irk_cell(e->model->mesh.cell);
  f->formulas = (Formulas){.arena = e->arena,
                           .schedule = &kernel->schedule,
                           .precision = f->precision,
                           .points_per_axis = kernel->rule.num_line_points,
                           .symbol = name_of_symbol,
                           .context = f};
  f->body = writer_create(e->arena, 2);
  return f;
}
