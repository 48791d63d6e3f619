/* The pattern is built column by column: each column appends itself to the rows that it meets. So
 * rows come out sorted, and an element entry's offset is the last place of its row, without any
 * sorting or searching. One sweep counts and a second one fills. */
#include "operator/pattern.h"

#include <limits.h>

/* Where a dof occurs: as dof `position` of an entity of a scatter. */
typedef struct {
  int scatter, entity, position;
} Occurrence;

typedef struct {
  const IrkLayout *layout;
  IrkAssembly *assembly;
  size_t *starts; /* [local dof + 1]: its occurrences */
  Occurrence *occurrences;
  int *last_column; /* [local dof]: the latest to reach this row, or SKIPPED */
  int *cursors;     /* [local dof]: that column's place, or just the row's length so far */
  int *dofs;        /* of one entity */
} Builder;

enum { UNTOUCHED = -1, SKIPPED = INT_MAX };

static void mark_block(IrkStencil *stencil, const IrkBlock *block) {
  for (int r = 0; r < block->rows.count; r++) {
    int *row = stencil->pair_at + (block->rows.first + r * block->rows.stride) * stencil->size;
    for (int c = 0; c < block->columns.count; c++)
      row[block->columns.first + c * block->columns.stride] = 0;
  }
}

static PetscErrorCode build_stencil(const IrkSystemIntegral *integral, int dofs_per_cell,
                                    IrkStencil *stencil) {
  const int n = dofs_per_cell * (integral->domain.measure == IRK_INTERIOR_FACETS ? 2 : 1);
  PetscFunctionBeginUser;
  stencil->size = n;
  PetscCall(PetscMalloc3(n * n, &stencil->pair_at, n + 1, &stencil->column_starts, n * n,
                         &stencil->pair_rows));
  for (int k = 0; k < n * n; k++) stencil->pair_at[k] = -1;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    const IrkMatrixSpec *matrix = &integral->matrices[kind];
    for (int b = 0; matrix->kernel && b < matrix->num_blocks; b++)
      mark_block(stencil, &matrix->blocks[b]);
  }
  for (int column = 0; column < n; column++) {
    stencil->column_starts[column] = stencil->num_pairs;
    for (int row = 0; row < n; row++) {
      if (stencil->pair_at[row * n + column] < 0) continue;
      stencil->pair_at[row * n + column] = stencil->num_pairs;
      stencil->pair_rows[stencil->num_pairs++] = row;
    }
  }
  stencil->column_starts[n] = stencil->num_pairs;
  PetscFunctionReturn(0);
}

static PetscErrorCode add_scatters(const IrkLayout *layout, IrkRowSet rows, int index,
                                   IrkAssembly *assembly) {
  const IrkSystemIntegral *integral = &layout->system->integrals[index];
  IrkStencil *stencil = &assembly->stencils[index];
  const IrkRegion *region;
  PetscFunctionBeginUser;
  PetscCall(build_stencil(integral, layout->space->dofs_per_cell, stencil));
  PetscCall(irk_mesh_region(layout->level->mesh, &integral->domain, irk_rows_reach(rows), &region));
  if (!stencil->num_pairs || !region->num_groups) PetscFunctionReturn(0);
  PetscCall(PetscRealloc((assembly->num_scatters + region->num_groups) * sizeof(IrkScatter),
                         &assembly->scatters));
  for (int g = 0; g < region->num_groups; g++) {
    IrkScatter *scatter = &assembly->scatters[assembly->num_scatters++];
    *scatter = (IrkScatter){integral, &region->groups[g], stencil, NULL};
    PetscCall(
        PetscMalloc1((size_t)region->groups[g].count * stencil->num_pairs, &scatter->offsets));
  }
  PetscFunctionReturn(0);
}

static const int *entity_dofs(const Builder *builder, const IrkScatter *scatter, int entity) {
  const IrkSpace *space = builder->layout->space;
  const int n = space->dofs_per_cell;
  const int *plus = irk_space_cell_dofs(space, irk_entities_cell(scatter->entities, 0, entity));
  if (scatter->stencil->size == n) return plus;
  const int *minus = irk_space_cell_dofs(space, irk_entities_cell(scatter->entities, 1, entity));
  for (int k = 0; k < n; k++) {
    builder->dofs[k] = plus[k];
    builder->dofs[n + k] = minus[k];
  }
  return builder->dofs;
}

