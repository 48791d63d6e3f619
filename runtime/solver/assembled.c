/* The default's methods that PETSc runs on the assembled stage matrix. */
#include "solver/method.h"

#include "operator/matrix.h"
#include "precond/precond.h"

/* From this many on, a complete factorisation takes gigabytes in three dimensions. */
enum { LEAST_DOFS_FOR_ILU = 150000 };

typedef struct {
  KSP ksp;
  IrkPrecond *precond;
  double cost;
} Assembled;

static PetscErrorCode create(IrkOperator *op, KSPType ksp_type, PCType pc_type, Assembled **self) {
  PC pc;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(self));
  PetscCall(KSPCreate(irk_operator_layout(op)->level->comm, &(*self)->ksp));
  PetscCall(KSPSetOptionsPrefix((*self)->ksp, "irk_default_"));
  PetscCall(KSPSetType((*self)->ksp, ksp_type));
  PetscCall(KSPGetPC((*self)->ksp, &pc));
  PetscCall(PCSetType(pc, pc_type));
  PetscCall(irk_precond_create(op, (*self)->ksp, &(*self)->precond));
  PetscFunctionReturn(0);
}

static PetscErrorCode create_lu(IrkOperator *op, void **self) {
  Assembled *lu;
  PetscFunctionBeginUser;
  PetscCall(create(op, KSPPREONLY, PCLU, &lu));
  lu->cost = 20;
  *self = lu;
  PetscFunctionReturn(0);
}

static bool suits_ilu(const IrkLayout *layout) {
  if (layout->level->mesh->dim < 3 || layout->space->num_global < LEAST_DOFS_FOR_ILU) return false;
  for (int f = 0; f < layout->space->spec->num_fields; f++)
    if (!layout->system->traits[f].has_diagonal) return false;
  return !layout->null_space;
}

static PetscErrorCode create_ilu(IrkOperator *op, void **self) {
  Assembled *ilu = NULL;
  PetscFunctionBeginUser;
  if (suits_ilu(irk_operator_layout(op))) {
    PetscCall(create(op, KSPGMRES, PCBJACOBI, &ilu));
    PetscCall(KSPSetTolerances(ilu->ksp, 1e-3, 0, PETSC_CURRENT, 90));
    ilu->cost = 2;
  }
  *self = ilu;
  PetscFunctionReturn(0);
}

static PetscErrorCode refresh(void *self, double *cost) {
  Assembled *assembled = self;
  Mat matrix = irk_precond_matrix(assembled->precond);
  PC pc;
  PCFailedReason reason;
  PetscFunctionBeginUser;
  PetscCall(irk_precond_update(assembled->precond));
  PetscCall(KSPSetOperators(assembled->ksp, matrix, matrix));
  PetscCall(KSPSetUp(assembled->ksp));
  PetscCall(KSPGetPC(assembled->ksp, &pc));
  PetscCall(PCGetFailedReason(pc, &reason));
  int failed = reason != PC_NOERROR;
  PetscCallMPI(
      MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_LOR, PetscObjectComm((PetscObject)pc)));
  *cost = failed ? -1 : assembled->cost;
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(void *self, Vec b, Vec x) {
  return irk_method_apply_ksp(((Assembled *)self)->ksp, b, x);
}

static PetscErrorCode destroy(void *self) {
  Assembled *assembled = self;
  PetscFunctionBeginUser;
  PetscCall(KSPDestroy(&assembled->ksp));
  PetscCall(irk_precond_destroy(&assembled->precond));
  PetscCall(PetscFree(assembled));
  PetscFunctionReturn(0);
}

const IrkMethod irk_method_ilu = {.name = "GMRES with incomplete LU of the stage matrix",
                                  .create = create_ilu,
                                  .refresh = refresh,
                                  .apply = apply,
                                  .destroy = destroy,
                                  .patience = irk_method_little_patience};

const IrkMethod irk_method_stage_lu = {.name = "LU of the stage matrix",
                                       .exact = true,
                                       .sees_all = true,
                                       .create = create_lu,
                                       .refresh = refresh,
                                       .apply = apply,
                                       .destroy = destroy};
