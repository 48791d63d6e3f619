#include "stepper/scheme.h"

#include "operator/form.h"
#include "stepper/predictor.h"

#include <math.h>
#include <stdlib.h>

/* A step this many times shorter than the next says nothing about it. */
static const double LONGEST_EXTRAPOLATION = 16;

/* A stage that is not implicit has no equation for an algebraic field. */
static PetscErrorCode check_method(const IrkScheme *scheme) {
  const IrkModel *model = scheme->level->model;
  const IrkStepperSpec *spec = &model->stepper;
  const int field = irk_method_find_algebraic(&scheme->method, scheme->space);
  PetscFunctionBeginUser;
  PetscCheck(
      field < 0 || scheme->method.invertible || spec->stage_type == IRK_STAGE_IMEX,
      scheme->level->comm, PETSC_ERR_USER_INPUT,
      "%s has a singular A, so it cannot find '%s', whose Dt is in no equation; use a method "
      "whose stages are all implicit, such as RadauIIA",
      spec->tableau.name, model->functions[spec->unknown].field_names[field]);
  PetscFunctionReturn(0);
}

/* In some IMEX pairs the update's equation is that of the last stage. */
static bool needs_update(const IrkStepperSpec *spec) {
  const IrkTableau *pair = &spec->tableau;
  const int s = pair->num_stages, last = (s - 1) * s;
  if (!spec->update || !pair->A_explicit) return spec->update != NULL;
  for (int j = 0; j < s; j++)
    if (pair->b[j] != pair->A[last + j] || pair->b_explicit[j] != pair->A_explicit[last + j])
      return true;
  return false;
}

static PetscErrorCode create_update(IrkScheme *scheme, IrkConstraints constraints,
                                    const char *prefix) {
  const IrkStepperSpec *spec = scheme->method.spec;
  const int num_fields = scheme->space->spec->num_fields;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(num_fields, &scheme->algebraic_fields));
  for (int field = 0; field < num_fields; field++)
    if (!spec->update->traits[field].differential)
      scheme->algebraic_fields[constraints.num_frozen_fields++] = field;
  constraints.frozen_fields = scheme->algebraic_fields;
  PetscCall(irk_equations_create(scheme->level, spec->update, &constraints, spec->update_options,
                                 prefix, "update_", &scheme->update));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scheme_create(IrkLevel *level, const char *prefix, IrkScheme *scheme) {
  const IrkStepperSpec *spec = &level->model->stepper;
  const IrkConstraints constraints = {.num_conditions = spec->num_conditions,
                                      .conditions = spec->conditions,
                                      .num_null_fields = spec->num_null_fields,
                                      .null_fields = spec->null_fields};
  PetscFunctionBeginUser;
  scheme->level = level;
  scheme->space = level->spaces[spec->stages->space];
  irk_method_analyse(spec, &scheme->method);
  PetscCall(check_method(scheme));
  PetscCall(irk_equations_create(level, spec->stages, &constraints, spec->solver_options, prefix,
                                 "", &scheme->stages));
  PetscCall(irk_boundary_create(&scheme->method, scheme->stages.layout, &scheme->boundary));
  if (needs_update(spec)) PetscCall(create_update(scheme, constraints, prefix));

  const size_t n = scheme->space->num_local;
  PetscCall(irk_zeros_create(n, &scheme->value));
  PetscCall(irk_zeros_create(n, &scheme->rate));
  PetscCall(irk_zeros_create(n, &scheme->term));
  PetscCall(irk_zeros_create(n, &scheme->load));
  PetscCall(irk_zeros_create(n * (scheme->method.s + 1), &scheme->sums));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scheme_destroy(IrkScheme *scheme) {
  PetscFunctionBeginUser;
  PetscCall(irk_boundary_destroy(&scheme->boundary));
  PetscCall(irk_equations_destroy(&scheme->stages));
  PetscCall(irk_equations_destroy(&scheme->update));
  PetscCall(PetscFree(scheme->algebraic_fields));
  free(scheme->value);
  free(scheme->rate);
  free(scheme->term);
  free(scheme->load);
  free(scheme->sums);
  *scheme = (IrkScheme){0};
  PetscFunctionReturn(0);
}

void irk_scheme_invalidate(IrkScheme *scheme) {
  if (scheme->stages.op) irk_operator_invalidate(scheme->stages.op);
  if (scheme->update.op) irk_operator_invalidate(scheme->update.op);
}

PetscErrorCode irk_scheme_assemble(IrkScheme *scheme, const IrkForm *form, const IrkState *state) {
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(scheme->term, scheme->space->num_local));
  PetscCall(irk_form_add(scheme->level, form, state, scheme->term));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scheme_solve_update(IrkScheme *scheme, const IrkStep *step, const double *load,
                                       IrkSolveResult *result) {
  IrkEquations *update = &scheme->update;
  const int n = scheme->space->num_owned;
  const double end = step->t + step->dt;
  double *w;
  PetscFunctionBeginUser;
  PetscCall(VecGetArray(update->w, &w));
  PetscCall(PetscArraycpy(w, step->to, n));
  PetscCall(irk_boundary_impose_end(scheme->boundary, step, w));
  PetscCall(VecRestoreArray(update->w, &w));
  /* With F = 0 the operator's dt weights nothing. A fixed one lets the solver keep its factors. */
  PetscCall(irk_operator_set_step(update->op, step->t, 1, &end, step->from));
  irk_operator_set_load(update->op, load);
  PetscCall(irk_equations_solve(update, result));
  PetscCall(irk_space_localise(scheme->space, 1, update->w, step->to));
  PetscFunctionReturn(0);
}

static PetscErrorCode check_finite(const IrkScheme *scheme, const double *u,
                                   IrkSolveResult *result) {
  int finite = 1;
  PetscFunctionBeginUser;
  for (int dof = 0; dof < scheme->space->num_owned; dof++) finite &= isfinite(u[dof]) != 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &finite, 1, MPI_INT, MPI_MIN, scheme->level->comm));
  if (!finite) *result = (IrkSolveResult){false, "the new solution is not a finite number"};
  PetscFunctionReturn(0);
}

