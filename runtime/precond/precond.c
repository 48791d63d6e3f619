/* Equips a KSP according to the type of its PC, and keeps its matrices up to date. */
#include "precond/private.h"

#include <petsc/private/pcimpl.h>

PetscErrorCode irk_precond_register(void) {
  PetscFunctionBeginUser;
  PetscCall(PCRegister(IRK_PC_RANA, irk_pc_create_rana));
  PetscCall(PCRegister(IRK_PC_STAR, irk_pc_create_star));
  PetscCall(PCRegister(IRK_PC_VANKA, irk_pc_create_vanka));
  PetscFunctionReturn(0);
}

static bool has_type(PC pc, PCType name) {
  const char *type = ((PetscObject)pc)->type_name;
  return type && !strcmp(type, name);
}

static bool needs_entries(PC pc) {
  static const PCType content_with_shell[] = {IRK_PC_RANA, IRK_PC_STAR, IRK_PC_VANKA,
                                              PCMG,        PCPBJACOBI,  PCNONE};
  for (size_t n = 0; n < PETSC_STATIC_ARRAY_LENGTH(content_with_shell); n++)
    if (has_type(pc, content_with_shell[n])) return false;
  return true;
}

/* The KSP iterates on `matrix`, or on the coupling if that is NULL. */
static PetscErrorCode equip(IrkPrecond *self, Mat matrix) {
  const IrkLayout *layout = irk_operator_layout(self->coupling->op);
  PCType type;
  PetscFunctionBeginUser;
  PetscCall(irk_matvec_create(self->coupling, &self->matvec));
  PetscCall(irk_shell_create(self));
  if (needs_entries(self->pc))
    PetscCall(irk_coupling_create_matrix(self->coupling, &self->assembled));
  PetscCall(KSPSetOperators(self->ksp, matrix ? matrix : self->shell, irk_precond_matrix(self)));

  PetscCall(PCGetType(self->pc, &type));
  PetscCall(PetscStrncpy(self->name, type ? type : "PETSc's default", sizeof self->name));
  PetscCall(irk_factor_choose_package(self->pc, layout->level->mesh->dim, &self->factorised));
  if (has_type(self->pc, PCFIELDSPLIT)) PetscCall(irk_fields_define(self));
  if (has_type(self->pc, PCMG)) PetscCall(irk_cycle_create(self));
  if (has_type(self->pc, IRK_PC_RANA)) PetscCall(irk_rana_create_blocks(self->pc, self->name));
  PetscFunctionReturn(0);
}

static PetscErrorCode create(IrkCoupling *coupling, KSP ksp, Mat matrix, IrkPrecond **precond) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(precond));
  **precond = (IrkPrecond){.ksp = ksp, .coupling = coupling, .seen = -1};
  PetscCall(PetscObjectReference((PetscObject)ksp));
  PetscCall(KSPGetPC(ksp, &(*precond)->pc));
  PetscCall(equip(*precond, matrix));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_precond_create(IrkOperator *op, KSP ksp, IrkPrecond **precond) {
  IrkCoupling *coupling;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_create_exact(op, &coupling));
  PetscCall(create(coupling, ksp, irk_operator_jacobian(op), precond));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_precond_create_inner(IrkCoupling *coupling, KSP ksp, IrkPrecond **precond) {
  PetscFunctionBeginUser;
  PetscCall(create(coupling, ksp, NULL, precond));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_precond_destroy(IrkPrecond **precond) {
  IrkPrecond *self = *precond;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  PetscCall(irk_cycle_destroy(self));
  PetscCall(KSPDestroy(&self->ksp));
  PetscCall(MatDestroy(&self->shell));
  PetscCall(MatDestroy(&self->assembled));
  PetscCall(PetscFree(self->block_inverses));
  PetscCall(irk_matvec_destroy(&self->matvec));
  PetscCall(irk_coupling_destroy(&self->coupling));
  PetscCall(PetscFree(*precond));
  PetscFunctionReturn(0);
}

Mat irk_precond_matrix(const IrkPrecond *precond) {
  return precond->assembled ? precond->assembled : precond->shell;
}

const char *irk_precond_name(const IrkPrecond *precond) { return precond->name; }

PetscErrorCode irk_precond_update(IrkPrecond *precond) {
  PetscObjectState state;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectStateGet((PetscObject)irk_operator_jacobian(precond->coupling->op), &state));
  if (state == precond->seen) PetscFunctionReturn(0);
  precond->seen = state;
  irk_matvec_invalidate(precond->matvec);
  PetscCall(MatAssemblyBegin(precond->shell, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(precond->shell, MAT_FINAL_ASSEMBLY));
  if (precond->assembled) PetscCall(irk_coupling_assemble(precond->coupling, precond->assembled));
  if (precond->factorised)
    PetscCall(irk_factor_pin_constants(precond->coupling, precond->assembled));
  /* A zero pivot of the last matrix says nothing about this one. */
  PetscCall(PCSetFailedReason(precond->pc, PC_NOERROR));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_precond_set_up_inner(IrkPrecond *precond, PC outer) {
  PetscFunctionBeginUser;
  PetscCall(irk_precond_update(precond));
  PetscCall(KSPSetOperators(precond->ksp, precond->shell, irk_precond_matrix(precond)));
  PetscCall(KSPSetUp(precond->ksp));
  if (precond->pc->failedreason) PetscCall(PCSetFailedReason(outer, precond->pc->failedreason));
  PetscFunctionReturn(0);
}
