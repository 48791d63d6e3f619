/* The stages of a dof lie side by side, so one vector instruction multiplies an entry into four of
 * them, and each single-stage matrix is read once however many blocks it occurs in. The tableau's
 * weights are applied to the finished row sums. A coupling of one block is summed up first. */
#include "operator/matvec.h"

#include "base/quad.h"
#include "common/clones.h"

enum { GROUP = 5 }; /* matrices that share one sweep over the pattern: M and four stages' K */

enum { DOUBLES_PER_LINE = 8, LOOK_AHEAD = 256 }; /* for fetching entries ahead of their use */

struct IrkMatvec {
  IrkCoupling *coupling;
  double *input; /* [local dof][size], and room to read a whole IrkQuad at the last dof */

  /* The distinct matrices, and weights[matrix][column][padded row] of the blocks. */
  int num_matrices;
  const double **matrices;
  double *weights;

  const IrkPattern *pattern;
  double *merged; /* if there is one block */
  bool merged_is_current;
};

PetscErrorCode irk_matvec_create(IrkCoupling *coupling, IrkMatvec **matvec) {
  const size_t size = coupling->size, num_local = irk_operator_layout(coupling->op)->num_local;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(matvec));
  (*matvec)->coupling = coupling;
  PetscCall(irk_zeros_create(num_local * size + IRK_QUAD, &(*matvec)->input));
  PetscCall(PetscMalloc2(coupling->num_terms, &(*matvec)->matrices,
                         coupling->num_terms * size * irk_quad_round_up(coupling->size),
                         &(*matvec)->weights));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_matvec_destroy(IrkMatvec **matvec) {
  PetscFunctionBeginUser;
  if (!*matvec) PetscFunctionReturn(0);
  free((*matvec)->input);
  PetscCall(PetscFree2((*matvec)->matrices, (*matvec)->weights));
  PetscCall(PetscFree((*matvec)->merged));
  PetscCall(PetscFree(*matvec));
  PetscFunctionReturn(0);
}

void irk_matvec_invalidate(IrkMatvec *matvec) { matvec->merged_is_current = false; }

void irk_pattern_multiply_add(const IrkPattern *pattern, int num_rows, const double *entries,
                              const double *x, double *y) {
  const int *columns = pattern->columns;
  for (int row = 0; row < num_rows; row++) {
    const int end = pattern->starts[row + 1];
    double even = 0, odd = 0;
    int k = pattern->starts[row];
    for (; k + 1 < end; k += 2) {
      even += entries[k] * x[columns[k]];
      odd += entries[k + 1] * x[columns[k + 1]];
    }
    if (k < end) even += entries[k] * x[columns[k]];
    y[row] += even + odd;
  }
}

static PetscErrorCode merge_terms(IrkMatvec *matvec) {
  IrkCoupling *coupling = matvec->coupling;
  PetscFunctionBeginUser;
  if (matvec->merged_is_current) PetscFunctionReturn(0);
  PetscCall(irk_coupling_fetch(coupling, IRK_OWNED_ROWS, &matvec->pattern));
  const int count = matvec->pattern->starts[irk_operator_layout(coupling->op)->num_owned];
  if (!matvec->merged) PetscCall(PetscMalloc1(count, &matvec->merged));
  PetscCall(PetscArrayzero(matvec->merged, count));
  for (int n = 0; n < coupling->num_terms; n++) {
    const IrkTerm term = coupling->terms[n];
    for (int k = 0; k < count; k++) matvec->merged[k] += term.factor * term.entries[k];
  }
  matvec->merged_is_current = true;
  PetscFunctionReturn(0);
}

static PetscErrorCode sort_terms(IrkMatvec *matvec) {
  IrkCoupling *coupling = matvec->coupling;
  const size_t size = coupling->size, pitch = irk_quad_round_up(coupling->size);
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_fetch(coupling, IRK_OWNED_ROWS, &matvec->pattern));
  PetscCall(PetscArrayzero(matvec->weights, coupling->num_terms * size * pitch));
  matvec->num_matrices = 0;
  for (int n = 0; n < coupling->num_terms; n++) {
    const IrkTerm *term = &coupling->terms[n];
    int m = 0;
    while (m < matvec->num_matrices && matvec->matrices[m] != term->entries) m++;
    if (m == matvec->num_matrices) matvec->matrices[matvec->num_matrices++] = term->entries;
    matvec->weights[(m * size + term->column) * pitch + term->row] += term->factor;
  }
  PetscFunctionReturn(0);
}

