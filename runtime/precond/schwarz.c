/* A rank has whole rows for every dof of its patches, so it inverts them without communication.
 * What a patch adds to a ghost is sent to the dof's owner. */
#include "precond/schwarz.h"

#include "base/block_inverse.h"
#include "precond/patches.h"

/* An entry of the single-stage pattern, and where its block starts in the patch's matrix. */
typedef struct {
  int entry;
  size_t place;
} Link;

struct IrkSchwarz {
  IrkCoupling *coupling;
  const IrkLayout *layout;
  IrkPatches patches;
  IrkBlockInverse *inverses; /* [patch] */
  float *rounded;            /* all their entries, back to back */

  Vec weights;       /* NULL for a plain sum */
  Vec input, output; /* with ghosts */
  double *x, *y;     /* of one patch */
  int *position;     /* [local dof]: in the patch being gathered, plus one; else zero */
  Link *links;
  IrkDenseWork work;
};

static size_t num_entries(int order) { return (size_t)order * irk_quad_round_up(order); }

static PetscErrorCode create_inverses(IrkSchwarz *self) {
  const IrkPatches *patches = &self->patches;
  size_t total = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(patches->count, &self->inverses));
  for (int p = 0; p < patches->count; p++) {
    self->inverses[p].order =
        (int)(patches->starts[p + 1] - patches->starts[p]) * self->coupling->size;
    total += num_entries(self->inverses[p].order);
  }
  PetscCall(PetscMalloc1(total, &self->rounded));
  total = 0;
  for (int p = 0; p < patches->count; p++) {
    self->inverses[p].rounded = self->rounded + total;
    total += num_entries(self->inverses[p].order);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_schwarz_create(IrkCoupling *coupling, int dim, const bool *closed,
                                  IrkSchwarz **schwarz) {
  const IrkLayout *layout = irk_operator_layout(coupling->op);
  const PetscInt size = coupling->size, num_owned = layout->num_owned;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(schwarz));
  IrkSchwarz *self = *schwarz;
  self->coupling = coupling;
  self->layout = layout;
  PetscCall(irk_patches_create(layout, dim, closed, &self->patches));
  PetscCall(create_inverses(self));

  const size_t largest = self->patches.largest;
  const int order = self->patches.largest * coupling->size;
  PetscCall(irk_dense_work_create(order, &self->work));
  PetscCall(PetscCalloc4(order, &self->x, irk_quad_round_up(order), &self->y, layout->num_local,
                         &self->position, largest * largest + 1, &self->links));
  PetscCall(VecCreateGhostBlock(layout->level->comm, size, num_owned * size, PETSC_DECIDE,
                                layout->num_local - num_owned, layout->space->global + num_owned,
                                &self->input));
  PetscCall(VecDuplicate(self->input, &self->output));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_schwarz_take_means(IrkSchwarz *schwarz) {
  const size_t size = schwarz->coupling->size;
  const IrkPatches *patches = &schwarz->patches;
  double *counts;
  Vec local;
  PetscFunctionBeginUser;
  PetscCall(VecDuplicate(schwarz->input, &schwarz->weights));
  PetscCall(VecGhostGetLocalForm(schwarz->weights, &local));
  PetscCall(VecZeroEntries(local));
  PetscCall(VecGetArray(local, &counts));
  for (size_t k = 0; k < patches->starts[patches->count]; k++)
    for (size_t i = 0; i < size; i++) counts[patches->dofs[k] * size + i]++;
  for (size_t dof = 0; dof < (size_t)schwarz->layout->num_owned; dof++)
    for (size_t i = 0; i < size; i++) counts[dof * size + i] += schwarz->layout->is_fixed[dof];
  PetscCall(VecRestoreArray(local, &counts));
  PetscCall(VecGhostRestoreLocalForm(schwarz->weights, &local));
  PetscCall(VecGhostUpdateBegin(schwarz->weights, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(VecGhostUpdateEnd(schwarz->weights, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(VecReciprocal(schwarz->weights));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_schwarz_destroy(IrkSchwarz **schwarz) {
  IrkSchwarz *self = *schwarz;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  for (int p = 0; self->inverses && p < self->patches.count; p++)
    PetscCall(PetscFree(self->inverses[p].exact));
  PetscCall(PetscFree(self->inverses));
  PetscCall(PetscFree(self->rounded));
  PetscCall(irk_patches_destroy(&self->patches));
  PetscCall(irk_dense_work_destroy(&self->work));
  PetscCall(PetscFree4(self->x, self->y, self->position, self->links));
  PetscCall(VecDestroy(&self->weights));
  PetscCall(VecDestroy(&self->input));
  PetscCall(VecDestroy(&self->output));
  PetscCall(PetscFree(*schwarz));
  PetscFunctionReturn(0);
}

/* Lists the pattern's entries that lie within a patch, and returns their number. */
static size_t link_entries(const IrkSchwarz *self, const IrkPattern *pattern, int p) {
  const int *dofs = self->patches.dofs + self->patches.starts[p];
  const size_t count = self->patches.starts[p + 1] - self->patches.starts[p];
  const size_t size = self->coupling->size, pitch = irk_quad_round_up(self->inverses[p].order);
  size_t num_links = 0;
  for (size_t r = 0; r < count; r++) self->position[dofs[r]] = (int)r + 1;
  for (size_t r = 0; r < count; r++) {
    const int end = pattern->starts[dofs[r] + 1];
    for (int k = pattern->starts[dofs[r]]; k < end; k++) {
      const size_t c = self->position[pattern->columns[k]];
      self->links[num_links] = (Link){k, ((c - 1) * pitch + r) * size};
      num_links += c != 0; /* a branch here would be a coin toss */
    }
  }
  for (size_t r = 0; r < count; r++) self->position[dofs[r]] = 0;
  return num_links;
}

static void gather_matrix(const IrkSchwarz *self, const IrkPattern *pattern, int p) {
  const size_t num_links = link_entries(self, pattern, p);
  const size_t pitch = irk_quad_round_up(self->inverses[p].order);
  const Link *links = self->links;
  memset(self->work.matrix, 0, num_entries(self->inverses[p].order) * sizeof(double));
  for (int n = 0; n < self->coupling->num_terms; n++) {
    const IrkTerm term = self->coupling->terms[n];
    double *block = self->work.matrix + term.column * pitch + term.row;
    for (size_t k = 0; k < num_links; k++)
      block[links[k].place] += term.factor * term.entries[links[k].entry];
  }
}

PetscErrorCode irk_schwarz_invert(IrkSchwarz *schwarz) {
  const IrkPattern *pattern;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_fetch(schwarz->coupling, IRK_LOCAL_ROWS, &pattern));
  for (int p = 0; p < schwarz->patches.count; p++) {
    gather_matrix(schwarz, pattern, p);
    PetscCall(irk_block_inverse_compute(&schwarz->inverses[p], &schwarz->work));
  }
  PetscFunctionReturn(0);
}

IRK_INLINE void add_corrections(size_t size, const IrkSchwarz *self, const double *restrict x,
                                double *restrict y) {
  for (int p = 0; p < self->patches.count; p++) {
    const int *dofs = self->patches.dofs + self->patches.starts[p];
    const size_t count = self->patches.starts[p + 1] - self->patches.starts[p];
    for (size_t r = 0; r < count; r++)
      for (size_t i = 0; i < size; i++) self->x[r * size + i] = x[dofs[r] * size + i];
    irk_block_inverse_apply(&self->inverses[p], self->x, self->y);
    for (size_t r = 0; r < count; r++)
      for (size_t i = 0; i < size; i++) y[dofs[r] * size + i] += self->y[r * size + i];
  }
}

/* x and y are local. */
static PetscErrorCode apply_locally(const IrkSchwarz *self, Vec x, Vec y) {
  const int size = self->coupling->size;
  const double *in;
  double *out;
  PetscFunctionBeginUser;
  PetscCall(VecZeroEntries(y));
  PetscCall(VecGetArrayRead(x, &in));
  PetscCall(VecGetArray(y, &out));
  IRK_UNROLL_STAGES(add_corrections, size, self, in, out);
  irk_layout_copy_fixed(self->layout, size, in, out);
  PetscCall(VecRestoreArray(y, &out));
  PetscCall(VecRestoreArrayRead(x, &in));
  PetscFunctionReturn(0);
}

static PetscErrorCode apply_with_ghosts(const IrkSchwarz *self, Vec x, Vec y) {
  Vec input, output;
  PetscFunctionBeginUser;
  PetscCall(VecCopy(x, self->input));
  PetscCall(VecGhostUpdateBegin(self->input, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecGhostUpdateEnd(self->input, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecGhostGetLocalForm(self->input, &input));
  PetscCall(VecGhostGetLocalForm(self->output, &output));
  PetscCall(apply_locally(self, input, output));
  PetscCall(VecGhostRestoreLocalForm(self->output, &output));
  PetscCall(VecGhostRestoreLocalForm(self->input, &input));
  PetscCall(VecGhostUpdateBegin(self->output, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(VecGhostUpdateEnd(self->output, ADD_VALUES, SCATTER_REVERSE));
  PetscCall(VecCopy(self->output, y));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_schwarz_apply(IrkSchwarz *schwarz, Vec x, Vec y) {
  PetscFunctionBeginUser;
  PetscCall(schwarz->layout->num_ranks == 1 ? apply_locally(schwarz, x, y)
                                            : apply_with_ghosts(schwarz, x, y));
  if (schwarz->weights) PetscCall(VecPointwiseMult(y, y, schwarz->weights));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_schwarz_view(const IrkSchwarz *schwarz, PetscViewer viewer) {
  MPI_Comm comm = schwarz->layout->level->comm;
  PetscInt counts[2] = {schwarz->patches.count, 0};
  int largest = schwarz->patches.largest;
  PetscFunctionBeginUser;
  for (int p = 0; p < schwarz->patches.count; p++) counts[1] += schwarz->inverses[p].exact != NULL;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, counts, 2, MPIU_INT, MPI_SUM, comm));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_INT, MPI_MAX, comm));
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "  %" PetscInt_FMT " patches of up to %d dofs, each coupling %d stage(s)\n",
      counts[0], largest, schwarz->coupling->size));
  PetscCall(PetscViewerASCIIPrintf(
      viewer, "  dense inverses: %" PetscInt_FMT " stored as double, the others as float\n",
      counts[1]));
  PetscFunctionReturn(0);
}
