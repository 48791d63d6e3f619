#include "model/forms.h"

#include "base/text.h"
#include "model/convert.h"
#include "model/functions.h"
#include "model/naming.h"
#include "model/record.h"
#include "symbolic/rewrite.h"

#include <string.h>

/* ---- Sums ---- */

const Sum *sum_of_term(Interpreter *in, Term term) {
  Sum *sum = ARENA_NEW(in->arena, Sum, 1);
  *sum = (Sum){.count = 1, .term = term};
  return sum;
}

const Sum *sum_add(Interpreter *in, const Sum *a, const Sum *b) {
  if (a->count + b->count > LIMIT_INTEGRALS)
    fail_at(in, in->place, "this form has more terms than the limit of %d", LIMIT_INTEGRALS);
  Sum *sum = ARENA_NEW(in->arena, Sum, 1);
  *sum = (Sum){.count = a->count + b->count, .left = a, .right = b};
  return sum;
}

/* Recurses into the smaller half only, which bounds the depth by the logarithm of the count. */
static void flatten(const Sum *sum, Term *terms) {
  while (sum->left) {
    if (sum->left->count < sum->right->count) {
      flatten(sum->left, terms);
      terms += sum->left->count;
      sum = sum->right;
    } else {
      flatten(sum->right, terms + sum->left->count);
      sum = sum->left;
    }
  }
  *terms = sum->term;
}

Terms sum_terms(Interpreter *in, const Sum *sum) {
  spend(in, sum->count);
  const Terms terms = {sum->count, ARENA_NEW(in->arena, Term, sum->count)};
  flatten(sum, terms.list);
  return terms;
}

const Sum *sum_of_terms(Interpreter *in, Terms terms) {
  const Sum *sum = sum_of_term(in, terms.list[0]);
  for (int n = 1; n < terms.count; n++) sum = sum_add(in, sum, sum_of_term(in, terms.list[n]));
  return sum;
}

const Sum *sum_scale(Interpreter *in, Value factor, const Sum *form) {
  const Expr *e = as_scalar(in, factor);
  if (!expr_is_uniform(e))
    fail_at(in, factor.span,
            "only a number or a Constant can scale a form; put this factor before the measure");
  const Terms terms = sum_terms(in, form);
  for (int n = 0; n < terms.count; n++)
    terms.list[n].integral.integrand = expr_mul(in->graph, e, terms.list[n].integral.integrand);
  return sum_of_terms(in, terms);
}

/* ---- Integrands ---- */

/* Whether a symbol has the same value on both sides of a facet. */
static bool is_continuous(const Model *model, const Symbol *symbol) {
  if (symbol->kind != SYMBOL_FUNCTION && symbol->kind != SYMBOL_TEST)
    return symbol->kind == SYMBOL_COORDINATE || symbol->kind == SYMBOL_FACET_AREA;
  const int order = symbol_order(symbol);
  const IrkSobolev sobolev = field_of_symbol(model, symbol)->element->data.sobolev;
  return (sobolev == IRK_H1 && order == 0) || (sobolev == IRK_H2 && order <= 1);
}

typedef struct {
  Interpreter *in;
  IrkMeasure measure;
  Span span;
} Setting;

static const Expr *integrand_rule(Graph *graph, const Expr *e, void *context) {
  const Setting *setting = context;
  Interpreter *in = setting->in;
  if (expr_is_uniform(e)) return e;
  if (e->kind != EXPR_SYMBOL) return NULL;
  const Symbol *symbol = &e->symbol;
  const bool has_sides = setting->measure == IRK_INTERIOR_FACETS;
  const bool of_facets = symbol->kind == SYMBOL_NORMAL || symbol->kind == SYMBOL_FACET_AREA;
  if (of_facets && setting->measure == IRK_CELLS)
    fail_at(in, setting->span, "%s exists only on facets: integrate it with ds or dS, not dx",
            naming_symbol(in, symbol));
  if (symbol->side && !has_sides)
    fail_at(in, setting->span,
            "%s is restricted to a side, as by jump or avg, which needs the measure dS",
            naming_symbol(in, symbol));
  if (!symbol->side && has_sides && !is_continuous(in->model, symbol))
    fail_at(
        in, setting->span,
        "under dS, %s has two values and must be restricted: write (\"+\"), (\"-\"), avg or jump",
        naming_symbol(in, symbol));
  return has_sides ? expr_restrict(graph, e, SIDE_PLUS) : e;
}

