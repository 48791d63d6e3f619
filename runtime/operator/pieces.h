/* The single-stage matrices M, K and G as the kernels give them: in pieces of element matrices. */
#ifndef IRK_OPERATOR_PIECES_H
#define IRK_OPERATOR_PIECES_H

#include "mesh/region.h"
#include "operator/layout.h"

/** Whether no integral contributes to the matrix. */
bool irk_matrix_is_zero(const IrkSystem *system, IrkMatrixKind kind);

/** Whether the matrix may differ from one stage to the next. */
bool irk_matrix_varies_by_stage(const IrkSystem *system, IrkMatrixKind kind);

/** Whether any of the three depends on the state. */
bool irk_system_varies_with_state(const IrkSystem *system);

/** A piece with its place. Constrained dofs are included. */
typedef struct {
  const IrkEntities *entities;
  const IrkBlock *block;
  const IrkPiece *piece;
} IrkPlacedPiece;

typedef struct {
  void (*visit)(void *context, const IrkPlacedPiece *placed);
  void *context;
} IrkPieceVisitor;

/** Runs a matrix's kernels at a state, on the cells and facets within reach. */
PetscErrorCode irk_pieces_visit(const IrkLayout *layout, IrkReach reach, IrkMatrixKind kind,
                                const IrkState *state, IrkPieceVisitor visitor);

/** The local dofs of a run, for entity number n: they are dofs[0], dofs[run.stride], ... */
static inline const int *irk_run_dofs(const IrkSpace *space, const IrkEntities *entities,
                                      IrkRun run, int n) {
  const int side = run.first >= space->dofs_per_cell;
  return irk_space_cell_dofs(space, irk_entities_cell(entities, side, n)) + run.first -
         side * space->dofs_per_cell;
}

/** Adds those of the piece's entries that lie on the diagonal to diagonal[local dof]. */
void irk_piece_add_diagonal(const IrkSpace *space, const IrkPlacedPiece *placed, double *diagonal);

#endif
