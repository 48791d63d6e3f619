/* TimeStepper: where the form, the unknown, the method and the conditions are checked together. */
#include "model/builtin.h"
#include "model/convert.h"
#include "model/forms.h"
#include "model/naming.h"
#include "model/operators.h"
#include "model/record.h"
#include "model/settings.h"
#include "model/spaces.h"
#include "symbolic/derivative.h"
#include "tableau/tableau.h"

enum { ARG_FORM, ARG_METHOD, ARG_TIME, ARG_STEP, ARG_UNKNOWN };

static Space unknown_space(const Interpreter *in, const Stepper *stepper) {
  return in->model->spaces[in->model->functions[stepper->data.unknown].space];
}

/* ---- t, dt and u ---- */

static int read_unknown(Interpreter *in, Value value) {
  const Subfunction *u = expect(in, value, KIND(FUNCTION), "the unknown, a Function").function;
  if (!space_equal(subspace_alone(in, &u->space), u->space.whole))
    fail_at(in, value.span, "the unknown is a whole Function, but this is only a part of one");
  return u->index;
}

static void read_times(Interpreter *in, const Call *call, IrkStepperSpec *spec) {
  const Value t = call->args[ARG_TIME], dt = call->args[ARG_STEP];
  spec->time_slot = value_is(t, KINDS_OF_EXPRESSION) ? slot_of(as_scalar(in, t)) : -1;
  if (spec->time_slot < 0)
    fail_at(in, t.span, "the time must be a Constant, as in t = Constant(0), but this is %s",
            describe(in, t));
  expect(in, dt, KINDS_OF_NUMBER | KINDS_OF_EXPRESSION, "the time step, a Constant");
  if (value_is(dt, KINDS_OF_NUMBER) && dt.number <= 0)
    fail_at(in, dt.span, "the time step dt must be positive");
  spec->step_slot = slot_of(as_scalar(in, dt));
  if (spec->step_slot < 0) spec->step_slot = slot_snapshot(in, dt);
  if (spec->step_slot == spec->time_slot)
    fail_at(in, dt.span, "the time and the time step must be two different Constants");
}

/* ---- The forms ---- */

/* Whether a sum has a part without the test function. */
static bool has_untested_part(Interpreter *in, const Expr *e) {
  const ExprList tests = expr_symbols(in->graph, e, 1U << SYMBOL_TEST);
  ExprMap image = {.arena = in->arena};
  for (int n = 0; n < tests.count; n++)
    expr_map_put(&image, tests.items[n], expr_number(in->graph, 0));
  return !expr_is(expr_rewrite(in->graph, e, &image, NULL, NULL), 0);
}

/* Returns false after reporting a fault, so that the other terms are looked at too. */
static bool check_term(Interpreter *in, const Integral *integral, int space) {
  const Expr *e = integral->integrand;
  const ExprList tests = expr_symbols(in->graph, e, 1U << SYMBOL_TEST);
  const char *fault = NULL;
  spend(in, tests.count);
  for (int n = 0; n < tests.count; n++)
    if (tests.items[n]->symbol.index != space)
      fault = "this term's test function is not of the unknown's space; for a mixed space Z write "
              "v, q = TestFunctions(Z)";
  if (!expr_is_linear(in->graph, e, 1U << SYMBOL_TEST))
    fault = has_untested_part(in, e)
                ? "F must be linear in the test function, but a term here has no test function"
                : "F must be linear in the test function, and this term is not";
  if (fault) source_error(in->source, integral->span, "%s", fault);
  return !fault;
}

