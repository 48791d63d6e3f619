/* At a constrained dof the s stage derivatives k obey s linear rules, each of one of two kinds:
 *
 *   value:  row . k = (d(t + c dt) - u) / dt,  for a row of A and its node, or for b and 1;
 *   rate:   k_i = Dt d(t + c_i dt).
 *
 * ODE conditions take the rate rules. DAE conditions take every value rule that is independent of
 * those before it, and fill up with rate rules. So with A invertible each stage value equals the
 * data; with a first row of zeros k_1 is Dt d; and in an explicit tableau, whose b counts as one
 * more row, each derivative makes the next stage or the new solution match. */
#include "stepper/boundary.h"

#include "space/interpolate.h"

#include <stdlib.h>

typedef struct {
  bool on_value;
  double node;
} Rule;

struct IrkBoundary {
  const IrkMethod *method;
  const IrkLayout *layout;
  IrkTrace **traces; /* by condition */
  int count;         /* the owned constrained dofs, which lead layout->fixed */

  Rule rules[IRK_MAX_STAGES];
  IrkSquare to_unknowns;             /* from the rules' right sides; for values, to the secants */
  double to_average[IRK_MAX_STAGES]; /* from them to b . k */

  double *data;     /* [owned dof] */
  double *sides;    /* [count][rule] */
  double *unknowns; /* [count][stage] */
};

typedef struct {
  Rule *rules;
  IrkSquare rows;
  IrkConditions span;
} Choice;

static void offer(Choice *choice, const double *row, Rule rule) {
  const int position = choice->span.rank;
  if (irk_conditions_add(&choice->span, row, 0) != IRK_INDEPENDENT) return;
  choice->rules[position] = rule;
  for (int j = 0; j < choice->span.s; j++) choice->rows.at[position][j] = row[j];
}

static bool is_explicit(const IrkMethod *method) {
  for (int i = 0; i < method->s; i++)
    for (int j = i; j < method->s; j++)
      if (method->A.at[i][j] != 0) return false;
  return true;
}

/* Returns the matrix from the rules' right sides to k. */
static IrkSquare choose_rules(const IrkMethod *method, Rule *rules) {
  const int s = method->s;
  const IrkSquare identity = irk_square_identity(s);
  Choice choice = {.rules = rules, .span = {.s = s}};
  IrkSquare to_rates = {0};
  if (method->spec->condition_type == IRK_BC_DAE) {
    for (int i = 0; i < s; i++) offer(&choice, method->A.at[i], (Rule){true, method->c[i]});
    if (is_explicit(method)) offer(&choice, method->b, (Rule){true, 1});
  }
  for (int i = 0; i < s; i++) offer(&choice, identity.at[i], (Rule){false, method->c[i]});
  irk_square_invert(s, &choice.rows, &to_rates);
  return to_rates;
}

/* The matrix from k to the unknowns, or for stage values to the secants. */
static IrkSquare unknowns_of_rates(const IrkMethod *method) {
  const IrkSystem *system = method->spec->stages;
  IrkSquare matrix = irk_square_identity(method->s);
  if (system->solves_for_values) return method->A;
  if (method->coupled) {
    const IrkSquare C = irk_square_unpack(method->s, system->C);
    irk_square_invert(method->s, &C, &matrix);
  }
  return matrix;
}

