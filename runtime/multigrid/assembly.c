/* The first stored pencil, from the operator's element matrices. If its grid has a lower degree,
 * each element matrix E is reduced to W^T E W as it arrives, for the fine dofs W of the coarse
 * basis, so the matrix of the higher degree never exists. */
#include "multigrid/grid.h"

#include "common/clones.h"
#include "mesh/region.h"
#include "space/crossing.h"

enum { MAX_VERTICES = 8 };

/* The cell dofs of one copy, on one side of a facet. */
typedef struct {
  int side, field, first, stride, count;
} Run;

typedef struct {
  IrkGrid *finest, *target;
  int column;
  double **weights; /* [field]: W as [fine node][coarse node]; NULL if the target is the finest */

  const IrkEntities *entities;
  const IrkBlock *blocks;
  int *places; /* [local dof of the target]: scratch for finding entries */

  /* The latest piece: the rows of its entities' matrices may come in several. */
  IrkPiece pending;
  double *half;    /* W^T E so far: [coarse row][fine column][pitch] */
  double *reduced; /* W^T E W: [coarse row][coarse column][pitch] */
  int capacity;    /* the pitch that those two allow */
  PetscErrorCode error;
} Assembler;

/* The same copy in the target space, which has the same fields. */
static Run run_in(const IrkSpace *fine, const IrkSpace *target, IrkRun run) {
  const IrkPart part = irk_space_part_at(fine, run.first % fine->dofs_per_cell);
  const IrkPartLayout layout = irk_space_layout(target, part);
  return (Run){run.first / fine->dofs_per_cell, part.field, layout.first, layout.stride,
               layout.element->num_dofs};
}

static const int *dofs_of(const IrkSpace *space, const IrkEntities *entities, const Run *run,
                          int n) {
  return irk_space_cell_dofs(space, irk_entities_cell(entities, run->side, n)) + run->first;
}

/* Adds a piece that is in the target's basis. */
static void scatter(const Assembler *self, const IrkPiece *piece) {
  const IrkSpace *fine = self->finest->space, *space = self->target->space;
  const Run rows = run_in(fine, space, self->blocks[piece->block].rows);
  const Run columns = run_in(fine, space, self->blocks[piece->block].columns);
  const IrkSparse *pencil = &self->target->pencil;
  const size_t pitch = piece->pitch;
  for (int n = 0; n < piece->count; n++) {
    const int *row_dofs = dofs_of(space, self->entities, &rows, piece->first + n);
    const int *column_dofs = dofs_of(space, self->entities, &columns, piece->first + n);
    const double *entry = piece->entries + n;
    for (int r = piece->first_row; r < piece->first_row + piece->num_rows; r++) {
      const size_t *range = pencil->starts + row_dofs[(size_t)r * rows.stride];
      const int *present = pencil->columns + range[0], length = (int)(range[1] - range[0]);
      float *values = pencil->values + 2 * range[0] + self->column;
      for (int k = 0; k < length; k++) self->places[present[k]] = 2 * k;
      for (size_t c = 0; c < (size_t)columns.count; c++, entry += pitch)
        values[self->places[column_dofs[c * columns.stride]]] += (float)*entry;
    }
  }
}

/* On an interior facet a continuous dof occurs on both sides, so whole rows are searched there. */
static void add_diagonal(const Assembler *self, const IrkPiece *piece) {
  const IrkSpace *space = self->finest->space;
  const Run rows = run_in(space, space, self->blocks[piece->block].rows);
  const Run columns = run_in(space, space, self->blocks[piece->block].columns);
  if (rows.first != columns.first) return;
  for (int n = 0; n < piece->count; n++) {
    const int *row_dofs = dofs_of(space, self->entities, &rows, piece->first + n);
    const int *column_dofs = dofs_of(space, self->entities, &columns, piece->first + n);
    for (size_t r = 0; r < (size_t)piece->num_rows; r++) {
      const size_t node = piece->first_row + r, dof = row_dofs[node * rows.stride];
      const bool same_side = rows.side == columns.side;
      for (size_t c = same_side ? node : 0; c < (same_side ? node + 1 : (size_t)columns.count); c++)
        if (column_dofs[c * columns.stride] == (int)dof)
          self->finest->diagonal[2 * dof + self->column] +=
              (float)piece->entries[(r * columns.count + c) * piece->pitch + n];
    }
  }
}

IRK_INLINE void add_multiple(size_t count, double factor, const double *x, double *y) {
  if (factor == 0) return;
#pragma omp simd
  for (size_t n = 0; n < count; n++) y[n] += factor * x[n];
}