/* Some matrices, from number `first` on, applied to up to four stages, from `column` on. */
typedef struct {
  const IrkMatvec *matvec;
  int num_rows, first, column;
  double *y;
} Sweep;

/* Adds the weighted sums[matrix] of one row to its stages y. */
IRK_INLINE void add_weighted(const Sweep *sweep, int count, const IrkQuad *sums, double *y) {
  const size_t size = sweep->matvec->coupling->size, pitch = irk_quad_round_up((int)size);
  const size_t width = PetscMin(IRK_QUAD, size - sweep->column);
  const double *weights = sweep->matvec->weights + (sweep->first * size + sweep->column) * pitch;
  for (size_t i = 0; i < size; i += IRK_QUAD) {
    IrkQuad total = {0};
#pragma GCC unroll 5
    for (int m = 0; m < count; m++) {
      const double *column = weights + m * size * pitch + i;
      IrkQuad share = sums[m][0] * *(const IrkQuad *)column;
      if (width > 1) share += sums[m][1] * *(const IrkQuad *)(column + pitch);
      if (width > 2) share += sums[m][2] * *(const IrkQuad *)(column + 2 * pitch);
      if (width > 3) share += sums[m][3] * *(const IrkQuad *)(column + 3 * pitch);
      total += share;
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < IRK_QUAD; k++)
      if (i + k < size) y[i + k] += total[k];
  }
}

IRK_INLINE void sweep_rows(const Sweep *sweep, int count) {
  const IrkMatvec *matvec = sweep->matvec;
  const size_t size = matvec->coupling->size;
  const int *starts = matvec->pattern->starts, *columns = matvec->pattern->columns;
  const double *const *matrices = matvec->matrices + sweep->first;
  const double *x = matvec->input + sweep->column;
  for (int row = 0; row < sweep->num_rows; row++) {
    IrkQuad sums[GROUP] = {{0}};
    for (int k = starts[row]; k < starts[row + 1]; k += DOUBLES_PER_LINE) {
      __builtin_prefetch(columns + k + LOOK_AHEAD);
#pragma GCC unroll 5
      for (int m = 0; m < count; m++) __builtin_prefetch(matrices[m] + k + LOOK_AHEAD);
    }
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      const IrkQuad stages = *(const IrkQuad *)(x + columns[k] * size);
#pragma GCC unroll 5
      for (int m = 0; m < count; m++) sums[m] += matrices[m][k] * stages;
    }
    add_weighted(sweep, count, sums, sweep->y + row * size);
  }
}

/* A constant count keeps the sums in registers. */
IRK_CLONES static void run_sweep(const Sweep *sweep) {
  switch (sweep->matvec->num_matrices - sweep->first) {
  case 1: sweep_rows(sweep, 1); break;
  case 2: sweep_rows(sweep, 2); break;
  case 3: sweep_rows(sweep, 3); break;
  case 4: sweep_rows(sweep, 4); break;
  default: sweep_rows(sweep, GROUP);
  }
}

static void add_products(const IrkMatvec *matvec, int num_rows, double *y) {
  const int size = matvec->coupling->size;
  if (size == 1) {
    irk_pattern_multiply_add(matvec->pattern, num_rows, matvec->merged, matvec->input, y);
    return;
  }
  for (int first = 0; first < matvec->num_matrices; first += GROUP)
    for (int column = 0; column < size; column += IRK_QUAD)
      run_sweep(&(Sweep){matvec, num_rows, first, column, y});
}

/* A smoother's first residual is that of a zero guess. */
static bool is_zero(const double *x, size_t count) {
  for (size_t k = 0; k < count; k++)
    if (x[k] != 0) return false;
  return true;
}

PetscErrorCode irk_matvec_multiply(IrkMatvec *matvec, Vec x, Vec y) {
  const IrkLayout *layout = irk_operator_layout(matvec->coupling->op);
  const int size = matvec->coupling->size;
  double *out;
  PetscFunctionBeginUser;
  PetscCall(size == 1 ? merge_terms(matvec) : sort_terms(matvec));
  PetscCall(irk_space_localise(layout->space, size, x, matvec->input));
  PetscCall(VecGetArrayWrite(y, &out));
  PetscCall(PetscArrayzero(out, (size_t)layout->num_owned * size));
  if (!is_zero(matvec->input, (size_t)layout->num_local * size))
    add_products(matvec, layout->num_owned, out);
  irk_layout_copy_fixed(layout, size, matvec->input, out);
  PetscCall(VecRestoreArrayWrite(y, &out));
  PetscFunctionReturn(0);
}
