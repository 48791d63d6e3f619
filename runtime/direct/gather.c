#include "direct/gather.h"

#include "direct/buffer.h"

#include <math.h>
#include <stdlib.h>

static int total(const IrkGathered *g, const int *firsts) { return firsts[g->num_ranks]; }

/* Replaces each rank's part, from PetscMalloc, by the whole on the hosts and by NULL elsewhere. */
static PetscErrorCode collect(const IrkGathered *g, const int *counts, const int *firsts,
                              MPI_Datatype type, void *array) {
  void **part = array;
  char *whole = NULL;
  int bytes;
  PetscFunctionBeginUser;
  if (g->num_ranks == 1) PetscFunctionReturn(0);
  PetscCallMPI(MPI_Type_size(type, &bytes));
  if (g->rank < g->num_hosts)
    PetscCall(PetscMalloc(((size_t)total(g, firsts) + 1) * bytes, &whole));
  for (int host = 0; host < g->num_hosts; host++) {
    PetscCallMPI(
        MPI_Gatherv(*part, counts[g->rank], type, whole, counts, firsts, type, host, g->comm));
  }
  PetscCall(PetscFree(*part));
  *part = whole;
  PetscFunctionReturn(0);
}

static PetscErrorCode share_counts(const IrkGathered *g, int count, int *counts, int *firsts) {
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allgather(&count, 1, MPI_INT, counts, 1, MPI_INT, g->comm));
  firsts[0] = 0;
  for (int r = 0; r < g->num_ranks; r++) {
    PetscCheck(counts[r] < INT_MAX - firsts[r], g->comm, PETSC_ERR_SUP,
               "the matrix is too large to gather on one rank; choose a pc_type");
    firsts[r + 1] = firsts[r] + counts[r];
  }
  PetscFunctionReturn(0);
}

/* Dofs in the same cells have the same sum of hashes of those cells. */
static PetscErrorCode find_nodes(const IrkSpace *space, bool *opens_node) {
  uint64_t *sums;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(space->num_local, &sums));
  for (int cell = 0; cell < space->mesh->num_cells; cell++) {
    const uint64_t mixed = ((uint64_t)cell + 1) * 0x9E3779B97F4A7C15U;
    const int *dofs = irk_space_cell_dofs(space, cell);
    for (int n = 0; n < space->dofs_per_cell; n++) sums[dofs[n]] += mixed ^ mixed >> 29;
  }
  for (int dof = 0; dof < space->num_owned; dof++)
    opens_node[dof] = dof == 0 || sums[dof] != sums[dof - 1];
  PetscCall(PetscFree(sums));
  PetscFunctionReturn(0);
}

