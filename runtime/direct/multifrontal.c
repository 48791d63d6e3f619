#include "direct/multifrontal.h"

#include "common/clones.h"
#include "direct/buffer.h"
#include "direct/single.h"

#include <math.h>
#include <string.h>

/* The least pivots of the equilibrated matrix: for a row with a diagonal entry of its own, and for
 * a multiplier, whose pivot grows from zero. */
static const float LEAST_PIVOT = 1e-5F;
static const float LEAST_MULTIPLIER_PIVOT = 1e-2F;
/* The factorisation gives up if a front leaves this many more candidates than it has others. */
enum { MOST_DELAYED = 500 };

/* What a front leaves to its parent. Its unknowns and entries are on top of two stacks. */
typedef struct {
  int size, delayed;
} Remainder;

typedef struct {
  const IrkPlan *plan;
  const IrkShifted *matrix;
  const double *scales;
  float *least_pivots; /* [unknown] */
  int *places;         /* [unknown]: in the current front, or -1 */
  IrkFront front;
  IrkBuffer entries, work;
  Remainder *remainders;
  int num_remainders;
  IrkBuffer stacked_unknowns, stacked_entries;
  size_t num_unknowns, num_floats;
} Elimination;

PetscErrorCode irk_plan_build(const IrkGraph *pattern, const bool *opens_node, IrkPlan *plan) {
  PetscFunctionBeginUser;
  plan->pattern = pattern;
  PetscCall(irk_tree_build(pattern, opens_node, &plan->tree));
  const int *front_of = plan->tree.front_of;
  const int num_fronts = plan->tree.num_fronts;
  PetscCall(PetscCalloc2(pattern->size, &plan->diagonals, num_fronts + 2, &plan->lower_starts));
  int *starts = plan->lower_starts;
  for (int row = 0; row < pattern->size; row++) {
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      const int front = front_of[pattern->columns[k]];
      if (pattern->columns[k] == row) plan->diagonals[row] = k;
      starts[front + 2] += front < front_of[row];
    }
  }
  for (int f = 0; f < num_fronts; f++) starts[f + 2] += starts[f + 1];
  const int count = starts[num_fronts + 1];
  PetscCall(PetscMalloc2(count, &plan->lower_rows, count, &plan->lower_entries));
  for (int row = 0; row < pattern->size; row++) {
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      const int front = front_of[pattern->columns[k]];
      if (front >= front_of[row]) continue;
      plan->lower_rows[starts[front + 1]] = row;
      plan->lower_entries[starts[front + 1]++] = k;
    }
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_plan_free(IrkPlan *plan) {
  PetscFunctionBeginUser;
  PetscCall(irk_tree_free(&plan->tree));
  PetscCall(PetscFree2(plan->diagonals, plan->lower_starts));
  PetscCall(PetscFree2(plan->lower_rows, plan->lower_entries));
  PetscFunctionReturn(0);
}

static double magnitude(const IrkShifted *A, int k) {
  return fabs(A->mass * A->M[k] + A->stiffness[0] * A->K[k]) + fabs(A->stiffness[1] * A->K[k]);
}

/* sum_j |a_ij a_ji / a_jj| over the j that have a diagonal: the size of a multiplier's pivot. */
static double schur_diagonal(const IrkPlan *plan, const IrkShifted *A, int row) {
  const IrkGraph *pattern = plan->pattern;
  double sum = 0;
  for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
    const int other = pattern->columns[k];
    const double diagonal = magnitude(A, plan->diagonals[other]);
    if (diagonal == 0 || A->is_pinned[other]) continue;
    int back = pattern->starts[other];
    while (back < pattern->starts[other + 1] && pattern->columns[back] != row) back++;
    if (back < pattern->starts[other + 1]) sum += magnitude(A, k) * magnitude(A, back) / diagonal;
  }
  return sum;
}

