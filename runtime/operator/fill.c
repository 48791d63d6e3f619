/* Adds element matrices into compressed rows, by stored offsets.
 *
 * A row is cleared only when the first cell reaches it, so that it passes through the cache once.
 * The offsets and the rows that the next batch will need are fetched while this one is added. */
#include "operator/pattern.h"

enum { CACHE_LINE = 64 };

/* Memory that will be needed soon. */
typedef struct {
  const char *next, *end;
} Stream;

static inline void fetch_line(Stream *stream) {
  if (stream->next >= stream->end) return;
  __builtin_prefetch(stream->next, 0, 2);
  stream->next += CACHE_LINE;
}

typedef struct {
  const IrkSpace *space;
  const IrkPattern *pattern;
  const IrkScatter *scatter;
  const IrkBlock *blocks;
  double *entries;
  bool clears;
  int num_reached; /* rows */
  int batch;       /* the first entity of the last piece */
  Stream next_offsets, next_entries;
} Filler;

static void reach_rows_below(Filler *filler, int end) {
  const IrkPattern *pattern = filler->pattern;
  if (end <= filler->num_reached) return;
  const size_t first = pattern->starts[filler->num_reached], last = pattern->starts[end];
  if (filler->clears) memset(filler->entries + first, 0, (last - first) * sizeof(double));
  filler->num_reached = end;
  filler->next_entries = (Stream){(const char *)(filler->entries + last),
                                  (const char *)(filler->entries + pattern->num_entries)};
}

/* One past the last row that the piece's entities add to. */
static int rows_reached(const Filler *filler, const IrkPiece *piece) {
  const IrkSpace *space = filler->space;
  const int num_rows = filler->pattern->num_rows;
  int end = 0;
  for (int side = 0; side < filler->scatter->stencil->size / space->dofs_per_cell; side++) {
    for (int n = piece->first; n < piece->first + piece->count; n++) {
      const int *dofs =
          irk_space_cell_dofs(space, irk_entities_cell(filler->scatter->entities, side, n));
      for (int k = 0; k < space->dofs_per_cell; k++)
        end = PetscMax(end, dofs[k] < num_rows ? dofs[k] + 1 : 0);
    }
  }
  return end;
}

static inline void add_entries(Filler *filler, const IrkPiece *piece, size_t count) {
  const IrkScatter *scatter = filler->scatter;
  const IrkStencil *stencil = scatter->stencil;
  const IrkRun rows = filler->blocks[piece->block].rows;
  const IrkRun columns = filler->blocks[piece->block].columns;
  const size_t num_pairs = stencil->num_pairs, pitch = piece->pitch;
  const int *offsets = scatter->offsets + piece->first * num_pairs;
  const double *restrict values = piece->entries;
  double *restrict entries = filler->entries;
  Stream next_offsets = filler->next_offsets, next_entries = filler->next_entries;
  for (int r = piece->first_row; r < piece->first_row + piece->num_rows; r++) {
    const int *pairs = stencil->pair_at + (rows.first + r * rows.stride) * stencil->size;
    for (int c = 0; c < columns.count; c++, values += pitch) {
      const int *places = offsets + pairs[columns.first + c * columns.stride];
      fetch_line(&next_offsets);
      fetch_line(&next_entries);
#pragma GCC unroll 8
      for (size_t n = 0; n < count; n++) entries[places[n * num_pairs]] += values[n];
    }
  }
  filler->next_offsets = next_offsets;
  filler->next_entries = next_entries;
}

static void begin_batch(Filler *filler, const IrkPiece *piece) {
  const IrkScatter *scatter = filler->scatter;
  const size_t num_pairs = scatter->stencil->num_pairs, next = piece->first + piece->count;
  const size_t end = PetscMin(next + piece->count, (size_t)scatter->entities->count);
  filler->batch = piece->first;
  filler->next_offsets = (Stream){(const char *)(scatter->offsets + next * num_pairs),
                                  (const char *)(scatter->offsets + end * num_pairs)};
  reach_rows_below(filler, rows_reached(filler, piece));
}

static void add_piece(void *context, const IrkPiece *piece) {
  Filler *filler = context;
  if (piece->first != filler->batch) begin_batch(filler, piece);
  /* Full vectors get a loop of constant length. */
  switch (piece->count) {
  case 4: add_entries(filler, piece, 4); break;
  case 8: add_entries(filler, piece, 8); break;
  default: add_entries(filler, piece, piece->count);
  }
}

void irk_assembly_fill(const IrkLayout *layout, const IrkAssembly *assembly, IrkMatrixKind kind,
                       const IrkState *state, InsertMode mode, double *entries) {
  const IrkPattern *pattern = &assembly->pattern;
  Filler filler = {
      .space = layout->space, .pattern = pattern, .entries = entries, .clears = mode != ADD_VALUES};
  entries[pattern->num_entries] = 0;
  for (int n = 0; n < assembly->num_scatters; n++) {
    const IrkScatter *scatter = &assembly->scatters[n];
    const IrkMatrixSpec *matrix = &scatter->integral->matrices[kind];
    if (!matrix->kernel) continue;
    filler.scatter = scatter;
    filler.blocks = matrix->blocks;
    filler.batch = -1;
    matrix->kernel(&layout->level->data, scatter->entities, state, &(IrkSink){add_piece, &filler});
  }
  reach_rows_below(&filler, pattern->num_rows);
}
