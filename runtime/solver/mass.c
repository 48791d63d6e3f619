/* Mass matrices, by conjugate gradients on the matrix-free Jacobian and its diagonal. */
#include "solver/method.h"

#include "mesh/region.h"
#include "operator/matrix.h"

/* Below this many dofs a factorisation costs nothing. */
enum { LEAST_DOFS_TO_ITERATE = 5000, MOST_ITERATIONS = 500 };

typedef struct {
  IrkOperator *op;
  KSP ksp;
  Vec scales; /* the inverse of the diagonal */
} Mass;

typedef struct {
  const IrkSpace *space;
  double *entries;
} Diagonal;

/* A symmetric system without derivatives, such as a projection or an explicit stage, is as well
 * conditioned on a fine mesh as on a coarse one. Its factors are cheaper all the same if they serve
 * every step in fewer than three dimensions, or if the cells are not coupled. */
static bool suits_conjugate_gradients(const IrkOperator *op) {
  const IrkLayout *layout = irk_operator_layout(op);
  const IrkSystem *system = layout->system;
  const IrkStepperSpec *stepper = &layout->level->model->stepper;
  const IrkSpaceSpec *spec = layout->space->spec;
  const bool recurs = system == stepper->stages || system == stepper->update;
  const bool mass_alone =
      irk_operator_stages(op)->dt == 0 || irk_matrix_is_zero(system, IRK_STIFFNESS);
  if (system->num_stages > 1 || !system->symmetric || layout->null_space || !mass_alone)
    return false;
  if (layout->space->num_global < LEAST_DOFS_TO_ITERATE) return false;
  if (recurs && layout->level->mesh->dim < 3) return false;
  bool coupled = false;
  for (int f = 0; f < spec->num_fields; f++) {
    if (!system->traits[f].has_diagonal || spec->fields[f].element->sobolev == IRK_H2) return false;
    coupled |= spec->fields[f].element->sobolev != IRK_L2;
  }
  return coupled;
}

static PetscErrorCode scale(PC pc, Vec x, Vec y) {
  Mass *mass;
  PetscFunctionBeginUser;
  PetscCall(PCShellGetContext(pc, &mass));
  PetscCall(VecPointwiseMult(y, mass->scales, x));
  PetscFunctionReturn(0);
}

static PetscErrorCode create(IrkOperator *op, void **self) {
  Mass *mass;
  PC pc;
  PetscFunctionBeginUser;
  *self = NULL;
  if (!suits_conjugate_gradients(op)) PetscFunctionReturn(0);
  PetscCall(PetscNew(&mass));
  *self = mass;
  mass->op = op;
  PetscCall(irk_operator_create_vector(op, &mass->scales));
  PetscCall(KSPCreate(irk_operator_layout(op)->level->comm, &mass->ksp));
  PetscCall(KSPSetType(mass->ksp, KSPCG));
  PetscCall(KSPSetNormType(mass->ksp, KSP_NORM_NATURAL));
  PetscCall(KSPSetTolerances(mass->ksp, 3e-6, 0, PETSC_CURRENT, MOST_ITERATIONS));
  PetscCall(KSPSetOperators(mass->ksp, irk_operator_jacobian(op), irk_operator_jacobian(op)));
  PetscCall(KSPGetPC(mass->ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetContext(pc, mass));
  PetscCall(PCShellSetApply(pc, scale));
  PetscFunctionReturn(0);
}

static void add_diagonal(void *context, const IrkEntities *entities, const IrkBlock *blocks,
                         const IrkPiece *piece) {
  const Diagonal *diagonal = context;
  const IrkRun rows = blocks[piece->block].rows;
  const int per_cell = diagonal->space->dofs_per_cell;
  if (rows.first != blocks[piece->block].columns.first) return;
  for (int n = 0; n < piece->count; n++) {
    const int cell = irk_entities_cell(entities, rows.first / per_cell, piece->first + n);
    const int *dofs = irk_space_cell_dofs(diagonal->space, cell) + rows.first % per_cell;
    for (size_t r = 0; r < (size_t)piece->num_rows; r++) {
      const size_t node = piece->first_row + r;
      const int dof = dofs[node * rows.stride];
      if (dof < diagonal->space->num_owned)
        diagonal->entries[dof] += piece->entries[(r * rows.count + node) * piece->pitch + n];
    }
  }
}

static PetscErrorCode refresh(void *self, double *cost) {
  Mass *mass = self;
  Diagonal diagonal = {.space = irk_operator_layout(mass->op)->space};
  PetscFunctionBeginUser;
  PetscCall(VecZeroEntries(mass->scales));
  PetscCall(VecGetArray(mass->scales, &diagonal.entries));
  PetscCall(
      irk_matrix_visit(mass->op, IRK_OWNED_ROWS, IRK_MASS, IRK_FROZEN, add_diagonal, &diagonal));
  PetscCall(
      irk_matrix_visit(mass->op, IRK_OWNED_ROWS, IRK_STORAGE, IRK_FROZEN, add_diagonal, &diagonal));
  PetscCall(VecRestoreArray(mass->scales, &diagonal.entries));
  PetscCall(VecReciprocal(mass->scales));
  *cost = 1;
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(void *self, Vec b, Vec x) {
  return irk_method_apply_ksp(((Mass *)self)->ksp, b, x);
}

static PetscErrorCode destroy(void *self) {
  Mass *mass = self;
  PetscFunctionBeginUser;
  PetscCall(KSPDestroy(&mass->ksp));
  PetscCall(VecDestroy(&mass->scales));
  PetscCall(PetscFree(mass));
  PetscFunctionReturn(0);
}

const IrkMethod irk_method_mass = {.name = "conjugate gradients with Jacobi",
                                   .create = create,
                                   .refresh = refresh,
                                   .apply = apply,
                                   .destroy = destroy,
                                   .patience = irk_method_little_patience};