IRK_CLONES static void reduce_rows(const Assembler *self, const IrkPiece *piece, Run rows) {
  const size_t width = (size_t)self->blocks[piece->block].columns.count * piece->pitch;
  const double *weights = self->weights[rows.field] + (size_t)piece->first_row * rows.count;
  for (int r = 0; r < piece->num_rows; r++)
    for (int i = 0; i < rows.count; i++)
      add_multiple(width, *weights++, piece->entries + r * width, self->half + i * width);
}

IRK_CLONES static void reduce_columns(const Assembler *self, const IrkPiece *piece, Run columns) {
  const size_t pitch = piece->pitch, width = columns.count * pitch;
  const double *half = self->half;
  memset(self->reduced, 0, piece->num_rows * width * sizeof *self->reduced);
  for (int i = 0; i < piece->num_rows; i++) {
    const double *weights = self->weights[columns.field];
    for (int c = 0; c < self->blocks[piece->block].columns.count; c++, half += pitch)
      for (int j = 0; j < columns.count; j++)
        add_multiple(pitch, *weights++, half, self->reduced + i * width + j * pitch);
  }
}

static void flush(Assembler *self) {
  IrkPiece *piece = &self->pending;
  if (piece->count == 0) return;
  reduce_columns(
      self, piece,
      run_in(self->finest->space, self->target->space, self->blocks[piece->block].columns));
  scatter(self, piece);
  piece->count = 0;
}

static PetscErrorCode start_pending(Assembler *self, const IrkPiece *piece, int num_rows) {
  const size_t pitch = piece->pitch, column = MAX_VERTICES * pitch;
  PetscFunctionBeginUser;
  flush(self);
  if (piece->pitch > self->capacity) {
    PetscCall(PetscFree2(self->reduced, self->half));
    PetscCall(PetscMalloc2(MAX_VERTICES * column, &self->reduced,
                           self->finest->space->dofs_per_cell * column, &self->half));
    self->capacity = piece->pitch;
  }
  PetscCall(
      PetscArrayzero(self->half, pitch * num_rows * self->blocks[piece->block].columns.count));
  self->pending = *piece;
  self->pending.first_row = 0;
  self->pending.num_rows = num_rows;
  self->pending.entries = self->reduced;
  PetscFunctionReturn(0);
}

static void take(void *context, const IrkPiece *piece) {
  Assembler *self = context;
  if (!self->weights) {
    scatter(self, piece);
    return;
  }
  const Run rows =
      run_in(self->finest->space, self->target->space, self->blocks[piece->block].rows);
  const IrkPiece *pending = &self->pending;
  const bool continues =
      pending->count && pending->first == piece->first && pending->block == piece->block;
  if (!self->error && !continues) self->error = start_pending(self, piece, rows.count);
  if (self->error) return;
  add_diagonal(self, piece);
  reduce_rows(self, piece, rows);
}

static PetscErrorCode add_matrix(Assembler *self, const IrkState *state, IrkMatrixKind kind) {
  const IrkLayout *layout = self->finest->layout;
  const IrkSink sink = {take, self};
  PetscFunctionBeginUser;
  for (int n = 0; n < layout->system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &layout->system->integrals[n];
    const IrkMatrixSpec *matrix = &integral->matrices[kind];
    const IrkRegion *region;
    if (!matrix->kernel) continue;
    PetscCall(irk_mesh_region(layout->level->mesh, &integral->domain, IRK_REACH_OWNED, &region));
    for (int g = 0; g < region->num_groups; g++) {
      self->entities = &region->groups[g];
      self->blocks = matrix->blocks;
      matrix->kernel(&layout->level->data, self->entities, state, &sink);
      PetscCall(self->error);
      flush(self);
    }
  }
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

PetscErrorCode irk_grid_assemble(IrkGrid *finest, const IrkState *state, int column) {
  Assembler self = {.finest = finest,
                    .target = finest->pencil.starts ? finest : finest->coarser,
                    .column = column};
  const IrkSparse *pencil = &self.target->pencil;
  PetscFunctionBeginUser;
  for (size_t n = 0; n < pencil->starts[pencil->num_rows]; n++) pencil->values[2 * n + column] = 0;
  for (size_t dof = 0; dof < (size_t)finest->num_local; dof++)
    finest->diagonal[2 * dof + column] = 0;
  if (self.target != finest) PetscCall(compute_weights(&self));
  PetscCall(PetscMalloc1(self.target->num_local, &self.places));
  PetscCall(add_matrix(&self, state, column ? IRK_STIFFNESS : IRK_MASS));
  if (column == 0) PetscCall(add_matrix(&self, state, IRK_STORAGE));
  for (int f = 0; self.weights && f < finest->space->spec->num_fields; f++)
    PetscCall(PetscFree(self.weights[f]));
  PetscCall(PetscFree(self.weights));
  PetscCall(PetscFree(self.places));
  PetscCall(PetscFree2(self.reduced, self.half));
  PetscFunctionReturn(0);
}
