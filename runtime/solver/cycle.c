/* Multigrid as an approximate inverse, and when it beats a sparse factorisation. */
#include "solver/method.h"

#include "multigrid/multigrid.h"

/* By dimension: the dofs of one stage from which on it does. On a line it never does. */
static const PetscInt LEAST_DOFS[] = {PETSC_MAX_INT, PETSC_MAX_INT, 30000, 3000};

/* Assembly and the bounds on the eigenvalues, in cycles. */
static const double REFRESH_COST = 4;

static PetscErrorCode create(IrkOperator *op, void **self) {
  const IrkSpace *space = irk_operator_layout(op)->space;
  PetscInt least = LEAST_DOFS[space->mesh->dim];
  IrkMultigrid *multigrid = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-irk_multigrid_from", &least, NULL));
  if (space->num_global >= least) PetscCall(irk_multigrid_create(op, &multigrid));
  *self = multigrid;
  PetscFunctionReturn(0);
}

static PetscErrorCode refresh(void *self, double *cost) {
  bool sound;
  PetscFunctionBeginUser;
  PetscCall(irk_multigrid_update(self, &sound));
  *cost = sound ? REFRESH_COST : -1;
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(void *self, Vec b, Vec x) { return irk_multigrid_apply(self, b, x); }

static PetscErrorCode view(void *self, PetscViewer viewer) {
  return irk_multigrid_view(self, viewer);
}

static PetscErrorCode destroy(void *self) {
  IrkMultigrid *multigrid = self;
  return irk_multigrid_destroy(&multigrid);
}

/* The larger the mesh, the more a factorisation costs in comparison. */
static int patience(const IrkLayout *layout) {
  static const PetscInt many_dofs[] = {0, 0, 1000000, 50000};
  return layout->space->num_global < many_dofs[layout->level->mesh->dim] ? 30 : 120;
}

const IrkMethod irk_method_multigrid = {.name = "multigrid in the eigenbasis",
                                        .create = create,
                                        .refresh = refresh,
                                        .apply = apply,
                                        .destroy = destroy,
                                        .patience = patience,
                                        .view = view};
