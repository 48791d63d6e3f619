/* From a model's text to the checked Model. */
#include "model/builtin.h"
#include "model/defines.h"
#include "model/evaluate.h"
#include "model/frozen.h"
#include "model/markers.h"
#include "model/naming.h"
#include "model/review.h"

static void finish(Interpreter *in) {
  if (setjmp(in->recovery)) return;
  const int last = in->source->length > 0 ? in->source->length - 1 : 0;
  const Span end = {last, last};
  if (!in->has_stepper)
    fail_at(in, end,
            "the model makes no TimeStepper(F, method, t, dt, u), so there is nothing to solve");
  if (in->options->needs_run && !in->has_run)
    fail_at(in, in->model->stepper.span,
            "a program needs to know when to stop: end the model with stepper.run(T)");
  naming_finish(in);
  review_model(in);
  frozen_warn(in);
  if (in->options->keeps_mesh) markers_check(in);
}

const Model *model_build(Arena *arena, Source *source, const ModelOptions *options) {
  Node *tree = syntax_parse(source, (Span){0, source->length});
  if (!tree) return NULL;
  for (int n = 0; n < options->num_defines; n++) define_apply(source, tree, options->defines[n]);
  if (source->num_errors) return NULL;
  Interpreter *in = ARENA_NEW(arena, Interpreter, 1);
  interpreter_start(in, arena, source, options);
  builtins_install(in);
  execute_model(in, tree);
  if (!source->num_errors) finish(in);
  return source->num_errors ? NULL : in->model;
}