const Expr *check_integrand(Interpreter *in, const Expr *integrand, IrkMeasure measure, Span span) {
  spend(in, 1);
  Setting setting = {in, measure, span};
  return expr_rewrite(in->graph, integrand, &in->integrands[measure], integrand_rule, &setting);
}

const Sum *sum_integrate(Interpreter *in, Value integrand, const Sum *measure) {
  const Tensor *tensor = as_tensor(in, integrand);
  if (tensor->shape.rank)
    fail_at(in, integrand.span, "an integrand is a scalar, of shape (), but this has shape %s",
            shape_text(&in->algebra, tensor->shape));
  const Terms terms = sum_terms(in, measure);
  for (int n = 0; n < terms.count; n++) {
    Integral *integral = &terms.list[n].integral;
    integral->span = in->place;
    integral->integrand =
        check_integrand(in, tensor->entries[0], integral->domain.measure, in->place);
  }
  return sum_of_terms(in, terms);
}

const Sum *measure_create(Interpreter *in, IrkMeasure measure) {
  const Integral integral = {.domain.measure = measure, .degree = -1};
  return sum_of_term(in, (Term){.integral = integral});
}

/* ---- Finished forms ---- */

static const char *domain_key(Interpreter *in, const Integral *integral) {
  Text key = {.arena = in->arena};
  text_printf(&key, "%d %d", integral->domain.measure, integral->degree);
  const IrkMarkers markers = integral->domain.markers;
  for (int n = 0; n < markers.count; n++) {
    const char *name = markers.list[n].name;
    spend(in, 1);
    if (name)
      text_printf(&key, " %zu'%s", strlen(name), name);
    else
      text_printf(&key, " %d", markers.list[n].number);
  }
  return text_string(&key);
}

/* Pairwise, so that the sum of many terms is not as deep as they are many. */
static const Expr *add_up(Graph *graph, const Term *terms, int count) {
  if (count == 1) return terms->integral.integrand;
  const Expr *first = add_up(graph, terms, count / 2);
  return expr_add(graph, first, add_up(graph, terms + count / 2, count - count / 2));
}

Form form_merge(Interpreter *in, Terms terms) {
  Table groups = {.arena = in->arena};
  for (int n = 0; n < terms.count; n++) {
    const char *key = domain_key(in, &terms.list[n].integral);
    Terms *group = table_get(&groups, key);
    if (!group) table_put(&groups, key, group = ARENA_NEW(in->arena, Terms, 1));
    ARENA_PUSH(in->arena, group->list, group->count, terms.list[n]);
  }
  Integral *integrals = ARENA_NEW(in->arena, Integral, groups.count);
  int count = 0;
  for (int n = 0; n < groups.count; n++) {
    const Terms *group = groups.entries[n].value;
    Integral integral = group->list[0].integral;
    integral.integrand = add_up(in->graph, group->list, group->count);
    if (!integral.domain.markers.where)
      integral.domain.markers.where = source_where(in->source, integral.span);
    if (!expr_is(integral.integrand, 0)) integrals[count++] = integral;
  }
  spend(in, groups.count);
  return (Form){count, integrals};
}

const Expr *form_assemble(Interpreter *in, const Sum *form) {
  const Terms terms = sum_terms(in, form);
  for (int n = 0; n < terms.count; n++)
    if (expr_has(terms.list[n].integral.integrand, SYMBOL_TEST))
      fail_at(in, terms.list[n].integral.span,
              "only a form without a test function can be assembled, to a number");
  const Form merged = form_merge(in, terms);
  if (!merged.num_integrals) return expr_number(in->graph, 0);
  const int slot = slot_create(in);
  record_action(in, (Action){.data = {.kind = IRK_ASSEMBLE, .slot = slot}, .form = merged});
  return slot_symbol(in, slot);
}