/* Advances next[dof] past each occurrence of the dof, which it records if there is a list. */
static void list_occurrences(const Builder *builder, size_t *next, Occurrence *list) {
  for (int n = 0; n < builder->assembly->num_scatters; n++) {
    const IrkScatter *scatter = &builder->assembly->scatters[n];
    for (int entity = 0; entity < scatter->entities->count; entity++) {
      const int *dofs = entity_dofs(builder, scatter, entity);
      for (int k = 0; k < scatter->stencil->size; k++) {
        const size_t place = next[dofs[k]]++;
        if (list) list[place] = (Occurrence){n, entity, k};
      }
    }
  }
}

static PetscErrorCode index_occurrences(Builder *builder) {
  const int n = builder->layout->num_local;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(n + 2, &builder->starts));
  list_occurrences(builder, builder->starts + 2, NULL);
  for (int dof = 0; dof < n; dof++) builder->starts[dof + 2] += builder->starts[dof + 1];
  PetscCall(PetscMalloc1(builder->starts[n + 1], &builder->occurrences));
  list_occurrences(builder, builder->starts + 1, builder->occurrences);
  PetscFunctionReturn(0);
}

/* Counts the column in the rows that one of its occurrences couples it to. */
static void count_occurrence(const Builder *builder, int column, Occurrence at) {
  const IrkScatter *scatter = &builder->assembly->scatters[at.scatter];
  const int *dofs = entity_dofs(builder, scatter, at.entity), *rows = scatter->stencil->pair_rows;
  const int *range = scatter->stencil->column_starts + at.position, end = range[1];
  int *restrict last_column = builder->last_column, *restrict cursors = builder->cursors;
  for (int pair = range[0]; pair < end; pair++) {
    const int row = dofs[rows[pair]];
    cursors[row] += last_column[row] < column;
    last_column[row] = PetscMax(last_column[row], column);
  }
}

/* Likewise, but enters it. A skipped row's cursor stays on the spare entry. */
static void enter_occurrence(const Builder *builder, int column, Occurrence at) {
  const IrkScatter *scatter = &builder->assembly->scatters[at.scatter];
  const IrkPattern *pattern = &builder->assembly->pattern;
  const int *dofs = entity_dofs(builder, scatter, at.entity), *rows = scatter->stencil->pair_rows;
  const int *range = scatter->stencil->column_starts + at.position, end = range[1];
  int *restrict last_column = builder->last_column, *restrict cursors = builder->cursors;
  int *restrict offsets = scatter->offsets + (size_t)at.entity * scatter->stencil->num_pairs;
  if (builder->layout->is_fixed[column]) {
    for (int pair = range[0]; pair < end; pair++) offsets[pair] = pattern->num_entries;
    return;
  }
  for (int pair = range[0]; pair < end; pair++) {
    const int row = dofs[rows[pair]];
    cursors[row] += last_column[row] < column;
    last_column[row] = PetscMax(last_column[row], column);
    offsets[pair] = cursors[row];
    pattern->columns[cursors[row]] = column;
  }
}

static bool has_free_row(const Builder *builder, int dof) {
  return dof < builder->assembly->pattern.num_rows && !builder->layout->is_fixed[dof];
}

