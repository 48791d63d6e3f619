/* An operator's life. */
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
  PetscFunctionBeginUser;
  PetscCall(irk_layout_create_shell(layout, layout->num_stages, op, irk_jacobian_multiply,
                                    &op->jacobian));
  PetscCall(irk_coupling_create_exact(op, &op->coupling));
  PetscCall(irk_coupling_attach(op->coupling, op->jacobian));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_create(IrkLevel *level, const IrkSystem *system,
                                   const IrkConstraints *constraints, IrkOperator **op) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(op));
  IrkOperator *self = *op;
  self->followed_version = self->followed_invalidations = -1;
  PetscCall(irk_layout_build(level, system, constraints, &self->layout));
  PetscCall(register_events(self));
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
  PetscCall(irk_layout_free(&self->layout));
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
