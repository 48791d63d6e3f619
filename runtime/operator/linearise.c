/* An operator's step and its linearisation, and which matrices each new one changes. */
#include "operator/private.h"

PetscErrorCode irk_operator_set_step(IrkOperator *op, double t, double dt, const double *times,
                                     const double *u) {
  PetscFunctionBeginUser;
  op->sources_are_current = false;
  op->stages.t = t;
  op->stages.dt = dt;
  op->stages.u = u ? u : op->zero;
  for (int i = 0; i < op->layout.num_stages; i++) op->times[i] = times[i];
  PetscFunctionReturn(0);
}

void irk_operator_set_load(IrkOperator *op, const double *load) { op->load = load; }

void irk_operator_invalidate(IrkOperator *op) {
  op->sources_are_current = op->seen.valid = false;
  op->num_invalidations++;
}

/* The dt that forms read; a stage of a triangular tableau has another. */
static double model_dt(const IrkLevel *level) {
  return level->data.values[level->model->stepper.step_slot];
}

/* The IRK_VARIES flags of what has moved since the last linearisation. */
static unsigned find_changes(const IrkOperator *op) {
  unsigned changes = IRK_VARIES_WITH_STATE;
  if (op->seen.model_dt != model_dt(op->layout.level)) changes |= IRK_VARIES_WITH_STEP;
  for (int i = 0; i < op->layout.num_stages; i++)
    if (op->seen.times[i] != op->times[i]) changes |= IRK_VARIES_WITH_TIME;
  return changes;
}

PetscErrorCode irk_operator_note_linearisation(IrkOperator *op) {
  const unsigned changes = find_changes(op);
  bool changed = op->seen.dt != op->stages.dt;
  PetscFunctionBeginUser;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    if (op->seen.valid && !(op->layout.system->varies[kind] & changes)) continue;
    op->versions[kind]++;
    /* An explicit stage has dt = 0, and its Jacobian does not feel K. */
    if (kind != IRK_STIFFNESS || op->stages.dt != 0) changed = true;
  }
  op->seen.valid = true;
  op->seen.dt = op->stages.dt;
  op->seen.model_dt = model_dt(op->layout.level);
  PetscCall(PetscArraycpy(op->seen.times, op->times, op->layout.num_stages));
  if (changed) {
    op->jacobian_version++;
    PetscCall(MatAssemblyBegin(op->jacobian, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(op->jacobian, MAT_FINAL_ASSEMBLY));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_linearise(IrkOperator *op, Vec w) {
  const IrkLayout *layout = &op->layout;
  PetscFunctionBeginUser;
  if (irk_system_varies_with_state(op->layout.system) || !layout->system->linear)
    PetscCall(irk_space_localise(layout->space, layout->num_stages, w, op->point));
  PetscCall(irk_operator_note_linearisation(op));
  PetscFunctionReturn(0);
}
