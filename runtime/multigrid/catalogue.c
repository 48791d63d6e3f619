#include "multigrid/catalogue.h"

#include "common/clones.h"
#include "multigrid/sparse.h"

#include <math.h>
#include <stdlib.h>

enum {
  MAX_BYTES = 28 * 1024,
  BATCH = 32, /* cells to a call of the kernels */
  GROUP = 6   /* pairs of rows whose sums stay in registers */
};

/* Matrices are the same if they differ by less than this, relative to their largest entry. */
static const double TOLERANCE = 1e-9;

/* Four columns of two rows. */
typedef float Eight __attribute__((vector_size(32), aligned(4), may_alias));
typedef float Two __attribute__((vector_size(8), aligned(4), may_alias));
typedef double Wide __attribute__((vector_size(32)));
typedef double TwoFloats __attribute__((aligned(4), may_alias));

struct IrkCatalogue {
  const IrkSpace *space;
  int num_columns;
  size_t size, num_pairs; /* of a cell's dofs, and of pairs of them */
  unsigned char *kind_of; /* [owned cell] */
  Eight *tables;          /* [kind][cell dof][pair of rows][M or K], each entry four times */
};

/* Matrices here are [M or K][row][column]. */
typedef struct {
  size_t size;
  const IrkBlock *blocks;
  int column;    /* M or K */
  double *batch; /* [entry][cell] */
  int count, capacity;
  double *kinds;      /* [kind][entry] */
  double *tolerances; /* [kind][M or K] */
} Collector;

bool irk_catalogue_covers(const IrkSystemIntegral *integral) {
  return integral->domain.measure == IRK_CELLS && integral->domain.markers.count == 0;
}

IRK_CLONES static void take(void *context, const IrkPiece *piece) {
  const Collector *self = context;
  const IrkRun rows = self->blocks[piece->block].rows, columns = self->blocks[piece->block].columns;
  const double *entries = piece->entries;
  for (int r = piece->first_row; r < piece->first_row + piece->num_rows; r++)
    for (int c = 0; c < columns.count; c++, entries += piece->pitch) {
      const size_t row = self->column * self->size + rows.first + (size_t)r * rows.stride;
      const size_t entry = row * self->size + columns.first + (size_t)c * columns.stride;
      double *sums = self->batch + entry * BATCH + piece->first;
#pragma omp simd
      for (int n = 0; n < piece->count; n++) sums[n] += entries[n];
    }
}

static void compute_batch(Collector *self, const IrkLayout *layout, const IrkState *state,
                          int first, int count) {
  int cells[BATCH];
  for (int n = 0; n < count; n++) cells[n] = first + n;
  const IrkEntities entities = {.count = count, .cells = {cells}};
  memset(self->batch, 0, sizeof(double) * 2 * self->size * self->size * BATCH);
  for (int n = 0; n < layout->system->num_integrals; n++)
    for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
      const IrkMatrixSpec *matrix = &layout->system->integrals[n].matrices[kind];
      if (!matrix->kernel || !irk_catalogue_covers(&layout->system->integrals[n])) continue;
      self->blocks = matrix->blocks;
      self->column = irk_pencil_column((IrkMatrixKind)kind);
      matrix->kernel(&layout->level->data, &entities, state, &(IrkSink){take, self});
    }
}

/* Gives a kind to those cells of the batch that match it. */
IRK_CLONES static void match(const Collector *self, int kind, int count, int *kind_of) {
  const size_t square = self->size * self->size;
  double excess[BATCH] = {0};
  for (size_t entry = 0; entry < 2 * square; entry++) {
    const double value = self->kinds[kind * 2 * square + entry],
                 *cells = self->batch + entry * BATCH;
    const double tolerance = self->tolerances[2 * kind + (entry >= square)];
    for (int n = 0; n < BATCH; n++) excess[n] += fabs(cells[n] - value) <= tolerance ? 0 : 1;
  }
  for (int n = 0; n < count; n++)
    if (excess[n] == 0) kind_of[n] = kind;
}

