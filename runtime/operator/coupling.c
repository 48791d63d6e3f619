/* The weights of the single-stage matrices in the Jacobian and its approximations. */
#include "operator/private.h"

static const char attachment[] = "IrkCoupling";

static PetscErrorCode create_empty(IrkOperator *op, int size, IrkCoupling **coupling) {
  const IrkLayout *layout = &op->layout;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(coupling));
  **coupling = (IrkCoupling){.op = op, .size = size};
  PetscCall(PetscMalloc1(IRK_NUM_MATRICES * layout->num_stages * size * size, &(*coupling)->terms));
  if (size == layout->num_stages) {
    PetscCall(PetscObjectReference((PetscObject)layout->null_space));
    (*coupling)->null_space = layout->null_space;
  } else {
    PetscCall(irk_layout_create_null_space(layout, size, &(*coupling)->null_space));
  }
  PetscFunctionReturn(0);
}

/* The weight in block (i, j) of a matrix at stage k. Without a split, it is the Jacobian's. */
static double stage_weight(const IrkSystem *system, const IrkSplit *split, IrkMatrixKind kind,
                           int k, int i, int j) {
  const int s = system->num_stages;
  switch (kind) {
  case IRK_MASS:
    if (split) return k == i ? split->P.at[i][j] : 0;
    return system->L[i * s + k] * system->C[k * s + j];
  case IRK_STIFFNESS:
    if (split) return k == (system->solves_for_values ? j : i) ? split->Q.at[i][j] : 0;
    return system->L[i * s + k] * system->B[k * s + j];
  default:
    if (k != j) return 0;
    return split ? split->P.at[i][j] : system->N[i * s + j];
  }
}

/* One matrix's terms in block row i. Stages that cannot differ share their terms. */
static void add_terms(IrkCoupling *coupling, const IrkSplit *split, IrkMatrixKind kind, int i) {
  const IrkSystem *system = coupling->op->layout.system;
  const int s = system->num_stages, shared = irk_matrix_varies_by_stage(system, kind) ? 1 : s;
  if (irk_matrix_is_zero(system, kind)) return;
  for (int stage = 0; stage < s; stage += shared) {
    for (int j = 0; j < s; j++) {
      IrkTerm term = {.row = i, .column = j, .kind = kind, .stage = stage};
      for (int k = stage; k < stage + shared; k++)
        term.weight += stage_weight(system, split, kind, k, i, j);
      if (term.weight != 0) coupling->terms[coupling->num_terms++] = term;
    }
  }
}

PetscErrorCode irk_coupling_create_split(IrkOperator *op, const IrkSplit *split,
                                         IrkCoupling **coupling) {
  PetscFunctionBeginUser;
  PetscCall(create_empty(op, op->layout.num_stages, coupling));
  for (int i = 0; i < op->layout.num_stages; i++)
    for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) add_terms(*coupling, split, kind, i);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_create_exact(IrkOperator *op, IrkCoupling **coupling) {
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_create_split(op, NULL, coupling));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_create_block(const IrkCoupling *whole, int index, IrkCoupling **block) {
  PetscFunctionBeginUser;
  PetscCall(create_empty(whole->op, 1, block));
  for (int n = 0; n < whole->num_terms; n++) {
    IrkTerm term = whole->terms[n];
    if (term.row != index || term.column != index) continue;
    term.row = term.column = 0;
    (*block)->terms[(*block)->num_terms++] = term;
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_create_like(const IrkCoupling *model, IrkOperator *op,
                                        IrkCoupling **coupling) {
  PetscFunctionBeginUser;
  PetscCall(create_empty(op, model->size, coupling));
  (*coupling)->num_terms = model->num_terms;
  PetscCall(PetscArraycpy((*coupling)->terms, model->terms, model->num_terms));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_destroy(IrkCoupling **coupling) {
  PetscFunctionBeginUser;
  if (!*coupling) PetscFunctionReturn(0);
  PetscCall(MatNullSpaceDestroy(&(*coupling)->null_space));
  PetscCall(PetscFree((*coupling)->terms));
  PetscCall(PetscFree(*coupling));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_fetch(IrkCoupling *coupling, IrkRowSet rows,
                                  const IrkPattern **pattern) {
  IrkOperator *op = coupling->op;
  PetscFunctionBeginUser;
  if (op->stores[IRK_LOCAL_ROWS]) rows = IRK_LOCAL_ROWS; /* the owned rows are their first */
  PetscCall(irk_matrix_get_pattern(op, rows, pattern));
  for (int n = 0; n < coupling->num_terms; n++) {
    IrkTerm *term = &coupling->terms[n];
    term->factor = term->weight * (term->kind == IRK_STIFFNESS ? op->stages.dt : 1);
    PetscCall(irk_matrix_get_entries(op, rows, term->kind, term->stage, &term->entries));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_attach(IrkCoupling *coupling, Mat matrix) {
  PetscContainer container;
  PetscFunctionBeginUser;
  PetscCall(PetscContainerCreate(PetscObjectComm((PetscObject)matrix), &container));
  PetscCall(PetscContainerSetPointer(container, coupling));
  PetscCall(PetscObjectCompose((PetscObject)matrix, attachment, (PetscObject)container));
  PetscCall(PetscContainerDestroy(&container));
  if (coupling->null_space) PetscCall(MatSetNullSpace(matrix, coupling->null_space));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_coupling_from_matrix(Mat matrix, IrkCoupling **coupling) {
  PetscObject container;
  void *pointer = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectQuery((PetscObject)matrix, attachment, &container));
  if (container) PetscCall(PetscContainerGetPointer((PetscContainer)container, &pointer));
  *coupling = pointer;
  PetscFunctionReturn(0);
}
