/* The PC type rana. With a triangular matrix in place of the tableau's, the Jacobian B is block
 * triangular, and substitution solves it stage by stage:
 *
 *   B_ii y_i = x_i - sum_j B_ij y_j,   over the stages j that are already solved.
 *
 * Each diagonal block has a KSP of its own. The others are applied from M, K and G. */
#include "precond/private.h"

#include <petsc/private/pcimpl.h>

static const char *const kind_names[IRK_NUM_RANA_KINDS] = {"ld", "du", "jacobi", "lower", "upper"};
static const char *const kind_meanings[IRK_NUM_RANA_KINDS] = {
    "LD of A = LDU", "DU of A = LDU", "its diagonal", "its lower triangle", "its upper triangle"};

typedef struct {
  IrkRanaKind kind;
  int num_stages;
  IrkCoupling *coupling;
  IrkPrecond **blocks; /* [stage] */
  Vec right_side, solution;
  double *solved; /* [stage][local dof] */
  double *mix;    /* [local dof]: a combination of those */
} Rana;

static PetscErrorCode create_block(PC pc, int stage) {
  const Rana *self = pc->data;
  char prefix[IRK_NAME_LENGTH];
  IrkCoupling *block;
  KSP ksp;
  PetscFunctionBeginUser;
  PetscCall(KSPCreate(PetscObjectComm((PetscObject)pc), &ksp));
  PetscCall(PetscObjectIncrementTabLevel((PetscObject)ksp, (PetscObject)pc, 1));
  /* Where PETSc finds no -block_2_name, it takes -block_name. */
  PetscCall(PetscSNPrintf(prefix, sizeof prefix, "block_%d_", stage));
  PetscCall(KSPSetOptionsPrefix(ksp, ((PetscObject)pc)->prefix));
  PetscCall(KSPAppendOptionsPrefix(ksp, prefix));
  PetscCall(irk_factor_by_default(ksp));
  PetscCall(irk_coupling_create_block(self->coupling, stage, &block));
  PetscCall(irk_precond_create_inner(block, ksp, &self->blocks[stage]));
  PetscCall(KSPDestroy(&ksp));
  PetscFunctionReturn(0);
}