static void add_kind(Collector *self, int cell) {
  const size_t square = self->size * self->size;
  for (size_t entry = 0; entry < 2 * square; entry++) {
    const double value = self->batch[entry * BATCH + cell];
    double *tolerance = &self->tolerances[2 * self->count + (entry >= square)];
    self->kinds[self->count * 2 * square + entry] = value;
    *tolerance = fmax(*tolerance, TOLERANCE * fabs(value));
  }
  self->count++;
}

/* Returns whether there was room for all kinds in the batch. */
static bool classify_batch(Collector *self, int count, unsigned char *kind_of) {
  int kinds[BATCH], tried = 0;
  for (int n = 0; n < count; n++) kinds[n] = -1;
  for (int n = 0; n < count; n++) {
    while (kinds[n] < 0) {
      if (tried == self->capacity) return false;
      if (tried == self->count) add_kind(self, n);
      match(self, tried++, count, kinds);
    }
    kind_of[n] = (unsigned char)kinds[n];
  }
  return true;
}

static PetscErrorCode fill_tables(IrkCatalogue *self, const Collector *collector) {
  const size_t size = self->size;
  PetscFunctionBeginUser;
  /* On lines of the cache. */
  self->tables = aligned_alloc(64, MAX_BYTES);
  PetscCheck(self->tables, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
  memset(self->tables, 0, MAX_BYTES);
  const double *entry = collector->kinds;
  for (size_t matrix = 0; matrix < 2 * (size_t)collector->count; matrix++)
    for (size_t row = 0; row < size; row++)
      for (size_t column = 0; column < size; column++, entry++) {
        Eight *pair = self->tables + ((matrix / 2 * size + column) * self->num_pairs + row / 2) * 2;
        for (size_t k = 0; k < 4; k++) pair[matrix % 2][row % 2 * 4 + k] = (float)*entry;
      }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_catalogue_create(const IrkLayout *layout, const IrkState *state,
                                    IrkCatalogue **catalogue) {
  const size_t size = layout->space->dofs_per_cell, num_pairs = (size + 1) / 2;
  const int num_cells = layout->space->mesh->num_owned;
  Collector collector = {.size = size,
                         .capacity = (int)(MAX_BYTES / (size * num_pairs * 2 * sizeof(Eight)))};
  bool fits = true;
  PetscFunctionBeginUser;
  *catalogue = NULL;
  /* A single column would leave three quarters of each vector idle. */
  if (collector.capacity == 0 || layout->num_stages == 1) PetscFunctionReturn(0);
  PetscCall(PetscNew(catalogue));
  IrkCatalogue *self = *catalogue;
  *self = (IrkCatalogue){.space = layout->space,
                         .num_columns = layout->num_stages,
                         .size = size,
                         .num_pairs = num_pairs};
  PetscCall(PetscMalloc1(num_cells, &self->kind_of));
  PetscCall(PetscCalloc3(2 * size * size * BATCH, &collector.batch,
                         2 * size * size * collector.capacity, &collector.kinds,
                         2 * collector.capacity, &collector.tolerances));
  for (int first = 0; first < num_cells && fits; first += BATCH) {
    const int count = PetscMin(BATCH, num_cells - first);
    compute_batch(&collector, layout, state, first, count);
    fits = classify_batch(&collector, count, self->kind_of + first);
  }
  PetscCall(fits ? fill_tables(self, &collector) : irk_catalogue_destroy(catalogue));
  PetscCall(PetscFree3(collector.batch, collector.kinds, collector.tolerances));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_catalogue_destroy(IrkCatalogue **catalogue) {
  PetscFunctionBeginUser;
  if (!*catalogue) PetscFunctionReturn(0);
  free((*catalogue)->tables);
  PetscCall(PetscFree((*catalogue)->kind_of));
  PetscCall(PetscFree(*catalogue));
  PetscFunctionReturn(0);
}

/* Four columns' share of the pencil. Past the last column the weights are zero. */
typedef struct {
  Eight mass, partner, stiffness;
  int width;
  const float *z;
  float *y;
} Sweep;

/* A store that reached into the next dof would stall the load of that dof. */
IRK_INLINE void add_exactly(int width, IrkFour sum, float *y) {
  if (width == 4) {
    *(IrkFour *)y += sum;
    return;
  }
  if (width > 1) *(Two *)y += (Two){sum[0], sum[1]};
  if (width == 3) y[2] += sum[2];
  if (width == 1) y[0] += sum[0];
}

/* Rows 2 first, ... of one cell, `count` pairs of them. */
IRK_INLINE void add_rows(const IrkCatalogue *self, const Sweep *sweep, const int *dofs,
                         const Eight *table, size_t first, size_t count) {
  const size_t columns = self->num_columns, size = self->size, pitch = 2 * self->num_pairs;
  Eight m[GROUP] = {{0}}, k[GROUP] = {{0}};
  table += 2 * first;
  for (size_t j = 0; j < size; j++, table += pitch) {
    const TwoFloats *source = (const TwoFloats *)(sweep->z + dofs[j] * columns);
    const Eight twice = (Eight)(Wide){source[0], source[1], source[0], source[1]};
#pragma GCC unroll 6
    for (size_t p = 0; p < count; p++) {
      m[p] += table[2 * p] * twice;
      k[p] += table[2 * p + 1] * twice;
    }
  }
#pragma GCC unroll 6
  for (size_t p = 0; p < count; p++) {
    const Eight swapped = {m[p][1], m[p][0], m[p][3], m[p][2], m[p][5], m[p][4], m[p][7], m[p][6]};
    const Eight sum = sweep->stiffness * k[p] + sweep->mass * m[p] + sweep->partner * swapped;
    const size_t row = 2 * (first + p);
    add_exactly(sweep->width, (IrkFour){sum[0], sum[1], sum[2], sum[3]},
                sweep->y + dofs[row] * columns);
    if (row + 1 == size) break;
    add_exactly(sweep->width, (IrkFour){sum[4], sum[5], sum[6], sum[7]},
                sweep->y + dofs[row + 1] * columns);
  }
}

/* A constant count keeps the sums in registers. */
IRK_CLONES static void sweep_cells(const IrkCatalogue *catalogue, const Sweep *given) {
  const IrkCatalogue self = *catalogue;
  const Sweep sweep = *given;
  for (int cell = 0; cell < self.space->mesh->num_owned; cell++) {
    const int *dofs = irk_space_cell_dofs(self.space, cell);
    const Eight *table = self.tables + self.kind_of[cell] * self.size * self.num_pairs * 2;
    for (size_t first = 0; first < self.num_pairs; first += GROUP) switch (self.num_pairs - first) {
      case 1: add_rows(&self, &sweep, dofs, table, first, 1); break;
      case 2: add_rows(&self, &sweep, dofs, table, first, 2); break;
      case 3: add_rows(&self, &sweep, dofs, table, first, 3); break;
      case 4: add_rows(&self, &sweep, dofs, table, first, 4); break;
      case 5: add_rows(&self, &sweep, dofs, table, first, 5); break;
      default: add_rows(&self, &sweep, dofs, table, first, GROUP);
      }
  }
}

void irk_catalogue_apply(const IrkCatalogue *catalogue, const IrkPencil *pencil, const float *z,
                         float *y) {
  const int s = catalogue->num_columns;
  for (int first = 0; first < s; first += 4) {
    Sweep sweep = {.width = PetscMin(4, s - first), .z = z + first};
    sweep.y = y + first;
    for (int lane = 0; lane < 8; lane++) {
      const int i = first + lane % 4;
      if (i >= s) continue;
      sweep.mass[lane] = pencil->mass[i * s + i];
      sweep.partner[lane] = (i ^ 1) < s ? pencil->mass[i * s + (i ^ 1)] : 0;
      sweep.stiffness[lane] = pencil->stiffness;
    }
    sweep_cells(catalogue, &sweep);
  }
}