static void read_forms(Interpreter *in, const Call *call, Stepper *stepper) {
  const Value extra = call_argument(call, "Fexp");
  const Sum *sum = expect(in, call->args[ARG_FORM], KIND(FORM), "a form, with its measures").sum;
  const int first_extra = sum->count;
  if (is_given(extra)) sum = sum_add(in, sum, expect(in, extra, KIND(FORM), "a form").sum);
  const Terms terms = sum_terms(in, sum);
  const bool is_imex = stepper->data.stage_type == IRK_STAGE_IMEX;
  if (is_given(extra) && !is_imex)
    source_warning(in->source, extra.span, "%s is no IMEX pair, so it treats Fexp as part of F",
                   stepper->data.tableau.name);
  Terms parts[2] = {{0}};
  bool sound = true;
  for (int n = 0; n < terms.count && in->source->num_errors <= SOURCE_MAX_ERRORS; n++) {
    const Term term = terms.list[n];
    sound &= check_term(in, &term.integral, in->model->functions[stepper->data.unknown].space);
    Terms *part = &parts[is_imex && (term.is_explicit || n >= first_extra)];
    ARENA_PUSH(in->arena, part->list, part->count, term);
  }
  if (!sound) abandon(in);
  stepper->form = form_merge(in, parts[0]);
  stepper->explicit_form = form_merge(in, parts[1]);
}

typedef struct {
  bool tested, occurs, differential;
} Usage;

static ExprList form_nodes(Interpreter *in, Form form) {
  const Expr **roots = ARENA_NEW(in->arena, const Expr *, form.num_integrals);
  for (int n = 0; n < form.num_integrals; n++) roots[n] = form.integrals[n].integrand;
  return expr_nodes(in->graph, form.num_integrals, roots);
}

/* Users come before their arguments here, and hand down whether they stand under a Dt. */
static Usage *find_usage(Interpreter *in, const Stepper *stepper) {
  Usage *usage = ARENA_NEW(in->arena, Usage, unknown_space(in, stepper).num_fields);
  const ExprList nodes = form_nodes(in, stepper->form);
  ExprMap under_dt = {.arena = in->arena};
  for (int n = nodes.count - 1; n >= 0; n--) {
    const Expr *e = nodes.items[n];
    const bool is_under = e->kind == EXPR_DT || expr_map_get(&under_dt, e);
    for (int k = 0; is_under && k < e->num_args; k++) expr_map_put(&under_dt, e->args[k], e);
    if (e->symbol.kind == SYMBOL_TEST) usage[e->symbol.field].tested = true;
    if (e->symbol.kind == SYMBOL_FUNCTION && e->symbol.index == stepper->data.unknown) {
      usage[e->symbol.field].occurs = true;
      usage[e->symbol.field].differential |= is_under;
    }
  }
  return usage;
}

/* Each of these faults makes every stage's matrix singular. */
static void check_fields(Interpreter *in, const Call *call, const Stepper *stepper) {
  const Usage *usage = find_usage(in, stepper);
  for (int field = 0; field < unknown_space(in, stepper).num_fields; field++) {
    const char *name = naming_field(in, stepper->data.unknown, field);
    if (!usage[field].occurs)
      fail_at(in, call->args[ARG_UNKNOWN].span, "F does not depend on the unknown '%s'", name);
    if (!usage[field].tested)
      fail_at(in, call->args[ARG_FORM].span,
              "F has no equation for '%s': its test function is not used", name);
    if (!usage[field].differential && tableau_is_explicit(&stepper->data.tableau))
      fail_at(in, call->args[ARG_METHOD].span,
              "an explicit method needs Dt of every field, but F has no Dt of '%s'; choose an "
              "implicit one, such as RadauIIA(2)",
              name);
  }
}

/* ---- Conditions and null spaces ---- */

static void add_conditions(Interpreter *in, const Dirichlet *bc, IrkMarkers markers,
                           Stepper *stepper) {
  const Space space = subspace_alone(in, &bc->space);
  for (int f = 0, first = 0; f < space.num_fields; first += field_size(&space.fields[f++])) {
    const Condition condition = {subspace_field(&bc->space, f).part, markers,
                                 bc->values->entries + first, bc->span};
    if (space.fields[f].element->data.sobolev != IRK_L2)
      ARENA_PUSH(in->arena, stepper->conditions, stepper->num_conditions, condition);
    else
      source_warning(in->source, bc->span,
                     "a discontinuous field has no dofs on the boundary, so this condition does "
                     "nothing to it; impose it weakly, by terms in ds");
  }
}