PetscErrorCode irk_boundary_create(const IrkMethod *method, const IrkLayout *layout,
                                   IrkBoundary **boundary) {
  const IrkStepperSpec *spec = method->spec;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(boundary));
  IrkBoundary *self = *boundary;
  self->method = method;
  self->layout = layout;
  while (self->count < layout->num_fixed && layout->fixed[self->count] < layout->num_owned)
    self->count++;

  const IrkSquare to_rates = choose_rules(method, self->rules), then = unknowns_of_rates(method);
  self->to_unknowns = irk_square_product(method->s, &then, &to_rates);
  irk_square_combine(method->s, method->b, &to_rates, self->to_average);

  const size_t size = (size_t)self->count * method->s;
  PetscCall(
      PetscCalloc3(spec->num_conditions, &self->traces, size, &self->sides, size, &self->unknowns));
  PetscCall(irk_zeros_create(layout->num_owned, &self->data));
  for (int n = 0; n < spec->num_conditions; n++)
    PetscCall(irk_trace_create(layout->space, spec->conditions[n].part,
                               &spec->conditions[n].markers, &self->traces[n]));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_boundary_destroy(IrkBoundary **boundary) {
  IrkBoundary *self = *boundary;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  for (int n = 0; self->traces && n < self->method->spec->num_conditions; n++)
    PetscCall(irk_trace_destroy(&self->traces[n]));
  PetscCall(PetscFree3(self->traces, self->sides, self->unknowns));
  free(self->data);
  PetscCall(PetscFree(*boundary));
  PetscFunctionReturn(0);
}

/* Sets the constrained entries of out[owned dof] to the d or the Dt d of a rule. */
static PetscErrorCode sample(const IrkBoundary *boundary, const IrkStep *step, Rule rule,
                             double *out) {
  const IrkStepperSpec *spec = boundary->method->spec;
  const IrkState state = {step->t + rule.node * step->dt, step->from, NULL};
  PetscFunctionBeginUser;
  for (int n = 0; n < spec->num_conditions; n++) {
    const IrkCondition *condition = &spec->conditions[n];
    PetscCall(irk_trace_interpolate(boundary->traces[n],
                                    rule.on_value ? condition->value : condition->rate,
                                    &boundary->layout->level->data, &state, 1, out));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_boundary_prepare(IrkBoundary *boundary, const IrkStep *step) {
  const size_t s = boundary->method->s, count = boundary->count;
  const int *dofs = boundary->layout->fixed;
  const bool for_values = boundary->layout->system->solves_for_values;
  PetscFunctionBeginUser;
  for (size_t m = 0; m < s; m++) {
    PetscCall(sample(boundary, step, boundary->rules[m], boundary->data));
    for (size_t n = 0; n < count; n++) {
      const double d = boundary->data[dofs[n]];
      boundary->sides[n * s + m] =
          boundary->rules[m].on_value ? (d - step->from[dofs[n]]) / step->dt : d;
    }
  }
  for (size_t n = 0; n < count; n++)
    for (size_t i = 0; i < s; i++) {
      const double w = irk_dot(s, boundary->to_unknowns.at[i], boundary->sides + n * s);
      boundary->unknowns[n * s + i] = for_values ? step->from[dofs[n]] + step->dt * w : w;
    }
  PetscFunctionReturn(0);
}

void irk_boundary_impose(const IrkBoundary *boundary, int first, int count, double *w) {
  const size_t s = boundary->method->s;
  for (int n = 0; n < boundary->count; n++)
    for (int i = 0; i < count; i++)
      w[(size_t)boundary->layout->fixed[n] * count + i] = boundary->unknowns[n * s + first + i];
}

PetscErrorCode irk_boundary_impose_data(const IrkBoundary *boundary, const IrkStep *step,
                                        double theta, double *u) {
  PetscFunctionBeginUser;
  if (boundary->method->spec->condition_type == IRK_BC_DAE)
    PetscCall(sample(boundary, step, (Rule){true, theta}, u));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_boundary_impose_end(const IrkBoundary *boundary, const IrkStep *step,
                                       double *w) {
  const size_t s = boundary->method->s;
  PetscFunctionBeginUser;
  if (boundary->method->spec->condition_type == IRK_BC_DAE) {
    PetscCall(sample(boundary, step, (Rule){true, 1}, w));
    PetscFunctionReturn(0);
  }
  for (int n = 0; n < boundary->count; n++) {
    const int dof = boundary->layout->fixed[n];
    w[dof] = step->from[dof] + step->dt * irk_dot(s, boundary->to_average, boundary->sides + n * s);
  }
  PetscFunctionReturn(0);
}
