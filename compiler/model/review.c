#include "model/review.h"

#include "model/queries.h"
#include "model/record.h"
#include "symbolic/rewrite.h"

#include <math.h>

/* What a node holds. Each is looked at once, however many expressions share it. */
typedef struct {
  bool unknown, rate; /* the unknown; Dt of something that holds it */
} Contents;

typedef struct {
  Interpreter *in;
  ExprMap seen; /* of Contents */
  Span span;
} Review;

static void review_symbol(const Review *review, const Symbol *symbol) {
  const int dim = review->in->algebra.dim;
  const bool is_vector = symbol->kind == SYMBOL_COORDINATE || symbol->kind == SYMBOL_NORMAL;
  if (is_vector && symbol->component >= dim)
    fail_at(review->in, review->span,
            "this uses a coordinate of another mesh, as the model's has %d", dim);
  if (symbol_order(symbol) > LIMIT_DERIVATIVES)
    fail_at(review->in, review->span,
            "a field's derivative here is of an order above the limit of %d", LIMIT_DERIVATIVES);
}

static Contents review_node(Review *review, const Expr *e) {
  const Contents *known = expr_map_get(&review->seen, e);
  if (known) return *known;
  Interpreter *in = review->in;
  Contents *contents = ARENA_NEW(in->arena, Contents, 1);
  if (e->kind == EXPR_NUMBER && !isfinite(e->number))
    fail_at(in, review->span, "a part of this works out as %s",
            isnan(e->number) ? "NaN" : "infinite");
  if (e->kind == EXPR_SYMBOL) review_symbol(review, &e->symbol);
  contents->unknown =
      e->symbol.kind == SYMBOL_FUNCTION && e->symbol.index == in->model->stepper.data.unknown;
  for (int n = 0; n < e->num_args; n++) {
    const Contents part = review_node(review, e->args[n]);
    contents->unknown |= part.unknown;
    contents->rate |= part.rate;
  }
  if (e->kind == EXPR_DT && contents->rate)
    fail_at(in, review->span,
            "this takes a second Dt of the unknown; write a first-order system, with a field for "
            "w = Dt(u)");
  contents->rate |= e->kind == EXPR_DT && contents->unknown;
  expr_map_put(&review->seen, e, contents);
  return *contents;
}

static void review_data(Review *review, const Expr *const *values, int count, Span span) {
  review->span = span;
  for (int n = 0; n < count; n++)
    if (review_node(review, values[n]).rate)
      fail_at(review->in, span, "Dt of the unknown can stand only in the implicit part of F");
}

static void review_form(Review *review, Form form) {
  for (int n = 0; n < form.num_integrals; n++)
    review_data(review, &form.integrals[n].integrand, 1, form.integrals[n].span);
}

static void review_actions(Review *review, Actions actions) {
  for (int n = 0; n < actions.count; n++) {
    const Action *action = &actions.list[n];
    review_data(review, action->values, action_num_values(review->in->model, action), action->span);
    review_form(review, action->form);
  }
}

static void review_stepper(Review *review, const Stepper *stepper) {
  bool has_rate = false;
  for (int n = 0; n < stepper->form.num_integrals; n++) {
    review->span = stepper->form.integrals[n].span;
    has_rate |= review_node(review, stepper->form.integrals[n].integrand).rate;
  }
  if (!has_rate)
    source_warning(review->in->source, stepper->span,
                   "F holds no Dt of the unknown, so each step solves a steady problem");
  review_form(review, stepper->explicit_form);
  for (int n = 0; n < stepper->num_conditions; n++) {
    const Condition *condition = &stepper->conditions[n];
    review_data(review, condition->values,
                part_size(review->in->model, stepper->data.unknown, condition->part),
                condition->span);
  }
}

static void review_replacements(Interpreter *in) {
  const Expr *time = slot_symbol(in, in->model->stepper.data.time_slot);
  const Span *place = expr_map_get(&in->held_under_dt, time);
  if (place)
    source_warning(in->source, *place,
                   "this replaces t before Dt acts; for the derivative at another time, write "
                   "diff(f, t) in place of Dt(f)");
}

void review_model(Interpreter *in) {
  const Model *model = in->model;
  Review review = {.in = in, .seen = {.arena = in->arena}};
  for (int n = 0; n < model->mesh.num_snaps; n++)
    review_data(&review, model->snaps[n].point, in->algebra.dim, model->snaps[n].span);
  review_actions(&review, model->setup);
  review_stepper(&review, &model->stepper);
  review_replacements(in);
  review_actions(&review, model->observe);
  for (int n = 0; n < model->num_outputs; n++) review_actions(&review, model->outputs[n].refresh);
}
