#include "emit/loops.h"

#include "emit/basis.h"
#include "emit/dofs.h"
#include "emit/moves.h"
#include "emit/passes.h"
#include "emit/scopes.h"

enum { LARGEST_FRAME = 400000 }; /* doubles on the stack, at one lane */

static void write_batch(Frame *f) {
  const Kernel *kernel = f->kernel;
  moves_load_cell_inputs(f);
  scopes_write_geometry(f);
  for (int n = 0; n < kernel->num_transforms; n++) basis_write_transform(f, n);
  for (int n = 0; n < kernel->inputs.count; n++) {
    const Operand *input = &kernel->inputs.list[n];
    if (!input->staged && !kernel->passes->num_pairs)
      basis_evaluate(f, input, dofs_gather(f, input));
  }
  scopes_write_batch(f);
  passes_write(f);
}

/* Declares what `code` uses of the call's arguments. */
static void write_prologue(const Frame *f, Writer *w, const Writer *code) {
  static const char *const locals[][2] = {
      {"dt", "const double dt = stages->dt;"},
      {"per_dt", "const double per_dt = 1 / stages->dt;"},
      {"facet", "const int facet = entities->facets[0];"},
      {"facet_minus", "const int facet_minus = entities->facets[1];"},
  };
  for (size_t n = 0; n < sizeof locals / sizeof *locals; n++)
    if (writer_mentions(code, locals[n][0])) write_line(w, "%s", locals[n][1]);
  if (!writer_mentions(code, "across")) return;
  write_line(w, "int across[%d];", f->kernel->rule.num_points);
  write_line(w, "irk_match_points(%d, entities->orientation, across);",
             f->kernel->rule.num_line_points);
}

static void write_batches(const Frame *f, Writer *w) {
  const char *width = f->precision->width;
  write_open(w, "for (int first = 0; first < entities->count; first += %s)", width);
  write_line(w, "const IrkBatch batch = irk_batch(entities, 0, first, %s);", width);
  if (writer_mentions(&f->body, "batch_minus"))
    write_line(w, "const IrkBatch batch_minus = irk_batch(entities, 1, first, %s);", width);
  write_text(w, &f->body);
  write_close(w);
}

static const char *parameters_of(const Frame *f) {
  const char *rest = "const IrkState *state, double *out";
  switch (f->kernel->kind) {
  case KERNEL_RESIDUAL: rest = "const IrkStages *stages, double *r"; break;
  case KERNEL_ACTION: rest = "const IrkStages *stages, const double *z, double *y"; break;
  case KERNEL_MATRIX: rest = "const IrkState *state, const IrkSink *sink"; break;
  case KERNEL_PENCIL:
    rest = "const IrkState *state, const IrkPencil *pencil, const float *z, float *y";
    break;
  default: break;
  }
  return arena_printf(f->arena, "const IrkData *data, const IrkEntities *entities, %s", rest);
}

static const char *describe(const Frame *f) {
  static const char *const measures[] = {"cells", "boundary facets", "interior facets"};
  const Kernel *kernel = f->kernel;
  return arena_printf(f->arena, "From line %d; on %s, at %d points.",
                      source_line_number(f->emitter->model->source, kernel->span),
                      measures[kernel->measure], kernel->rule.num_points);
}

const char *emit_kernel(Emitter *e, const Kernel *kernel, const char *stem) {
  if (!kernel || e->too_large) return "NULL";
  Frame *f = frame_create(e, kernel);
  Writer code = writer_create(e->arena, 1), body = writer_create(e->arena, 1);
  if (kernel->num_passes) {
    scopes_write_call(f, &code);
    write_batch(f);
    write_batches(f, &code);
  }
  write_prologue(f, &body, &code);
  write_text(&body, &code);

  if (f->size > LARGEST_FRAME)
    emitter_refuse(e, kernel->span,
                   "this needs more than 400000 values for one cell; give a lower degree= "
                   "for the integral, or use fewer stages or an element of lower degree");
  if (e->largest_frame < f->size) e->largest_frame = f->size;
  return emit_function(e, stem, describe(f), "void", parameters_of(f), &body);
}

bool kernel_has_single_precision(const Kernel *kernel) {
  for (int n = 0; n < kernel->schedule.count; n++) {
    const Step *step = &kernel->schedule.steps[n];
    if (step->place & PLACE_CELL && !formula_has_single_precision(step->node->kind)) return false;
  }
  return true;
}
