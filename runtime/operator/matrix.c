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

bool irk_matrix_is_zero(const IrkSystem *system, IrkMatrixKind kind) {
  for (int n = 0; n < system->num_integrals; n++)
    if (system->integrals[n].matrices[kind].kernel) return false;
  return true;
}

bool irk_matrix_varies_by_stage(const IrkSystem *system, IrkMatrixKind kind) {
  return system->num_stages > 1 &&
         (system->varies[kind] & (IRK_VARIES_WITH_STATE | IRK_VARIES_WITH_TIME));
}

static PetscErrorCode get_store(IrkOperator *op, IrkRows rows, IrkStore **store) {
  PetscFunctionBeginUser;
  if (op->serial) rows = IRK_OWNED_ROWS;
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

PetscErrorCode irk_matrix_get_pattern(IrkOperator *op, IrkRows rows, const IrkPattern **pattern) {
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

PetscErrorCode irk_matrix_add(IrkOperator *op, IrkRows rows, IrkMatrixKind kind, int stage,
                              double *entries) {
  IrkStore *store;
  PetscFunctionBeginUser;
  if (irk_matrix_is_zero(op->layout.system, kind)) PetscFunctionReturn(0);
  PetscCall(get_store(op, rows, &store));
  PetscCall(fill(op, store, kind, stage, ADD_VALUES, entries));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matrix_get_entries(IrkOperator *op, IrkRows rows, IrkMatrixKind kind, int stage,
                                      const double **entries) {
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

typedef struct {
  IrkPieceVisitor *visit;
  void *context;
  const IrkEntities *entities;
  const IrkBlock *blocks;
} Relay;

static void relay_piece(void *context, const IrkPiece *piece) {
  const Relay *relay = context;
  relay->visit(relay->context, relay->entities, relay->blocks, piece);
}

PetscErrorCode irk_matrix_visit(IrkOperator *op, IrkRows rows, IrkMatrixKind kind, int stage,
                                IrkPieceVisitor *visit, void *context) {
  const IrkSystem *system = op->layout.system;
  IrkLevel *level = op->layout.level;
  IrkState state;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(op->events.matrix, 0, 0, 0, 0));
  PetscCall(irk_operator_get_state(op, stage, &state));
  for (int n = 0; n < system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &system->integrals[n];
    const IrkMatrixSpec *matrix = &integral->matrices[kind];
    const IrkRegion *region;
    if (!matrix->kernel) continue;
    PetscCall(irk_mesh_region(level->mesh, &integral->domain, irk_rows_reach(rows), &region));
    for (int g = 0; g < region->num_groups; g++) {
      Relay relay = {visit, context, &region->groups[g], matrix->blocks};
      const IrkSink sink = {relay_piece, &relay};
      matrix->kernel(&level->data, &region->groups[g], &state, &sink);
    }
  }
  PetscCall(PetscLogEventEnd(op->events.matrix, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}