static PetscErrorCode count_entries(const Builder *builder) {
  IrkPattern *pattern = &builder->assembly->pattern;
  const int n = builder->layout->num_local;
  PetscInt64 total = 0;
  PetscFunctionBeginUser;
  for (int dof = 0; dof < n; dof++) {
    builder->last_column[dof] = has_free_row(builder, dof) ? UNTOUCHED : SKIPPED;
    builder->cursors[dof] = 1; /* the diagonal */
  }
  for (int column = 0; column < n; column++) {
    if (builder->layout->is_fixed[column]) continue;
    builder->last_column[column] = PetscMax(builder->last_column[column], column);
    for (size_t k = builder->starts[column]; k < builder->starts[column + 1]; k++)
      count_occurrence(builder, column, builder->occurrences[k]);
  }
  for (int row = 0; row < pattern->num_rows; row++) total += builder->cursors[row];
  PetscInt64 largest;
  MPI_Comm comm = builder->layout->level->comm;
  PetscCallMPI(MPI_Allreduce(&total, &largest, 1, MPIU_INT64, MPI_MAX, comm));
  PetscCheck(largest < INT_MAX, comm, PETSC_ERR_USER_INPUT,
             "one rank would hold a matrix of %" PetscInt64_FMT " entries, more than it can index; "
             "use more ranks or a coarser mesh",
             largest);
  pattern->num_entries = (int)total;
  pattern->starts[0] = 0;
  for (int row = 0; row < pattern->num_rows; row++)
    pattern->starts[row + 1] = pattern->starts[row] + builder->cursors[row];
  PetscFunctionReturn(0);
}

static void enter_columns(const Builder *builder) {
  const IrkPattern *pattern = &builder->assembly->pattern;
  const int n = builder->layout->num_local;
  for (int dof = 0; dof < n; dof++) {
    const bool is_free = has_free_row(builder, dof);
    builder->last_column[dof] = is_free ? UNTOUCHED : SKIPPED;
    builder->cursors[dof] = is_free ? pattern->starts[dof] - 1 : pattern->num_entries;
  }
  for (int column = 0; column < n; column++) {
    if (column < pattern->num_rows) {
      const bool is_free = has_free_row(builder, column);
      if (is_free) builder->last_column[column] = column;
      pattern->diagonals[column] = is_free ? ++builder->cursors[column] : pattern->starts[column];
      pattern->columns[pattern->diagonals[column]] = column;
    }
    for (size_t k = builder->starts[column]; k < builder->starts[column + 1]; k++)
      enter_occurrence(builder, column, builder->occurrences[k]);
  }
}

PetscErrorCode irk_assembly_build(const IrkLayout *layout, IrkRowSet rows, IrkAssembly *assembly) {
  IrkPattern *pattern = &assembly->pattern;
  Builder builder = {.layout = layout, .assembly = assembly};
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(layout->system->num_integrals, &assembly->stencils));
  assembly->num_stencils = layout->system->num_integrals;
  for (int n = 0; n < assembly->num_stencils; n++)
    PetscCall(add_scatters(layout, rows, n, assembly));

  pattern->num_rows = rows == IRK_OWNED_ROWS ? layout->num_owned : layout->num_local;
  PetscCall(PetscMalloc1(pattern->num_rows + 1, &pattern->starts));
  PetscCall(PetscMalloc1(pattern->num_rows, &pattern->diagonals));
  PetscCall(PetscMalloc3(layout->num_local, &builder.last_column, layout->num_local,
                         &builder.cursors, 2 * layout->space->dofs_per_cell, &builder.dofs));
  PetscCall(index_occurrences(&builder));
  PetscCall(count_entries(&builder));
  PetscCall(PetscMalloc1(pattern->num_entries + 1, &pattern->columns));
  enter_columns(&builder);

  PetscCall(PetscFree3(builder.last_column, builder.cursors, builder.dofs));
  PetscCall(PetscFree(builder.occurrences));
  PetscCall(PetscFree(builder.starts));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_assembly_free(IrkAssembly *assembly) {
  PetscFunctionBeginUser;
  for (int n = 0; n < assembly->num_stencils; n++) {
    IrkStencil *stencil = &assembly->stencils[n];
    PetscCall(PetscFree3(stencil->pair_at, stencil->column_starts, stencil->pair_rows));
  }
  for (int n = 0; n < assembly->num_scatters; n++)
    PetscCall(PetscFree(assembly->scatters[n].offsets));
  PetscCall(PetscFree(assembly->stencils));
  PetscCall(PetscFree(assembly->scatters));
  PetscCall(PetscFree(assembly->pattern.starts));
  PetscCall(PetscFree(assembly->pattern.columns));
  PetscCall(PetscFree(assembly->pattern.diagonals));
  PetscFunctionReturn(0);
}
