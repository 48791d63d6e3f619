#include "operator/pieces.h"

bool irk_matrix_is_zero(const IrkSystem *system, IrkMatrixKind kind) {
  for (int n = 0; n < system->num_integrals; n++)
    if (system->integrals[n].matrices[kind].kernel) return false;
  return true;
}

bool irk_matrix_varies_by_stage(const IrkSystem *system, IrkMatrixKind kind) {
  return system->num_stages > 1 &&
         (system->varies[kind] & (IRK_VARIES_WITH_STATE | IRK_VARIES_WITH_TIME));
}

bool irk_system_varies_with_state(const IrkSystem *system) {
  const unsigned *varies = system->varies;
  return (varies[IRK_MASS] | varies[IRK_STIFFNESS] | varies[IRK_STORAGE]) & IRK_VARIES_WITH_STATE;
}

typedef struct {
  IrkPieceVisitor visitor;
  const IrkEntities *entities;
  const IrkBlock *blocks;
} Relay;

static void relay_piece(void *context, const IrkPiece *piece) {
  const Relay *relay = context;
  const IrkPlacedPiece placed = {relay->entities, &relay->blocks[piece->block], piece};
  relay->visitor.visit(relay->visitor.context, &placed);
}

PetscErrorCode irk_pieces_visit(const IrkLayout *layout, IrkReach reach, IrkMatrixKind kind,
                                const IrkState *state, IrkPieceVisitor visitor) {
  PetscFunctionBeginUser;
  for (int n = 0; n < layout->system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &layout->system->integrals[n];
    const IrkMatrixSpec *matrix = &integral->matrices[kind];
    const IrkRegion *region;
    if (!matrix->kernel) continue;
    PetscCall(irk_mesh_region(layout->level->mesh, &integral->domain, reach, &region));
    for (int g = 0; g < region->num_groups; g++) {
      Relay relay = {visitor, &region->groups[g], matrix->blocks};
      matrix->kernel(&layout->level->data, relay.entities, state, &(IrkSink){relay_piece, &relay});
    }
  }
  PetscFunctionReturn(0);
}

/* Between the two sides of a facet a continuous dof may meet itself anywhere in a row. */
void irk_piece_add_diagonal(const IrkSpace *space, const IrkPlacedPiece *placed, double *diagonal) {
  const IrkPiece *piece = placed->piece;
  const IrkRun rows = placed->block->rows, columns = placed->block->columns;
  const bool same_side = rows.first == columns.first;
  if ((rows.first - columns.first) % space->dofs_per_cell != 0) return;
  for (int n = 0; n < piece->count; n++) {
    const int *row_dofs = irk_run_dofs(space, placed->entities, rows, piece->first + n);
    const int *column_dofs = irk_run_dofs(space, placed->entities, columns, piece->first + n);
    for (size_t r = 0; r < (size_t)piece->num_rows; r++) {
      const size_t node = piece->first_row + r;
      const size_t first = same_side ? node : 0, end = same_side ? node + 1 : (size_t)columns.count;
      const int dof = row_dofs[node * rows.stride];
      for (size_t c = first; c < end; c++)
        if (column_dofs[c * columns.stride] == dof)
          diagonal[dof] += piece->entries[(r * columns.count + c) * piece->pitch + n];
    }
  }
}
