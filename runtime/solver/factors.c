/* The sparse LU in the eigenbasis as an approximate inverse. */
#include "solver/method.h"

#include "direct/pencil_lu.h"

/* Gathered on one rank, a large matrix would leave too many others idle. */
enum { MOST_RANKS_TO_GATHER = 8, DOFS_ALWAYS_GATHERED = 50000 };

static PetscErrorCode create(IrkOperator *op, void **self) {
  const IrkLayout *layout = irk_operator_layout(op);
  IrkPencilLu *lu = NULL;
  PetscFunctionBeginUser;
  if (layout->num_ranks <= MOST_RANKS_TO_GATHER ||
      layout->space->num_global <= DOFS_ALWAYS_GATHERED)
    PetscCall(irk_pencil_lu_create(op, &lu));
  *self = lu;
  PetscFunctionReturn(0);
}

static PetscErrorCode refresh(void *self, double *cost) {
  bool factored;
  PetscFunctionBeginUser;
  PetscCall(irk_pencil_lu_factor(self, &factored));
  *cost = factored ? irk_pencil_lu_cost(self) : -1;
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(void *self, Vec b, Vec x) { return irk_pencil_lu_solve(self, b, x); }

static PetscErrorCode destroy(void *self) {
  IrkPencilLu *lu = self;
  return irk_pencil_lu_destroy(&lu);
}

const IrkMethod irk_method_factors = {.name = "LU in the eigenbasis",
                                      .create = create,
                                      .refresh = refresh,
                                      .apply = apply,
                                      .destroy = destroy};
