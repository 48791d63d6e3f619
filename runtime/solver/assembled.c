/* The default's methods that PETSc runs on the assembled stage matrix. */
#include "solver/method.h"

#include "operator/matrix.h"
#include "precond/precond.h"

/* Below this many dofs a factorisation costs nothing. */
enum { LEAST_DOFS_TO_ITERATE = 5000 };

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

/* A symmetric system without derivatives, such as a projection, is as well conditioned on a fine
 * mesh as on a coarse one. */
static bool is_like_a_mass_matrix(const IrkLayout *layout) {
  const IrkSystem *system = layout->system;
  if (system->num_stages > 1 || !system->symmetric || layout->null_space) return false;
  for (int f = 0; f < layout->space->spec->num_fields; f++) {
    if (system->traits[f].order > 0 || !system->traits[f].has_diagonal) return false;
  }
  return layout->space->spec->num_fields == 1 || irk_matrix_is_zero(system, IRK_STIFFNESS);
}

static PetscErrorCode create_mass(IrkOperator *op, void **self) {
  const IrkLayout *layout = irk_operator_layout(op);
  Assembled *mass = NULL;
  PetscFunctionBeginUser;
  if (layout->space->num_global >= LEAST_DOFS_TO_ITERATE && is_like_a_mass_matrix(layout)) {
    PetscCall(create(op, KSPCG, PCSOR, &mass));
    PetscCall(KSPSetTolerances(mass->ksp, 3e-6, 0, PETSC_CURRENT, 200));
    mass->cost = 1;
  }
  *self = mass;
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
  return KSPSolve(((Assembled *)self)->ksp, b, x);
}

static PetscErrorCode destroy(void *self) {
  Assembled *assembled = self;
  PetscFunctionBeginUser;
  PetscCall(KSPDestroy(&assembled->ksp));
  PetscCall(irk_precond_destroy(&assembled->precond));
  PetscCall(PetscFree(assembled));
  PetscFunctionReturn(0);
}

const IrkMethod irk_method_mass = {
    "conjugate gradients with SSOR", false, create_mass, refresh, apply, destroy};
const IrkMethod irk_method_stage_lu = {
    "LU of the stage matrix", true, create_lu, refresh, apply, destroy};