static PetscErrorCode create_blocks(PC pc) {
  Rana *self = pc->data;
  IrkCoupling *whole;
  PetscFunctionBeginUser;
  PetscCall(irk_shell_get_coupling(pc, &whole));
  const IrkLayout *layout = irk_operator_layout(whole->op);
  if (whole->size == 1)
    PetscCall(irk_coupling_create_like(whole, whole->op, &self->coupling));
  else
    PetscCall(irk_triangular_create(whole->op, self->kind, &self->coupling));
  PetscCall(PetscCalloc1(whole->size, &self->blocks));
  self->num_stages = whole->size;
  for (int stage = 0; stage < self->num_stages; stage++) PetscCall(create_block(pc, stage));
  PetscCall(irk_space_create_vector(layout->space, 1, &self->right_side));
  PetscCall(irk_space_create_vector(layout->space, 1, &self->solution));
  PetscCall(PetscMalloc2((size_t)layout->num_local * self->num_stages, &self->solved,
                         layout->num_local, &self->mix));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_rana_create_blocks(PC pc, char name[IRK_NAME_LENGTH]) {
  const Rana *self = pc->data;
  PetscFunctionBeginUser;
  PetscCall(create_blocks(pc));
  PetscCall(PetscSNPrintf(name, IRK_NAME_LENGTH, "rana %s (%s)", kind_names[self->kind],
                          self->blocks[0]->name));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_up(PC pc) {
  const Rana *self = pc->data;
  PetscFunctionBeginUser;
  if (!self->coupling) PetscCall(create_blocks(pc));
  for (int stage = 0; stage < self->num_stages; stage++)
    PetscCall(irk_precond_set_up_inner(self->blocks[stage], pc));
  PetscFunctionReturn(0);
}

/* b -= sum_j B_ij y_j. The terms of one matrix are adjacent, and share one product. */
static void subtract_solved(const Rana *self, const IrkPattern *pattern, int stage, double *b) {
  const IrkLayout *layout = irk_operator_layout(self->coupling->op);
  const size_t n = layout->num_local;
  const IrkTerm *term = self->coupling->terms, *end = term + self->coupling->num_terms;
  while (term < end) {
    const IrkTerm *first = term;
    int count = 0;
    for (; term < end && term->row == first->row && term->entries == first->entries; term++) {
      if (term->row != stage || term->column == stage) continue;
      const double factor = term->factor, *y = self->solved + term->column * n;
      if (count++ == 0) memset(self->mix, 0, n * sizeof *self->mix);
      for (size_t dof = 0; dof < n; dof++) self->mix[dof] -= factor * y[dof];
    }
    if (count) irk_pattern_multiply_add(pattern, layout->num_owned, first->entries, self->mix, b);
  }
}

static PetscErrorCode solve_stage(PC pc, const IrkPattern *pattern, int stage, const double *x,
                                  double *y) {
  const Rana *self = pc->data;
  const IrkLayout *layout = irk_operator_layout(self->coupling->op);
  const size_t s = self->num_stages, num_owned = layout->num_owned;
  double *b, *solved = self->solved + (size_t)stage * layout->num_local;
  KSP ksp = self->blocks[stage]->ksp;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayWrite(self->right_side, &b));
  for (size_t dof = 0; dof < num_owned; dof++) b[dof] = x[dof * s + stage];
  subtract_solved(self, pattern, stage, b);
  PetscCall(VecRestoreArrayWrite(self->right_side, &b));
  PetscCall(KSPSolve(ksp, self->right_side, self->solution));
  PetscCall(KSPCheckSolve(ksp, pc, self->solution));
  PetscCall(irk_space_localise(layout->space, 1, self->solution, solved));
  for (size_t dof = 0; dof < num_owned; dof++) y[dof * s + stage] = solved[dof];
  PetscFunctionReturn(0);
}

static PetscErrorCode apply(PC pc, Vec x, Vec y) {
  const Rana *self = pc->data;
  const IrkPattern *pattern;
  const double *in;
  double *out;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_fetch(self->coupling, IRK_OWNED_ROWS, &pattern));
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArrayWrite(y, &out));
  for (int k = 0; k < self->num_stages; k++) {
    const int stage = irk_rana_is_upper(self->kind) ? self->num_stages - 1 - k : k;
    PetscCall(solve_stage(pc, pattern, stage, in, out));
  }
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_from_options(PC pc, IrkOptionItems PetscOptionsObject) {
  Rana *self = pc->data;
  IrkRanaKind implied = self->kind;
  PetscFunctionBeginUser;
  PetscCall(irk_spelling_get_rana_kind(pc, &implied));
  PetscInt kind = implied;
  PetscOptionsHeadBegin(PetscOptionsObject, "Stage-segregated preconditioner options");
  PetscCall(PetscOptionsEList("-pc_rana_type", "What replaces the Butcher matrix", NULL, kind_names,
                              IRK_NUM_RANA_KINDS, kind_names[kind], &kind, NULL));
  PetscOptionsHeadEnd();
  if (!self->coupling) self->kind = (IrkRanaKind)kind;
  PetscFunctionReturn(0);
}

static PetscErrorCode view(PC pc, PetscViewer viewer) {
  const Rana *self = pc->data;
  PetscBool ascii;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectTypeCompare((PetscObject)viewer, PETSCVIEWERASCII, &ascii));
  if (!ascii) PetscFunctionReturn(0);
  PetscCall(PetscViewerASCIIPrintf(viewer, "  %s: the Butcher matrix A is replaced by %s\n",
                                   kind_names[self->kind], kind_meanings[self->kind]));
  for (int stage = 0; stage < self->num_stages; stage++) {
    PetscCall(PetscViewerASCIIPrintf(viewer, "  Solver for the block of stage %d\n", stage));
    PetscCall(PetscViewerASCIIPushTab(viewer));
    PetscCall(KSPView(self->blocks[stage]->ksp, viewer));
    PetscCall(PetscViewerASCIIPopTab(viewer));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode reset(PC pc) {
  Rana *self = pc->data;
  PetscFunctionBeginUser;
  for (int stage = 0; stage < self->num_stages; stage++)
    PetscCall(irk_precond_destroy(&self->blocks[stage]));
  self->num_stages = 0;
  PetscCall(PetscFree(self->blocks));
  PetscCall(irk_coupling_destroy(&self->coupling));
  PetscCall(VecDestroy(&self->right_side));
  PetscCall(VecDestroy(&self->solution));
  PetscCall(PetscFree2(self->solved, self->mix));
  PetscFunctionReturn(0);
}

static PetscErrorCode destroy(PC pc) {
  PetscFunctionBeginUser;
  PetscCall(reset(pc));
  PetscCall(PetscFree(pc->data));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_pc_create_rana(PC pc) {
  Rana *self;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(&self));
  self->kind = IRK_RANA_LD;
  pc->data = self;
  pc->ops->setup = set_up;
  pc->ops->apply = apply;
  pc->ops->setfromoptions = set_from_options;
  pc->ops->view = view;
  pc->ops->reset = reset;
  pc->ops->destroy = destroy;
  PetscFunctionReturn(0);
}