/* Each null vector lies in one field and one stage. Its largest entry names the dof to pin. */
static PetscErrorCode find_pins(const IrkLayout *layout, bool *is_pinned) {
  PetscInt count = 0;
  const Vec *vectors;
  PetscFunctionBeginUser;
  PetscCall(PetscArraycpy(is_pinned, layout->is_fixed, layout->num_owned));
  if (layout->null_space)
    PetscCall(MatNullSpaceGetVecs(layout->null_space, NULL, &count, &vectors));
  for (PetscInt n = 0; n < count; n++) {
    PetscInt entry;
    PetscReal largest;
    PetscCall(VecMax(vectors[n], &entry, &largest));
    const PetscInt dof = entry / layout->num_stages - layout->space->first;
    if (entry % layout->num_stages == 0 && dof >= 0 && dof < layout->num_owned)
      is_pinned[dof] = true;
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode borrow_graph(IrkGathered *g) {
  const IrkPattern *own;
  PetscFunctionBeginUser;
  PetscCall(irk_matrix_get_pattern(g->op, IRK_OWNED_ROWS, &own));
  g->pattern = (IrkGraph){own->num_rows, own->starts, own->columns};
  PetscFunctionReturn(0);
}

static PetscErrorCode gather_graph(IrkGathered *g, const IrkSpace *space, const IrkPattern *own) {
  IrkGraph *graph = &g->pattern;
  PetscFunctionBeginUser;
  graph->size = total(g, g->row_firsts);
  PetscCall(PetscMalloc1(own->num_rows + 1, &graph->starts));
  PetscCall(PetscMalloc1(own->num_entries, &graph->columns));
  for (int row = 0; row <= own->num_rows; row++)
    graph->starts[row] = g->entry_firsts[g->rank] + own->starts[row];
  for (int k = 0; k < own->num_entries; k++)
    graph->columns[k] = (int)space->global[own->columns[k]];
  PetscCall(collect(g, g->row_counts, g->row_firsts, MPI_INT, &graph->starts));
  PetscCall(collect(g, g->entry_counts, g->entry_firsts, MPI_INT, &graph->columns));
  if (graph->starts) graph->starts[graph->size] = total(g, g->entry_firsts);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gather_pattern(IrkOperator *op, int num_hosts, IrkGathered *gathered) {
  const IrkLayout *layout = irk_operator_layout(op);
  const IrkPattern *own;
  IrkGathered *g = gathered;
  PetscFunctionBeginUser;
  *g = (IrkGathered){.op = op, .comm = layout->level->comm, .num_ranks = layout->num_ranks};
  PetscCallMPI(MPI_Comm_rank(g->comm, &g->rank));
  g->num_hosts = PetscMin(num_hosts, g->num_ranks);
  PetscCall(PetscMalloc4(g->num_ranks, &g->row_counts, g->num_ranks + 1, &g->row_firsts,
                         g->num_ranks, &g->entry_counts, g->num_ranks + 1, &g->entry_firsts));
  PetscCall(irk_matrix_get_pattern(op, IRK_OWNED_ROWS, &own));
  PetscCall(share_counts(g, own->num_rows, g->row_counts, g->row_firsts));
  PetscCall(share_counts(g, own->num_entries, g->entry_counts, g->entry_firsts));
  PetscCall(g->num_ranks == 1 ? borrow_graph(g) : gather_graph(g, layout->space, own));

  PetscCall(PetscMalloc1(own->num_rows, &g->opens_node));
  PetscCall(PetscMalloc1(own->num_rows, &g->is_pinned));
  PetscCall(find_nodes(layout->space, g->opens_node));
  PetscCall(find_pins(layout, g->is_pinned));
  PetscCall(collect(g, g->row_counts, g->row_firsts, MPI_C_BOOL, &g->opens_node));
  PetscCall(collect(g, g->row_counts, g->row_firsts, MPI_C_BOOL, &g->is_pinned));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gathered_free(IrkGathered *gathered) {
  IrkGathered *g = gathered;
  PetscFunctionBeginUser;
  PetscCall(PetscFree4(g->row_counts, g->row_firsts, g->entry_counts, g->entry_firsts));
  if (g->num_ranks > 1) PetscCall(irk_graph_free(&g->pattern));
  PetscCall(PetscFree(g->opens_node));
  PetscCall(PetscFree(g->is_pinned));
  PetscCall(PetscFree(g->M.entries));
  PetscCall(PetscFree(g->K.entries));
  PetscFunctionReturn(0);
}

static PetscErrorCode gather_matrix(IrkGathered *g, bool stiffness, IrkFloatMatrix *matrix) {
  const int count = g->entry_counts[g->rank];
  IrkBuffer buffer = {0};
  PetscInt64 version = 0;
  double largest = 0;
  PetscFunctionBeginUser;
  for (IrkMatrixKind kind = 0; kind < IRK_NUM_MATRICES; kind++)
    if ((kind == IRK_STIFFNESS) == stiffness) version += irk_operator_version(g->op, kind);
  if (matrix->valid && version == matrix->version) PetscFunctionReturn(0);
  PetscCall(PetscFree(matrix->entries));
  *matrix = (IrkFloatMatrix){.valid = true, .version = version};

  PetscCall(irk_buffer_reserve(&buffer, sizeof(double) * ((size_t)count + 1)));
  double *sums = buffer.data;
  for (IrkMatrixKind kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    if ((kind == IRK_STIFFNESS) != stiffness) continue;
    PetscCall(irk_matrix_add(g->op, IRK_OWNED_ROWS, kind, IRK_FROZEN, sums));
  }
#pragma omp simd reduction(max : largest)
  for (int k = 0; k < count; k++) largest = PetscMax(largest, fabs(sums[k]));
  PetscCallMPI(MPI_Allreduce(&largest, &matrix->unit, 1, MPI_DOUBLE, MPI_MAX, g->comm));
  const double scale = matrix->unit > 0 ? 1 / matrix->unit : 1;
  PetscCall(PetscMalloc1(count, &matrix->entries));
  for (int k = 0; k < count; k++) matrix->entries[k] = (float)(scale * sums[k]);
  irk_buffer_free(&buffer);
  PetscCall(collect(g, g->entry_counts, g->entry_firsts, MPI_FLOAT, &matrix->entries));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gather_matrices(IrkGathered *gathered) {
  PetscFunctionBeginUser;
  if (gathered->num_ranks == 1) PetscCall(borrow_graph(gathered));
  PetscCall(gather_matrix(gathered, false, &gathered->M));
  PetscCall(gather_matrix(gathered, true, &gathered->K));
  PetscFunctionReturn(0);
}

static MPI_Datatype row_type(int columns) {
  return columns == 1 ? MPI_DOUBLE : MPI_C_DOUBLE_COMPLEX;
}

PetscErrorCode irk_gather_rows(const IrkGathered *gathered, int host, int columns,
                               const double *owned, double *whole) {
  const IrkGathered *g = gathered;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Gatherv(owned, g->row_counts[g->rank], row_type(columns), whole, g->row_counts,
                           g->row_firsts, row_type(columns), host, g->comm));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scatter_rows(const IrkGathered *gathered, int host, int columns,
                                const double *whole, double *owned) {
  const IrkGathered *g = gathered;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Scatterv(whole, g->row_counts, g->row_firsts, row_type(columns), owned,
                            g->row_counts[g->rank], row_type(columns), host, g->comm));
  PetscFunctionReturn(0);
}
