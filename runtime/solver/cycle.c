/* Multigrid as an approximate inverse, and when it beats a sparse factorisation. */
#include "solver/method.h"

#include "multigrid/multigrid.h"

/* By dimension: the dofs of one stage from which on it does. On a line it never does. */
static const PetscInt LEAST_DOFS[] = {PETSC_MAX_INT, PETSC_MAX_INT, 30000, 3000};
static const PetscInt LEAST_ALGEBRAIC_DOFS[] = {PETSC_MAX_INT, PETSC_MAX_INT, 500000, 15000};
static const PetscInt MOST_DOFS_TO_FACTORISE = 400000;

/* Assembly and the bounds on the eigenvalues, in cycles. */
static const double REFRESH_COST = 4;

static PetscErrorCode create(IrkOperator *op, IrkCoarsening coarsening, PetscInt least,
                             void **self) {
  IrkMultigrid *multigrid = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-irk_multigrid_from", &least, NULL));
  if (irk_operator_layout(op)->space->num_global >= least)
    PetscCall(irk_multigrid_create(op, coarsening, &multigrid));
  *self = multigrid;
  PetscFunctionReturn(0);
}

static PetscErrorCode create_geometric(IrkOperator *op, void **self) {
  const int dim = irk_operator_layout(op)->level->mesh->dim;
  return create(op, IRK_COARSEN_GEOMETRICALLY, LEAST_DOFS[dim], self);
}

static PetscErrorCode create_algebraic(IrkOperator *op, void **self) {
  const int dim = irk_operator_layout(op)->level->mesh->dim;
  return create(op, IRK_COARSEN_ALGEBRAICALLY, LEAST_ALGEBRAIC_DOFS[dim], self);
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

/* In two dimensions, factors that fit in memory solve faster than several cycles, on one rank. */
static double price_of_factors(const IrkLayout *layout) {
  const IrkSpace *space = layout->space;
  const bool fit =
      space->num_global >= LEAST_DOFS[2] && space->num_global <= MOST_DOFS_TO_FACTORISE;
  if (space->mesh->dim != 2 || !fit || layout->num_ranks > 1) return INFINITY;
  return sqrt((double)space->num_global) / 8;
}

const IrkMethod irk_method_multigrid = {.name = "multigrid in the eigenbasis",
                                        .create = create_geometric,
                                        .refresh = refresh,
                                        .apply = apply,
                                        .destroy = destroy,
                                        .patience = patience,
                                        .price_of_next = price_of_factors,
                                        .view = view};

const IrkMethod irk_method_algebraic = {.name = "algebraic multigrid in the eigenbasis",
                                        .create = create_algebraic,
                                        .refresh = refresh,
                                        .apply = apply,
                                        .destroy = destroy,
                                        .patience = patience,
                                        .view = view};
