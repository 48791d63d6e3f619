#include "emit/pairs.h"

#include "emit/names.h"

static const Operand *input_of(const Frame *f, const Pair *pair) {
  return operands_find(f->emitter->pullback, &f->kernel->inputs, &pair->input->symbol);
}

/* Adds the integrals of the pair's products of reference functions to table[i][pitch]. */
static void integrate_pair(const Frame *f, const Operand *output, const Pair *pair, int pitch,
                           double *table) {
  const Rule *rule = &f->kernel->rule;
  const Operand *input = input_of(f, pair);
  const double *tests = frame_tabulate(f, output, pair->test, 0, rule->num_points);
  const double *trials = frame_tabulate(f, input, pair->input, 0, rule->num_points);
  const int rows = output->dofs.count, columns = input->dofs.count;
  for (int q = 0; q < rule->num_points; q++)
    for (int i = 0; i < rows; i++)
      for (int j = 0; j < columns; j++)
        table[i * pitch + j] += rule->weights[q] * tests[q * rows + i] * trials[q * columns + j];
}

/* The pairs' matrices stand side by side, and meet the inputs' dofs times the coefficients. */
void pairs_write(Frame *f, const Pass *pass, int output, const char *const *dofs,
                 const char *result) {
  const Operand *operand = &pass->outputs.list[output];
  int width = 0;
  for (int n = 0; n < pass->num_pairs; n++)
    if (pass->pairs[n].output == output) width += input_of(f, &pass->pairs[n])->dofs.count;
  double *table = ARENA_NEW(f->arena, double, (size_t)operand->dofs.count *width);
  const char *scaled = frame_name(f, "scaled", operand);
  frame_array(f, &f->body, scaled, width);
  for (int n = 0, column = 0; n < pass->num_pairs; n++) {
    if (pass->pairs[n].output != output) continue;
    const Operand *input = input_of(f, &pass->pairs[n]);
    integrate_pair(f, operand, &pass->pairs[n], width, table + column);
    write_line(&f->body, "irk_scale%s(%d, %s, %s, &%s[%d]);", f->precision->suffix,
               input->dofs.count, formula_lanes(&f->formulas, pass->values.items[n]),
               dofs[input - f->kernel->inputs.list], scaled, column);
    column += input->dofs.count;
  }

  Writer body = writer_create(f->arena, 1);
  const char *matrices =
      f->precision->table(f->emitter, "matrices", operand->dofs.count * width, table);
  write_contraction(f, &body, (Contraction){1, operand->dofs.count, width, 1, false}, matrices,
                    "scaled", "dofs");
  const char *lanes = f->precision->lanes;
  const char *parameters =
      arena_printf(f->arena, "const %s *restrict scaled, %s *restrict dofs", lanes, lanes);
  const char *name = emit_function(f->emitter, "multiply", "By integrals over the reference cell.",
                                   "IRK_SHARED void", parameters, &body);
  write_line(&f->body, "%s(%s, %s);", name, scaled, result);
}
