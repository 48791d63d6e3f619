/* The list of methods, and the sparse LU in the eigenbasis as one of them. */
#include "solver/method.h"

#include "direct/pencil_lu.h"

/* Gathered on one rank, a large matrix would leave too many others idle. */
enum { MOST_RANKS_TO_GATHER = 8, DOFS_ALWAYS_GATHERED = 50000 };

static PetscErrorCode create_pencil_lu(IrkOperator *op, void **self) {
  const IrkLayout *layout = irk_operator_layout(op);
  IrkPencilLu *lu = NULL;
  int ranks;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(layout->level->comm, &ranks));
  if (ranks <= MOST_RANKS_TO_GATHER || layout->space->num_global <= DOFS_ALWAYS_GATHERED) {
    PetscCall(irk_pencil_lu_create(op, &lu));
  }
  *self = lu;
  PetscFunctionReturn(0);
}

static PetscErrorCode refresh_pencil_lu(void *self, double *cost) {
  bool factored;
  PetscFunctionBeginUser;
  PetscCall(irk_pencil_lu_factor(self, &factored));
  *cost = factored ? irk_pencil_lu_cost(self) : -1;
  PetscFunctionReturn(0);
}

static PetscErrorCode apply_pencil_lu(void *self, Vec b, Vec x) {
  return irk_pencil_lu_solve(self, b, x);
}

static PetscErrorCode destroy_pencil_lu(void *self) {
  IrkPencilLu *lu = self;
  return irk_pencil_lu_destroy(&lu);
}

static const IrkMethod pencil_lu = {.name = "LU in the eigenbasis",
                                    .create = create_pencil_lu,
                                    .refresh = refresh_pencil_lu,
                                    .apply = apply_pencil_lu,
                                    .destroy = destroy_pencil_lu};

const IrkMethod *const irk_methods[] = {
    &irk_method_mass, &irk_method_multigrid, &irk_method_algebraic, &irk_method_ilu,
    &pencil_lu,       &irk_method_stage_lu};

PetscErrorCode irk_method_apply_ksp(KSP ksp, Vec b, Vec x) {
  KSPConvergedReason reason;
  PetscFunctionBeginUser;
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  if (reason < 0) PetscCall(VecSet(x, INFINITY));
  PetscFunctionReturn(0);
}

int irk_method_little_patience(const IrkLayout *layout) { return layout->system->linear ? 12 : 30; }
