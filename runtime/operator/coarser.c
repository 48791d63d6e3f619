/* An operator rediscretised on the next coarser mesh. U and R are linear in u and w, so injecting
 * those two injects every stage's state. */
#include "operator/private.h"

#include "space/transfer.h"

static PetscErrorCode inject_state(IrkOperator *fine, IrkOperator *coarse) {
  const IrkLayout *from = &fine->layout, *to = &coarse->layout;
  const int s = from->num_stages;
  PetscFunctionBeginUser;
  PetscCall(irk_transfer_inject(from->space, fine->stages.u, to->space, coarse->injected_u));
  for (int i = 0; i < s; i++) {
    for (size_t dof = 0; dof < (size_t)from->num_local; dof++)
      fine->input[dof] = fine->point[dof * s + i];
    PetscCall(irk_transfer_inject(from->space, fine->input, to->space, coarse->input));
    for (size_t dof = 0; dof < (size_t)to->num_local; dof++)
      coarse->point[dof * s + i] = coarse->input[dof];
  }
  PetscFunctionReturn(0);
}

/* The stepper's systems read the unknown through their state; to a projection it is a Function. */
static int unread_function(const IrkLayout *layout) {
  return irk_layout_is_stepped(layout) ? layout->level->model->stepper.unknown : -1;
}

static PetscErrorCode follow(IrkOperator *fine, IrkOperator *coarse) {
  const IrkStages *step = &fine->stages;
  const bool invalid = coarse->followed_invalidations != fine->num_invalidations;
  PetscFunctionBeginUser;
  if (!invalid && coarse->followed_version == fine->jacobian_version) PetscFunctionReturn(0);
  PetscCall(PetscLogEventBegin(fine->events.inject, 0, 0, 0, 0));
  if (invalid) {
    PetscCall(irk_level_inject_functions(fine->layout.level, unread_function(&fine->layout)));
    irk_operator_invalidate(coarse);
  }
  if (irk_system_varies_with_state(fine->layout.system)) PetscCall(inject_state(fine, coarse));
  PetscCall(irk_operator_set_step(coarse, step->t, step->dt, step->times, coarse->injected_u));
  PetscCall(irk_operator_note_linearisation(coarse));
  coarse->followed_version = fine->jacobian_version;
  coarse->followed_invalidations = fine->num_invalidations;
  PetscCall(PetscLogEventEnd(fine->events.inject, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_get_coarser(IrkOperator *op, IrkOperator **coarser) {
  const IrkLayout *layout = &op->layout;
  PetscFunctionBeginUser;
  if (!op->coarser) {
    IrkLevel *level;
    PetscCall(irk_level_get_coarser(layout->level, &level));
    if (level)
      PetscCall(irk_operator_create(level, layout->system, &layout->constraints, &op->coarser));
  }
  /* Before the first linearisation there is nothing to follow. */
  if (op->coarser && op->jacobian_version > 0) PetscCall(follow(op, op->coarser));
  *coarser = op->coarser;
  PetscFunctionReturn(0);
}

/* 0 at constrained dofs, and 1 at the others. */
static PetscErrorCode create_mask(const IrkLayout *layout, Vec *mask) {
  double *entries;
  PetscFunctionBeginUser;
  PetscCall(irk_space_create_vector(layout->space, 1, mask));
  PetscCall(VecGetArrayWrite(*mask, &entries));
  for (int dof = 0; dof < layout->num_owned; dof++) entries[dof] = !layout->is_fixed[dof];
  PetscCall(VecRestoreArrayWrite(*mask, &entries));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_get_prolongation(IrkOperator *op, Mat *prolongation) {
  PetscFunctionBeginUser;
  if (!op->prolongation) {
    const IrkLayout *fine = &op->layout, *coarse = &op->coarser->layout;
    Vec rows, columns;
    PetscCall(irk_transfer_prolongation(coarse->space, fine->space, &op->prolongation));
    PetscCall(create_mask(fine, &rows));
    PetscCall(create_mask(coarse, &columns));
    PetscCall(MatDiagonalScale(op->prolongation, rows, columns));
    PetscCall(VecDestroy(&rows));
    PetscCall(VecDestroy(&columns));
  }
  *prolongation = op->prolongation;
  PetscFunctionReturn(0);
}
