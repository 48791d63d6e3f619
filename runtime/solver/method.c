/* Which of our own approximate inverses suits which system. */
#include "solver/method.h"

#include "direct/pencil_lu.h"
#include "multigrid/multigrid.h"

/* By dimension: with fewer dofs than this, a factorisation beats multigrid. */
static const PetscInt least_dofs_for_multigrid[] = {[1] = PETSC_MAX_INT, [2] = 20000, [3] = 3000};

/* What a multigrid update costs, in cycles. */
static const double COST_OF_UPDATE = 8;

static PetscErrorCode create_multigrid(IrkOperator *op, void **self) {
  const IrkLayout *layout = irk_operator_layout(op);
  IrkMultigrid *multigrid = NULL;
  bool suits = false;
  PetscFunctionBeginUser;
  if (layout->space->num_global >= least_dofs_for_multigrid[layout->level->mesh->dim]) {
    PetscCall(irk_multigrid_suits(op, &suits));
  }
  if (suits) PetscCall(irk_multigrid_create(op, &multigrid));
  *self = multigrid;
  PetscFunctionReturn(0);
}

static PetscErrorCode refresh_multigrid(void *self, double *cost) {
  *cost = COST_OF_UPDATE;
  return irk_multigrid_update(self);
}

static PetscErrorCode apply_multigrid(void *self, Vec b, Vec x) {
  return irk_multigrid_apply(self, b, x);
}

static PetscErrorCode destroy_multigrid(void *self) {
  IrkMultigrid *multigrid = self;
  return irk_multigrid_destroy(&multigrid);
}

static PetscErrorCode view_multigrid(void *self, PetscViewer viewer) {
  return irk_multigrid_view(self, viewer);
}

static const IrkMethod multigrid = {.name = "multigrid in the eigenbasis",
                                    .create = create_multigrid,
                                    .refresh = refresh_multigrid,
                                    .apply = apply_multigrid,
                                    .destroy = destroy_multigrid,
                                    .view = view_multigrid};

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

const IrkMethod *const irk_methods[] = {&multigrid, &irk_method_mass, &pencil_lu,
                                        &irk_method_stage_lu};
