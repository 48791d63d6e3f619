#include "emit/passes.h"

#include "emit/basis.h"
#include "emit/dofs.h"
#include "emit/names.h"
#include "emit/pairs.h"
#include "emit/scopes.h"

enum { LARGEST_PIECE = 256 }; /* entries of a block that are handed over at once */

/* ---- The parts of a pass ---- */

/* Fills the outputs' arrays of point values. */
static void write_outputs(Frame *f, const Pass *pass) {
  const Operands *outputs = &pass->outputs;
  Writer constants = writer_create(f->arena, f->body.depth);
  Writer points = writer_create(f->arena, f->body.depth + 1);
  const Expr **value = pass->values.items;
  f->formulas.scope = kernel_innermost(f->kernel);
  for (int o = 0; o < outputs->count; o++) {
    const Operand *output = &outputs->list[o];
    frame_array(f, &f->body, frame_points_name(f, output), output->size);
    for (const Entry *entry = output->entries; entry < output->entries + output->num_entries;
         entry++)
      write_line(entry->constant ? &constants : &points, "%s = %s;", frame_entry(f, output, entry),
                 formula_lanes(&f->formulas, *value++));
  }
  write_text(&f->body, &constants);
  if (!points.text.length) return;
  scopes_open_points(f, pass);
  write_text(&f->body, &points);
  write_close(&f->body);
}

static const char *of_stage(const Frame *f, const char *array, const Operand *operand) {
  if (f->kernel->num_stages == 1) return array;
  return arena_printf(f->arena, "&%s[%d * stage]", array, operand->dofs.count);
}

/* ---- A pass for each kind of result ---- */

static void write_functional(Frame *f, const Pass *pass) {
  const Rule *rule = &f->kernel->rule;
  write_line(&f->body, "IrkLanes sum = irk_splat(0);");
  scopes_open_points(f, pass);
  write_line(&f->body, "sum += %s[q] * (%s);",
             emit_doubles(f->emitter, "weights", rule->num_points, rule->weights),
             formula_lanes(&f->formulas, pass->values.items[0]));
  write_close(&f->body);
  write_line(&f->body,
             "for (int lane = 0; lane < batch.count; lane++) out[0] += IRK_LANE(sum, lane);");
}

static void write_interpolant(Frame *f, const Pass *pass) {
  const int jet_size = f->kernel->jet_size, num_points = f->kernel->rule.num_points;
  const int size = pass->values.count * num_points;
  const char *index = jet_size == 1 ? "q" : arena_printf(f->arena, "%d * q", jet_size);
  frame_array(f, &f->body, "jets", size);
  scopes_open_points(f, pass);
  for (int n = 0; n < pass->values.count; n++)
    write_line(&f->body, "jets[%s] = %s;",
               c_offset(f->arena, n / jet_size * jet_size * num_points + n % jet_size, index),
               formula_lanes(&f->formulas, pass->values.items[n]));
  write_close(&f->body);
  write_open(&f->body, "for (int lane = 0; lane < batch.count; lane++)");
  write_line(&f->body, "double *row = out + %d * (size_t)(first + lane);", size);
  write_line(&f->body, "for (int i = 0; i < %d; i++) row[i] = IRK_LANE(jets[i], lane);", size);
  write_close(&f->body);
}

/* `dofs` has those of the stage for each input that is not at the points already. */
static void write_stage(Frame *f, const Pass *pass, const char *const *dofs) {
  const Operands *inputs = &f->kernel->inputs, *outputs = &pass->outputs;
  for (int n = 0; !pass->num_pairs && n < inputs->count; n++)
    if (dofs[n]) basis_evaluate(f, &inputs->list[n], dofs[n]);
  scopes_write_stage(f, pass);
  if (!pass->num_pairs) write_outputs(f, pass);
  for (int n = 0; n < outputs->count; n++) {
    const char *result = of_stage(f, frame_name(f, "v", &outputs->list[n]), &outputs->list[n]);
    if (pass->num_pairs)
      pairs_write(f, pass, n, dofs, result);
    else
      basis_integrate(f, &outputs->list[n], result);
  }
}

static void write_vector(Frame *f, const Pass *pass) {
  const Kernel *kernel = f->kernel;
  const char **dofs = ARENA_NEW(f->arena, const char *, kernel->inputs.count);
  for (int n = 0; n < kernel->inputs.count; n++) {
    const Operand *input = &kernel->inputs.list[n];
    if (input->staged)
      dofs[n] = of_stage(f, dofs_gather(f, input), input);
    else if (pass->num_pairs)
      dofs[n] = dofs_gather(f, input);
  }
  for (int n = 0; n < pass->outputs.count; n++)
    dofs_array(f, &pass->outputs.list[n], "v", kernel->num_stages);
  if (kernel->num_stages > 1) write_loop(&f->body, "stage", kernel->num_stages);
  write_stage(f, pass, dofs);
  if (kernel->num_stages > 1) write_close(&f->body);
  dofs_scatter(f, &pass->outputs);
}

static int rows_in_a_piece(const Operand *rows, const Operand *columns) {
  const int most = LARGEST_PIECE / columns->dofs.count;
  return most < 1 ? 1 : most < rows->dofs.count ? most : rows->dofs.count;
}

static void write_rows(Frame *f, const Pass *pass, int first_block) {
  const Operand *rows = operands_find(f->emitter->pullback, &f->kernel->inputs, pass->rows);
  const Operands *outputs = &pass->outputs;
  for (int n = 0; n < outputs->count; n++)
    frame_array(f, &f->body, arena_printf(f->arena, "block%d", first_block + n),
                rows_in_a_piece(rows, &outputs->list[n]) * outputs->list[n].dofs.count);
  write_loop(&f->body, "row", rows->dofs.count);
  basis_evaluate_row(f, rows);
  scopes_write_stage(f, pass);
  write_outputs(f, pass);
  for (int n = 0, block = first_block; n < outputs->count; n++, block++) {
    const int height = rows_in_a_piece(rows, &outputs->list[n]), last = rows->dofs.count - 1;
    const char *within = height > last ? "row" : arena_printf(f->arena, "(row %% %d)", height);
    basis_integrate(
        f, &outputs->list[n],
        arena_printf(f->arena, "&block%d[%d * %s]", block, outputs->list[n].dofs.count, within));
    if (height > last)
      write_line(&f->body, "if (row == %d) irk_give_rows(sink, batch, %d, 0, row, block%d);", last,
                 block, block);
    else
      write_line(&f->body,
                 "if (row == %d || %s == %d) irk_give_rows(sink, batch, %d, row - %s, row, "
                 "block%d);",
                 last, within, height - 1, block, within, block);
  }
  write_close(&f->body);
}

void passes_write(Frame *f) {
  const Kernel *kernel = f->kernel;
  for (int n = 0, block = 0; n < kernel->num_passes; n++) {
    const Pass *pass = &kernel->passes[n];
    switch (kernel->kind) {
    case KERNEL_FUNCTIONAL: write_functional(f, pass); break;
    case KERNEL_INTERPOLANT: write_interpolant(f, pass); break;
    case KERNEL_MATRIX: write_rows(f, pass, block); break;
    default: write_vector(f, pass);
    }
    block += pass->outputs.count;
  }
}