static void equilibrate(const IrkPlan *plan, const IrkShifted *A, double *scales, float *least) {
  for (int row = 0; row < plan->pattern->size; row++) {
    double size = magnitude(A, plan->diagonals[row]);
    least[row] = size > 0 ? LEAST_PIVOT : LEAST_MULTIPLIER_PIVOT;
    if (size == 0 && !A->is_pinned[row]) size = schur_diagonal(plan, A, row);
    scales[row] = size > 0 ? 1 / sqrt(size) : 1;
    if (A->is_pinned[row]) scales[row] = 0;
  }
}

static void include(Elimination *e, int unknown) {
  if (e->places[unknown] >= 0) return;
  e->places[unknown] = e->front.size;
  e->front.unknowns[e->front.size++] = unknown;
}

/* The front's own unknowns come first, then those that its children left, then the rest. */
static void list_unknowns(Elimination *e, int f) {
  const IrkPlan *plan = e->plan;
  const IrkTree *tree = &plan->tree;
  const int *top = (const int *)e->stacked_unknowns.data + e->num_unknowns;
  const int *child = top;
  e->front.size = 0;
  for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) include(e, tree->unknowns[p]);
  for (int c = 1; c <= tree->num_children[f]; c++) {
    const Remainder *remainder = &e->remainders[e->num_remainders - c];
    child -= remainder->size;
    for (int i = 0; i < remainder->delayed; i++) include(e, child[i]);
  }
  e->front.candidates = e->front.size;
  for (; child < top; child++) include(e, *child);
  for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) {
    const int row = tree->unknowns[p];
    for (int k = plan->pattern->starts[row]; k < plan->pattern->starts[row + 1]; k++) {
      if (tree->front_of[plan->pattern->columns[k]] > f) include(e, plan->pattern->columns[k]);
    }
  }
  for (int n = plan->lower_starts[f]; n < plan->lower_starts[f + 1]; n++)
    include(e, plan->lower_rows[n]);
}

IRK_INLINE void set_entry(const Elimination *e, int row, int k) {
  const IrkShifted *A = e->matrix;
  const int column = e->plan->pattern->columns[k];
  const double scale = e->scales[row] * e->scales[column];
  float *entry = irk_front_at(&e->front, e->places[row], e->places[column]);
  entry[0] = (float)(scale * (A->mass * A->M[k] + A->stiffness[0] * A->K[k]));
  if (e->front.width == 2) entry[1] = (float)(scale * A->stiffness[1] * A->K[k]);
}

static void set_entries(const Elimination *e, int f) {
  const IrkPlan *plan = e->plan;
  const IrkTree *tree = &plan->tree;
  for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) {
    const int row = tree->unknowns[p];
    for (int k = plan->pattern->starts[row]; k < plan->pattern->starts[row + 1]; k++) {
      if (tree->front_of[plan->pattern->columns[k]] >= f) set_entry(e, row, k);
    }
    if (e->matrix->is_pinned[row]) *irk_front_at(&e->front, e->places[row], e->places[row]) = 1;
  }
  for (int n = plan->lower_starts[f]; n < plan->lower_starts[f + 1]; n++) {
    set_entry(e, plan->lower_rows[n], plan->lower_entries[n]);
  }
}

IRK_INLINE void add_column(int width, int size, const int *places, const float *restrict from,
                           float *restrict to) {
  for (size_t i = 0; i < (size_t)size; i++) {
    float *entry = to + (size_t)places[i] * width;
    for (int n = 0; n < width; n++) entry[n] += from[i * width + n];
  }
}

