/* Builds the single-stage matrices on demand, and keeps them while they cannot have changed. */
#include "operator/pattern.h"
#include "operator/private.h"

typedef struct {
  double *entries;
  PetscInt64 version;
} Kept;

struct IrkStore {
  IrkAssembly assembly;
  Kept *kept; /* [kind][1 + stage]; IRK_FROZEN comes first */
};

static PetscErrorCode get_store(IrkOperator *op, IrkRowSet rows, IrkStore **store) {
  PetscFunctionBeginUser;
  if (op->layout.num_ranks == 1) rows = IRK_OWNED_ROWS;
  if (!op->stores[rows]) {
    PetscCall(PetscLogEventBegin(op->events.pattern, 0, 0, 0, 0));
    PetscCall(PetscNew(&op->stores[rows]));
    PetscCall(
        PetscCalloc1(IRK_NUM_MATRICES * (1 + op->layout.num_stages), &op->stores[rows]->kept));
    PetscCall(irk_assembly_build(&op->layout, rows, &op->stores[rows]->assembly));
    PetscCall(PetscLogEventEnd(op->events.pattern, 0, 0, 0, 0));
  }
  *store = op->stores[rows];
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_release(IrkOperator *op) {
  PetscFunctionBeginUser;
  for (int rows = IRK_OWNED_ROWS; rows <= IRK_LOCAL_ROWS; rows++) {
    IrkStore *store = op->stores[rows];
    if (!store) continue;
    for (int n = 0; n < IRK_NUM_MATRICES * (1 + op->layout.num_stages); n++)
      PetscCall(PetscFree(store->kept[n].entries));
    PetscCall(PetscFree(store->kept));
    PetscCall(irk_assembly_free(&store->assembly));
    PetscCall(PetscFree(op->stores[rows]));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_get_pattern(IrkOperator *op, IrkRowSet rows, const IrkPattern **pattern) {
  IrkStore *store;
  PetscFunctionBeginUser;
  PetscCall(get_store(op, rows, &store));
  *pattern = &store->assembly.pattern;
  PetscFunctionReturn(0);
}

static PetscErrorCode fill(IrkOperator *op, const IrkStore *store, IrkMatrixKind kind, int stage,
                           InsertMode mode, double *entries) {
  IrkState state;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(op->events.matrix, 0, 0, 0, 0));
  PetscCall(irk_operator_get_state(op, stage, &state));
  irk_assembly_fill(&op->layout, &store->assembly, kind, &state, mode, entries);
  PetscCall(PetscLogEventEnd(op->events.matrix, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_add(IrkOperator *op, IrkRowSet rows, IrkMatrixKind kind, int stage,
                              double *entries) {
  IrkStore *store;
  PetscFunctionBeginUser;
  if (irk_matrix_is_zero(op->layout.system, kind)) PetscFunctionReturn(0);
  PetscCall(get_store(op, rows, &store));
  PetscCall(fill(op, store, kind, stage, ADD_VALUES, entries));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_get_entries(IrkOperator *op, IrkRowSet rows, IrkMatrixKind kind,
                                      int stage, const double **entries) {
  const IrkSystem *system = op->layout.system;
  IrkStore *store;
  PetscFunctionBeginUser;
  *entries = NULL;
  if (irk_matrix_is_zero(system, kind)) PetscFunctionReturn(0);
  if (!irk_matrix_varies_by_stage(system, kind)) stage = IRK_FROZEN;
  PetscCall(get_store(op, rows, &store));
  Kept *kept = &store->kept[kind * (1 + system->num_stages) + 1 + stage];
  if (!kept->entries || kept->version != op->versions[kind]) {
    const size_t size = (size_t)store->assembly.pattern.num_entries + 1;
    if (!kept->entries) PetscCall(PetscMalloc1(size, &kept->entries));
    PetscCall(fill(op, store, kind, stage, INSERT_VALUES, kept->entries));
    kept->version = op->versions[kind];
  }
  *entries = kept->entries;
  PetscFunctionReturn(0);
}