/* Without a past, every stage starts from u. */
static PetscErrorCode attempt(IrkScheme *scheme, const IrkStep *past, const IrkStep *step,
                              bool retried, IrkSolveResult *result) {
  const IrkMethod *method = &scheme->method;
  PetscFunctionBeginUser;
  if (past)
    PetscCall(irk_predict_slopes(method, scheme->space, past, step));
  else
    PetscCall(PetscArrayzero(step->slopes, (size_t)scheme->space->num_owned * method->s));
  irk_solver_set_retried(scheme->stages.solver, retried);
  if (method->coupled)
    PetscCall(irk_step_coupled(scheme, step, result));
  else if (method->spec->stage_type == IRK_STAGE_IMEX)
    PetscCall(irk_step_imex(scheme, step, result));
  else
    PetscCall(irk_step_dirk(scheme, step, result));
  if (result->converged) PetscCall(check_finite(scheme, step->to, result));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scheme_step(IrkScheme *scheme, const IrkStep *past, const IrkStep *step,
                               bool retried, IrkSolveResult *result) {
  /* Neither a shorter step nor another guess is a cure for a linear solver that stalls. */
  const bool nonlinear = !scheme->method.spec->stages->linear;
  PetscFunctionBeginUser;
  if (past && step->dt > LONGEST_EXTRAPOLATION * past->dt) past = NULL;
  PetscCall(irk_boundary_prepare(scheme->boundary, step));
  PetscCall(attempt(scheme, past, step, nonlinear && (past || retried), result));
  /* An extrapolated guess can leave the domain of a root or a logarithm, or Newton's basin. */
  if (!result->converged && nonlinear && past && !retried)
    PetscCall(attempt(scheme, NULL, step, false, result));
  if (result->converged) PetscCall(irk_space_update(scheme->space, 1, step->to));
  PetscFunctionReturn(0);
}
