/* Mass matrices, by conjugate gradients on the matrix-free Jacobian and its diagonal. */
#include "solver/method.h"

#include "operator/pieces.h"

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
  const IrkSpaceSpec *spec = layout->space->spec;
  const bool mass_alone =
      irk_operator_stages(op)->dt == 0 || irk_matrix_is_zero(system, IRK_STIFFNESS);
  if (system->num_stages > 1 || !system->symmetric || layout->null_space || !mass_alone)
    return false;
  if (layout->space->num_global < LEAST_DOFS_TO_ITERATE) return false;
  if (irk_layout_is_stepped(layout) && layout->level->mesh->dim < 3) return false;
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

static void add_diagonal(void *context, const IrkPlacedPiece *placed) {
  const Diagonal *diagonal = context;
  irk_piece_add_diagonal(diagonal->space, placed, diagonal->entries);
}

static PetscErrorCode refresh(void *self, double *cost) {
  Mass *mass = self;
  const IrkLayout *layout = irk_operator_layout(mass->op);
  Diagonal diagonal = {.space = layout->space};
  const IrkPieceVisitor visitor = {add_diagonal, &diagonal};
  IrkState state;
  double *scales;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(layout->num_local, &diagonal.entries));
  PetscCall(irk_operator_get_state(mass->op, IRK_FROZEN, &state));
  PetscCall(irk_pieces_visit(layout, IRK_REACH_ROWS, IRK_MASS, &state, visitor));
  PetscCall(irk_pieces_visit(layout, IRK_REACH_ROWS, IRK_STORAGE, &state, visitor));
  PetscCall(VecGetArrayWrite(mass->scales, &scales));
  for (int dof = 0; dof < layout->num_owned; dof++)
    scales[dof] = diagonal.entries[dof] != 0 ? 1 / diagonal.entries[dof] : 0;
  PetscCall(VecRestoreArrayWrite(mass->scales, &scales));
  PetscCall(PetscFree(diagonal.entries));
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
                                   .sees_all = true,
                                   .create = create,
                                   .refresh = refresh,
                                   .apply = apply,
                                   .destroy = destroy,
                                   .patience = irk_method_little_patience};