static void read_conditions(Interpreter *in, Value value, Stepper *stepper) {
  const List items = is_given(value) ? as_list(in, value) : (List){0};
  for (int n = 0; n < items.count; n++) {
    const Dirichlet *bc = expect(in, items.items[n], KIND(CONDITION), "a DirichletBC").condition;
    if (!space_equal(bc->space.whole, unknown_space(in, stepper)))
      fail_at(in, bc->span,
              "this condition is not on the unknown's space; for a field of a mixed space Z write "
              "Z.sub(i)");
    for (int k = 0; k < bc->markers.count; k++)
      add_conditions(in, bc, bc->markers.list[k], stepper);
  }
}

/* Irksome's earlier spelling: [(1, VectorSpaceBasis(constant=True))]. */
static void read_null_pairs(Interpreter *in, List pairs, Stepper *stepper) {
  const int num_fields = unknown_space(in, stepper).num_fields;
  bool *is_null = ARENA_NEW(in->arena, bool, num_fields);
  for (int n = 0; n < pairs.count; n++) {
    const List pair = as_list(in, pairs.items[n]);
    if (pair.count != 2 || pair.items[1].kind != VALUE_NULLSPACE)
      fail_at(in, pairs.items[n].span, "expected (field number, VectorSpaceBasis(constant=True))");
    is_null[as_position(in, pair.items[0], num_fields)] = true;
  }
  int *fields = NULL;
  for (int field = 0; field < num_fields; field++)
    if (is_null[field]) ARENA_PUSH(in->arena, fields, stepper->data.num_null_fields, field);
  stepper->data.null_fields = fields;
}

static void read_nullspace(Interpreter *in, Value value, Stepper *stepper) {
  if (value_is(value, KINDS_OF_SEQUENCE | KIND(NONE))) {
    if (is_given(value)) read_null_pairs(in, *value.list, stepper);
    return;
  }
  const Nullspace *nullspace = expect(in, value, KIND(NULLSPACE), "a VectorSpaceBasis").nullspace;
  const Space space = unknown_space(in, stepper);
  const bool is_bare = !nullspace->space.num_fields;
  if (is_bare ? space.num_fields > 1 : !space_equal(nullspace->space, space))
    fail_at(in, value.span,
            "this null space is not of the unknown's space; for a mixed space Z write "
            "MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)])");
  stepper->data.num_null_fields = is_bare ? 1 : nullspace->count;
  stepper->data.null_fields = is_bare ? ARENA_NEW(in->arena, int, 1) : nullspace->fields;
}

static Value run_stepper(Interpreter *in, const Call *call) {
  if (in->has_stepper)
    fail_at(in, call->span, "a model has one TimeStepper, and there is one at %s",
            source_where(in->source, in->model->stepper.span));
  Stepper stepper = {.data.end_slot = -1, .span = call->span};
  const Value method = call->args[ARG_METHOD];
  stepper.data.tableau =
      *expect(in, method, KIND(TABLEAU), "a method, such as RadauIIA(2)").tableau;
  read_times(in, call, &stepper.data);
  stepper.data.unknown = read_unknown(in, call->args[ARG_UNKNOWN]);
  settings_read(in, call, &stepper.data);
  read_forms(in, call, &stepper);
  check_fields(in, call, &stepper);
  read_conditions(in, call_argument(call, "bcs"), &stepper);
  read_nullspace(in, call_argument(call, "nullspace"), &stepper);
  mesh_require(in);
  in->model->stepper = stepper;
  in->has_stepper = true;
  return value_object(VALUE_STEPPER, &in->model->stepper);
}

const Builtin stepper_names[] = {
    {"TimeStepper",
     "F butcher_tableau t dt u0 bcs= / stage_type= splitting= bc_type= bc_method= nullspace= "
     "solver_parameters= update_solver_parameters= adaptive_parameters= Fexp= constant_jacobian= "
     "mass_parameters=",
     .run = run_stepper},
    {0},
};
