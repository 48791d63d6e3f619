/* An operator's life, its step and its linearisation. */
#include "operator/private.h"

#include <stdlib.h>

static PetscErrorCode register_events(IrkOperator *op) {
  PetscFunctionBeginUser;
  PetscCall(MatInitializePackage());
  PetscCall(PetscLogEventRegister("IrkResidual", MAT_CLASSID, &op->events.residual));
  PetscCall(PetscLogEventRegister("IrkAction", MAT_CLASSID, &op->events.action));
  PetscCall(PetscLogEventRegister("IrkPattern", MAT_CLASSID, &op->events.pattern));
  PetscCall(PetscLogEventRegister("IrkMatrix", MAT_CLASSID, &op->events.matrix));
  PetscCall(PetscLogEventRegister("IrkAssembleAIJ", MAT_CLASSID, &op->events.assemble));
  PetscCall(PetscLogEventRegister("IrkInject", MAT_CLASSID, &op->events.inject));
  PetscFunctionReturn(0);
}

/* Most operators never write some of these, which then cost nothing. */
static PetscErrorCode create_arrays(IrkOperator *op) {
  const size_t n = op->layout.num_local, s = op->layout.num_stages;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(s, &op->times, s, &op->seen.times));
  PetscCall(irk_zeros_create(n * s, &op->point));
  PetscCall(irk_zeros_create(n * s, &op->input));
  PetscCall(irk_zeros_create(n * s, &op->output));
  PetscCall(irk_zeros_create(n, &op->zero));
  PetscCall(irk_zeros_create(n, &op->value));
  PetscCall(irk_zeros_create(n, &op->rate));
  PetscCall(irk_zeros_create(n, &op->injected_u));
  op->stages = (IrkStages){.times = op->times, .u = op->zero, .w = op->point};
  PetscFunctionReturn(0);
}

static PetscErrorCode create_jacobian(IrkOperator *op) {
  const IrkLayout *layout = &op->layout;
  const PetscInt s = layout->num_stages, n = layout->num_owned * s;
  const PetscInt N = layout->space->num_global * s;
  PetscFunctionBeginUser;
  PetscCall(MatCreate(layout->level->comm, &op->jacobian));
  PetscCall(MatSetSizes(op->jacobian, n, n, N, N));
  PetscCall(MatSetBlockSize(op->jacobian, s));
  PetscCall(MatSetType(op->jacobian, MATSHELL));
  PetscCall(MatShellSetContext(op->jacobian, op));
  PetscCall(MatSetUp(op->jacobian));
  PetscCall(
      MatShellSetOperation(op->jacobian, MATOP_MULT, IRK_MAT_OPERATION(irk_jacobian_multiply)));
  PetscCall(irk_coupling_create_exact(op, &op->coupling));
  PetscCall(irk_coupling_attach(op->coupling, op->jacobian));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_create(IrkLevel *level, const IrkSystem *system,
                                   const IrkConstraints *constraints, IrkOperator **op) {
  IrkSpace *space = level->spaces[system->space];
  PetscMPIInt num_ranks;
  PetscFunctionBeginUser;
  PetscCheck((PetscInt64)space->num_global * system->num_stages < PETSC_MAX_INT, level->comm,
             PETSC_ERR_USER_INPUT,
             "%d stages of %" PetscInt_FMT " unknowns are more than this PETSc can index; use a "
             "coarser mesh, or a PETSc with 64-bit indices",
             system->num_stages, space->num_global);
  PetscCallMPI(MPI_Comm_size(level->comm, &num_ranks));
  PetscCall(PetscNew(op));
  IrkOperator *self = *op;
  self->serial = num_ranks == 1;
  self->followed_version = self->followed_invalidations = -1;
  self->layout = (IrkLayout){.level = level,
                             .system = system,
                             .space = space,
                             .num_stages = system->num_stages,
                             .num_owned = space->num_owned,
                             .num_local = space->num_local};
  if (constraints) self->layout.constraints = *constraints;
  PetscCall(register_events(self));
  PetscCall(irk_constraints_apply(&self->layout));
  PetscCall(create_arrays(self));
  PetscCall(create_jacobian(self));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_destroy(IrkOperator **op) {
  IrkOperator *self = *op;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  PetscCall(irk_operator_destroy(&self->coarser));
  PetscCall(irk_matrix_release(self));
  PetscCall(irk_sources_destroy(&self->sources));
  PetscCall(MatDestroy(&self->prolongation));
  PetscCall(MatDestroy(&self->jacobian));
  PetscCall(irk_coupling_destroy(&self->coupling));
  PetscCall(MatNullSpaceDestroy(&self->layout.null_space));
  PetscCall(PetscFree(self->layout.is_fixed));
  PetscCall(PetscFree(self->layout.fixed));
  PetscCall(PetscFree2(self->times, self->seen.times));
  free(self->point);
  free(self->input);
  free(self->output);
  free(self->zero);
  free(self->value);
  free(self->rate);
  free(self->injected_u);
  PetscCall(PetscFree(*op));
  PetscFunctionReturn(0);
}

const IrkLayout *irk_operator_layout(const IrkOperator *op) { return &op->layout; }

const IrkStages *irk_operator_stages(const IrkOperator *op) { return &op->stages; }

Mat irk_operator_jacobian(const IrkOperator *op) { return op->jacobian; }

PetscInt64 irk_operator_version(const IrkOperator *op, IrkMatrixKind kind) {
  return op->versions[kind];
}

PetscErrorCode irk_operator_from_jacobian(Mat jacobian, IrkOperator **op) {
  IrkCoupling *coupling;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_from_matrix(jacobian, &coupling));
  *op = coupling && coupling->op->jacobian == jacobian ? coupling->op : NULL;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_create_vector(const IrkOperator *op, Vec *vector) {
  PetscFunctionBeginUser;
  PetscCall(irk_space_create_vector(op->layout.space, op->layout.num_stages, vector));
  PetscFunctionReturn(0);
}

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

bool irk_operator_varies_with_state(const IrkOperator *op) {
  const unsigned *varies = op->layout.system->varies;
  return (varies[IRK_MASS] | varies[IRK_STIFFNESS] | varies[IRK_STORAGE]) & IRK_VARIES_WITH_STATE;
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
  if (irk_operator_varies_with_state(op) || !layout->system->linear)
    PetscCall(irk_space_localise(layout->space, layout->num_stages, w, op->point));
  PetscCall(irk_operator_note_linearisation(op));
  PetscFunctionReturn(0);
}
