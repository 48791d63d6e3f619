/* The first stored pencil, from the operator's element matrices. If its grid has a lower degree,
 * each element matrix E is reduced to W^T E W as it arrives, for the fine dofs W of the coarse
 * basis, so the matrix of the higher degree never exists. */
#include "multigrid/grid.h"

#include "common/clones.h"
#include "space/crossing.h"

enum { MAX_VERTICES = 8 };

typedef struct {
  IrkGrid *finest, *target;
  int column;
  int *places; /* [local dof of the target]: scratch for finding entries */

  /* If the target is not the finest. */
  double **weights;       /* [field]: W as [fine node][coarse node] */
  double *diagonal;       /* [local dof of the finest] */
  IrkPlacedPiece pending; /* whose rows have been reduced: a matrix may come in several pieces */
  IrkPiece pending_piece; /* what that points at; there is none if its count is zero */
  double *half;           /* W^T E so far: [coarse row][fine column][pitch] */
  double *reduced;        /* W^T E W: [coarse row][coarse column][pitch] */
  int capacity;           /* the pitch that those two allow */
  PetscErrorCode error;
} Assembler;

static IrkPart part_of(const IrkSpace *space, IrkRun run) {
  return irk_space_part_at(space, run.first % space->dofs_per_cell);
}

/* The same copy, on the same side of a facet, in the target's space. */
static IrkRun run_in_target(const Assembler *self, IrkRun run) {
  const IrkSpace *fine = self->finest->space, *target = self->target->space;
  const IrkPartLayout layout = irk_space_layout(target, part_of(fine, run));
  const int side = run.first / fine->dofs_per_cell;
  return (IrkRun){side * target->dofs_per_cell + layout.first, layout.stride,
                  layout.element->num_dofs};
}

/* Adds a piece that is in the target's basis. */
static void scatter(void *context, const IrkPlacedPiece *placed) {
  const Assembler *self = context;
  const IrkSpace *space = self->target->space;
  const IrkSparse *pencil = &self->target->pencil;
  const IrkPiece *piece = placed->piece;
  const IrkRun rows = placed->block->rows, columns = placed->block->columns;
  for (int n = 0; n < piece->count; n++) {
    const int *row_dofs = irk_run_dofs(space, placed->entities, rows, piece->first + n);
    const int *column_dofs = irk_run_dofs(space, placed->entities, columns, piece->first + n);
    const double *entry = piece->entries + n;
    for (int r = piece->first_row; r < piece->first_row + piece->num_rows; r++) {
      const size_t *range = pencil->starts + row_dofs[(size_t)r * rows.stride];
      const int *present = pencil->columns + range[0], length = (int)(range[1] - range[0]);
      float *values = pencil->values + 2 * range[0] + self->column;
      for (int k = 0; k < length; k++) self->places[present[k]] = 2 * k;
      for (size_t c = 0; c < (size_t)columns.count; c++, entry += piece->pitch)
        values[self->places[column_dofs[c * columns.stride]]] += (float)*entry;
    }
  }
}

IRK_INLINE void add_multiple(size_t count, double factor, const double *x, double *y) {
  if (factor == 0) return;
#pragma omp simd
  for (size_t n = 0; n < count; n++) y[n] += factor * x[n];
}

static const double *weights_of(const Assembler *self, IrkRun run) {
  return self->weights[part_of(self->finest->space, run).field];
}

/* half += W^T E, for the rows of E that the piece has. */
IRK_CLONES static void reduce_rows(const Assembler *self, const IrkPlacedPiece *placed,
                                   int coarse_rows) {
  const IrkPiece *piece = placed->piece;
  const size_t width = (size_t)placed->block->columns.count * piece->pitch;
  const double *weights =
      weights_of(self, placed->block->rows) + (size_t)piece->first_row * coarse_rows;
  for (int r = 0; r < piece->num_rows; r++)
    for (int i = 0; i < coarse_rows; i++)
      add_multiple(width, *weights++, piece->entries + r * width, self->half + i * width);
}

/* reduced = half W. */
IRK_CLONES static void reduce_columns(const Assembler *self, const IrkPlacedPiece *placed,
                                      const IrkBlock *coarse) {
  const size_t pitch = placed->piece->pitch, width = coarse->columns.count * pitch;
  const double *half = self->half, *all_weights = weights_of(self, placed->block->columns);
  memset(self->reduced, 0, coarse->rows.count * width * sizeof *self->reduced);
  for (int i = 0; i < coarse->rows.count; i++) {
    const double *weights = all_weights;
    for (int c = 0; c < placed->block->columns.count; c++, half += pitch)
      for (int j = 0; j < coarse->columns.count; j++)
        add_multiple(pitch, *weights++, half, self->reduced + i * width + j * pitch);
  }
}