static void pop_remainder(Elimination *e) {
  const int size = e->remainders[--e->num_remainders].size;
  const size_t pitch = (size_t)size * e->front.width;
  e->num_unknowns -= size;
  e->num_floats -= pitch * size;
  int *places = (int *)e->stacked_unknowns.data + e->num_unknowns;
  const float *from = (const float *)e->stacked_entries.data + e->num_floats;
  for (int i = 0; i < size; i++) places[i] = e->places[places[i]];
  for (int j = 0; j < size; j++, from += pitch) {
    float *to = irk_front_at(&e->front, 0, places[j]);
    if (e->front.width == 1) {
      add_column(1, size, places, from, to);
    } else {
      add_column(2, size, places, from, to);
    }
  }
}

static PetscErrorCode push_remainder(Elimination *e) {
  const IrkFront *front = &e->front;
  const int size = front->size - front->pivots;
  const size_t pitch = (size_t)size * front->width;
  PetscFunctionBeginUser;
  e->remainders[e->num_remainders++] = (Remainder){size, front->candidates - front->pivots};
  PetscCall(irk_buffer_reserve(&e->stacked_unknowns, (e->num_unknowns + size) * sizeof(int)));
  PetscCall(
      irk_buffer_reserve(&e->stacked_entries, (e->num_floats + pitch * size) * sizeof(float)));
  memcpy((int *)e->stacked_unknowns.data + e->num_unknowns, front->unknowns + front->pivots,
         size * sizeof(int));
  e->num_unknowns += size;
  for (int j = front->pivots; j < front->size; j++, e->num_floats += pitch) {
    memcpy((float *)e->stacked_entries.data + e->num_floats, irk_front_at(front, front->pivots, j),
           pitch * sizeof(float));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode eliminate(Elimination *e, int f, IrkFactors *factors, bool *succeeded) {
  IrkFront *front = &e->front;
  PetscFunctionBeginUser;
  list_unknowns(e, f);
  const size_t bytes = sizeof(float) * front->size * front->size * front->width;
  PetscCall(irk_buffer_reserve(&e->entries, bytes + sizeof(float) * IRK_BLOCK_FLOATS));
  PetscCall(irk_buffer_reserve(&e->work, sizeof(float) * (front->size + 1) * IRK_BLOCK_FLOATS));
  front->entries = memset(e->entries.data, 0, bytes);
  front->work = e->work.data;
  set_entries(e, f);
  for (int c = 0; c < e->plan->tree.num_children[f]; c++) pop_remainder(e);
  for (int i = 0; i < front->size; i++) e->places[front->unknowns[i]] = -1;

  *succeeded = irk_front_eliminate(front, e->least_pivots) &&
               front->candidates - front->pivots <= MOST_DELAYED + front->size - front->candidates;
  PetscCall(irk_factors_append(factors, front));
  PetscCall(push_remainder(e));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_lu_factor(const IrkPlan *plan, const IrkShifted *matrix, IrkLu *lu,
                             bool *factored) {
  const int size = plan->pattern->size;
  Elimination e = {.plan = plan, .matrix = matrix, .front.width = lu->width};
  PetscFunctionBeginUser;
  PetscCall(irk_lu_free(lu));
  PetscCall(irk_factors_create(lu->width, lu->compact, plan->tree.entries, &lu->factors));
  PetscCall(PetscMalloc1(size, &lu->scales));
  PetscCall(PetscMalloc5(size, &e.least_pivots, size, &e.places, size, &e.front.unknowns, size,
                         &e.front.blocks, plan->tree.num_fronts, &e.remainders));
  PetscCall(irk_buffer_reserve(&e.stacked_unknowns, 0));
  for (int row = 0; row < size; row++) e.places[row] = -1;
  equilibrate(plan, matrix, lu->scales, e.least_pivots);
  e.scales = lu->scales;

  const unsigned saved = irk_flush_denormals();
  PetscErrorCode error = 0;
  *factored = true;
  for (int f = 0; f < plan->tree.num_fronts && *factored && !error; f++) {
    error = eliminate(&e, f, lu->factors, factored);
  }
  irk_restore_denormals(saved);
  irk_buffer_free(&e.entries);
  irk_buffer_free(&e.work);
  irk_buffer_free(&e.stacked_unknowns);
  irk_buffer_free(&e.stacked_entries);
  PetscCall(PetscFree5(e.least_pivots, e.places, e.front.unknowns, e.front.blocks, e.remainders));
  PetscFunctionReturn(error);
}

IRK_INLINE void solve(const IrkLu *lu, size_t size, size_t width, double *x, float *work) {
  double unit = 0; /* keeps the floats in range */
  for (size_t row = 0; row < size; row++) {
    double sum = 0;
    for (size_t n = 0; n < width; n++) sum += fabs(x[row * width + n]);
    unit += lu->scales[row] * sum;
  }
  const double inverse = unit > 0 ? 1 / unit : 1;
  for (size_t row = 0; row < size; row++) {
    for (size_t n = 0; n < width; n++)
      work[row * width + n] = (float)(inverse * lu->scales[row] * x[row * width + n]);
  }
  irk_factors_solve(lu->factors, work);
  for (size_t row = 0; row < size; row++) {
    for (size_t n = 0; n < width; n++)
      x[row * width + n] = unit * lu->scales[row] * work[row * width + n];
  }
}

void irk_lu_solve(const IrkPlan *plan, const IrkLu *lu, double *x, float *work) {
  const unsigned saved = irk_flush_denormals();
  if (lu->width == 1) {
    solve(lu, plan->pattern->size, 1, x, work);
  } else {
    solve(lu, plan->pattern->size, 2, x, work);
  }
  irk_restore_denormals(saved);
}

/* b -= A x */
static void subtract_product(const IrkGraph *pattern, const IrkShifted *A, size_t width,
                             const double *x, double *b) {
  for (int row = 0; row < pattern->size; row++) {
    double mass[2] = {0, 0};
    double stiffness[2] = {0, 0};
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      const double *value = x + pattern->columns[k] * width;
      mass[0] += A->M[k] * value[0];
      mass[1] += A->M[k] * value[width - 1];
      stiffness[0] += A->K[k] * value[0];
      stiffness[1] += A->K[k] * value[width - 1];
    }
    double *entry = b + row * width;
    entry[0] -= A->mass * mass[0] + A->stiffness[0] * stiffness[0] - A->stiffness[1] * stiffness[1];
    if (width == 1) continue;
    entry[1] -= A->mass * mass[1] + A->stiffness[0] * stiffness[1] + A->stiffness[1] * stiffness[0];
  }
}

static double scaled_norm(const IrkLu *lu, size_t count, const double *x) {
  double sum = 0;
  for (size_t n = 0; n < count; n++) {
    const double scale = lu->scales[n / lu->width];
    if (scale > 0) sum += x[n] / scale * (x[n] / scale);
  }
  return sqrt(sum);
}

PetscErrorCode irk_lu_estimate_error(const IrkPlan *plan, const IrkShifted *matrix, const IrkLu *lu,
                                     double *error) {
  const size_t count = (size_t)plan->pattern->size * lu->width;
  double *b;
  double *x;
  float *work;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc3(count, &b, count, &x, count, &work));
  for (size_t n = 0; n < count; n++) {
    const double scale = lu->scales[n / lu->width];
    const double random = (uint32_t)(n * n * 2654435761U) * 0x1p-32 - 0.5;
    x[n] = b[n] = scale > 0 ? random / scale : 0;
  }
  irk_lu_solve(plan, lu, x, work);
  subtract_product(plan->pattern, matrix, lu->width, x, b);
  irk_lu_solve(plan, lu, b, work);
  *error = scaled_norm(lu, count, b) / scaled_norm(lu, count, x);
  PetscCall(PetscFree3(b, x, work));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_lu_free(IrkLu *lu) {
  PetscFunctionBeginUser;
  PetscCall(irk_factors_destroy(&lu->factors));
  PetscCall(PetscFree(lu->scales));
  PetscFunctionReturn(0);
}