static void flush(Assembler *self) {
  IrkPiece *piece = &self->pending_piece;
  if (piece->count == 0) return;
  const IrkBlock *fine = self->pending.block;
  const IrkBlock coarse = {run_in_target(self, fine->rows), run_in_target(self, fine->columns)};
  reduce_columns(self, &self->pending, &coarse);
  piece->first_row = 0;
  piece->num_rows = coarse.rows.count;
  piece->entries = self->reduced;
  scatter(self, &(IrkPlacedPiece){self->pending.entities, &coarse, piece});
  piece->count = 0;
}

static PetscErrorCode start_pending(Assembler *self, const IrkPlacedPiece *placed,
                                    int coarse_rows) {
  const size_t pitch = placed->piece->pitch, column = MAX_VERTICES * pitch;
  PetscFunctionBeginUser;
  flush(self);
  if (placed->piece->pitch > self->capacity) {
    PetscCall(PetscFree2(self->reduced, self->half));
    PetscCall(PetscMalloc2(MAX_VERTICES * column, &self->reduced,
                           self->finest->space->dofs_per_cell * column, &self->half));
    self->capacity = placed->piece->pitch;
  }
  PetscCall(PetscArrayzero(self->half, pitch * coarse_rows * placed->block->columns.count));
  self->pending_piece = *placed->piece;
  self->pending = (IrkPlacedPiece){placed->entities, placed->block, &self->pending_piece};
  PetscFunctionReturn(0);
}

static bool continues_pending(const Assembler *self, const IrkPlacedPiece *placed) {
  return self->pending_piece.count && self->pending_piece.first == placed->piece->first &&
         self->pending.block == placed->block && self->pending.entities == placed->entities;
}

static void reduce(void *context, const IrkPlacedPiece *placed) {
  Assembler *self = context;
  const int coarse_rows = run_in_target(self, placed->block->rows).count;
  if (!self->error && !continues_pending(self, placed))
    self->error = start_pending(self, placed, coarse_rows);
  if (self->error) return;
  irk_piece_add_diagonal(self->finest->space, placed, self->diagonal);
  reduce_rows(self, placed, coarse_rows);
}

static PetscErrorCode add_matrices(Assembler *self, const IrkState *state,
                                   IrkPieceVisitor visitor) {
  PetscFunctionBeginUser;
  for (IrkMatrixKind kind = 0; kind < IRK_NUM_MATRICES; kind++)
    if (irk_pencil_column(kind) == self->column)
      PetscCall(irk_pieces_visit(self->finest->layout, IRK_REACH_OWNED, kind, state, visitor));
  PetscFunctionReturn(0);
}

static PetscErrorCode compute_weights(Assembler *self) {
  const IrkSpaceSpec *fine = self->finest->space->spec, *coarse = self->target->space->spec;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(fine->num_fields, &self->weights));
  for (int f = 0; f < fine->num_fields; f++) {
    const IrkElement *element = fine->fields[f].element;
    PetscCall(PetscMalloc1(element->num_dofs * MAX_VERTICES, &self->weights[f]));
    PetscCall(
        irk_crossing_compute(element, coarse->fields[f].element, NULL, NULL, self->weights[f]));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode add_reduced_matrices(Assembler *self, const IrkState *state) {
  IrkGrid *finest = self->finest;
  PetscFunctionBeginUser;
  PetscCall(compute_weights(self));
  PetscCall(PetscCalloc1(finest->num_local, &self->diagonal));
  PetscCall(add_matrices(self, state, (IrkPieceVisitor){reduce, self}));
  PetscCall(self->error);
  flush(self);
  for (size_t dof = 0; dof < (size_t)finest->num_local; dof++)
    finest->diagonal[2 * dof + self->column] = (float)self->diagonal[dof];
  for (int f = 0; f < finest->space->spec->num_fields; f++) PetscCall(PetscFree(self->weights[f]));
  PetscCall(PetscFree(self->weights));
  PetscCall(PetscFree(self->diagonal));
  PetscCall(PetscFree2(self->reduced, self->half));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_grid_assemble(IrkGrid *finest, const IrkState *state, int column) {
  IrkGrid *target = finest->pencil.starts ? finest : finest->coarser;
  Assembler self = {.finest = finest, .target = target, .column = column};
  const IrkSparse *pencil = &target->pencil;
  PetscFunctionBeginUser;
  for (size_t n = 0; n < pencil->starts[pencil->num_rows]; n++) pencil->values[2 * n + column] = 0;
  PetscCall(PetscMalloc1(target->num_local, &self.places));
  if (target == finest)
    PetscCall(add_matrices(&self, state, (IrkPieceVisitor){scatter, &self}));
  else
    PetscCall(add_reduced_matrices(&self, state));
  PetscCall(PetscFree(self.places));
  PetscFunctionReturn(0);
}
