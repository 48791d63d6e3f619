#include "direct/multifrontal.h"

#include "common/clones.h"
#include "direct/buffer.h"

#include <string.h>

/* The factorisation gives up if a front leaves this many more candidates than it has others. */
enum { MOST_DELAYED = 500 };

/* What a front leaves to its parent: a square matrix whose first unknowns are delayed pivots. */
typedef struct {
  int size, delayed;
  size_t pitch; /* floats from one column to the next */
  const int *unknowns;
  const float *entries;
} Remainder;

typedef struct {
  IrkBuffer unknowns, entries;
} Storage;

typedef struct {
  const IrkPlan *plan;
  const IrkShifted *matrix;
  const double *scales;
  IrkFront front;
  int *places; /* [unknown]: in the front, or -1 */
  int *runs;
  IrkBuffer work;

  /* The newest remainder is still inside its front, so fronts take turns in two places. It moves to
   * the stack only if the next front is not its parent. */
  Storage fronts[2], stack;
  Remainder *remainders; /* those on the stack have no pointers */
  int num_remainders;
  size_t stacked_unknowns, stacked_floats;
} Elimination;

static PetscErrorCode stack_last_remainder(Elimination *e) {
  Remainder *last = &e->remainders[e->num_remainders - 1];
  const size_t size = last->size;
  const size_t pitch = size * e->front.width;
  PetscFunctionBeginUser;
  PetscCall(irk_buffer_reserve(&e->stack.unknowns, (e->stacked_unknowns + size) * sizeof(int)));
  PetscCall(
      irk_buffer_reserve(&e->stack.entries, (e->stacked_floats + pitch * size) * sizeof(float)));
  float *to = (float *)e->stack.entries.data + e->stacked_floats;
  memcpy((int *)e->stack.unknowns.data + e->stacked_unknowns, last->unknowns, size * sizeof(int));
  for (size_t j = 0; j < size; j++)
    memcpy(to + j * pitch, last->entries + j * last->pitch, pitch * sizeof(float));
  e->stacked_unknowns += size;
  e->stacked_floats += pitch * size;
  *last = (Remainder){.size = last->size, .delayed = last->delayed, .pitch = pitch};
  PetscFunctionReturn(0);
}

/* They last until the next remainder is stacked. */
static const Remainder *pop_remainders(Elimination *e, int count) {
  for (int c = 0; c < count; c++) {
    Remainder *remainder = &e->remainders[--e->num_remainders];
    if (c == 0) continue;
    e->stacked_unknowns -= remainder->size;
    e->stacked_floats -= remainder->pitch * remainder->size;
    remainder->unknowns = (const int *)e->stack.unknowns.data + e->stacked_unknowns;
    remainder->entries = (const float *)e->stack.entries.data + e->stacked_floats;
  }
  return &e->remainders[e->num_remainders];
}

static void include(Elimination *e, int unknown) {
  if (e->places[unknown] >= 0) return;
  e->places[unknown] = e->front.size;
  e->front.unknowns[e->front.size++] = unknown;
}

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }

/* In the order of elimination, a child's unknowns lie in its parent's front in long runs. */
static void sort_the_rest(Elimination *e) {
  const IrkTree *tree = &e->plan->tree;
  int *unknowns = e->front.unknowns;
  const int first = e->front.candidates;
  for (int i = first; i < e->front.size; i++) unknowns[i] = tree->positions[unknowns[i]];
  qsort(unknowns + first, e->front.size - first, sizeof(int), compare);
  for (int i = first; i < e->front.size; i++) {
    unknowns[i] = tree->unknowns[unknowns[i]];
    e->places[unknowns[i]] = i;
  }
}

/* The front's own unknowns come first, then those that its children delayed, then the rest. */
static void list_unknowns(Elimination *e, int f, const Remainder *children) {
  const IrkPlan *plan = e->plan;
  const IrkTree *tree = &plan->tree;
  const Remainder *end = children + tree->num_children[f];
  e->front.size = 0;
  for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) include(e, tree->unknowns[p]);
  for (const Remainder *child = children; child < end; child++)
    for (int i = 0; i < child->delayed; i++) include(e, child->unknowns[i]);
  e->front.candidates = e->front.size;
  for (const Remainder *child = children; child < end; child++)
    for (int i = child->delayed; i < child->size; i++) include(e, child->unknowns[i]);
  for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) {
    const int row = tree->unknowns[p];
    for (int k = plan->pattern->starts[row]; k < plan->pattern->starts[row + 1]; k++) {
      const int column = plan->pattern->columns[k];
      if (tree->positions[column] >= tree->firsts[f + 1]) include(e, column);
    }
  }
  for (int n = plan->lower_starts[f]; n < plan->lower_starts[f + 1]; n++)
    include(e, plan->lower_rows[n]);
  sort_the_rest(e);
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
    for (int k = plan->pattern->starts[row]; k < plan->pattern->starts[row + 1]; k++)
      if (tree->positions[plan->pattern->columns[k]] >= tree->firsts[f]) set_entry(e, row, k);
    if (e->matrix->is_pinned[row]) *irk_front_at(&e->front, e->places[row], e->places[row]) = 1;
  }
  for (int n = plan->lower_starts[f]; n < plan->lower_starts[f + 1]; n++)
    set_entry(e, plan->lower_rows[n], plan->lower_entries[n]);
}

/* Pairs (where in a column of the front, how many floats). Returns the end of the list. */
static const int *find_runs(const Elimination *e, const Remainder *child) {
  int *run = e->runs;
  for (int i = 0; i < child->size; i++) {
    const int place = e->places[child->unknowns[i]] * e->front.width;
    if (i == 0 || place != run[-2] + run[-1]) {
      *run++ = place;
      *run++ = 0;
    }
    run[-1] += e->front.width;
  }
  return run;
}

/* Runs are added in whole vectors; the lanes past a run's end add zeros. */
IRK_CLONES static void add_remainder(const Elimination *e, const Remainder *child) {
  enum { LANES = 8 };
  typedef int Bits __attribute__((vector_size(4 * LANES)));
  typedef float Floats __attribute__((vector_size(4 * LANES)));
  const Bits lanes = {0, 1, 2, 3, 4, 5, 6, 7};
  const int *end = find_runs(e, child);
  const float *source = child->entries;
  for (const int *run = e->runs; run < end; source += run[1], run += 2) {
    for (int j = 0; j < child->size; j++) {
      const float *from = source + j * child->pitch;
      float *to = irk_front_at(&e->front, 0, e->places[child->unknowns[j]]) + run[0];
      for (int n = 0; n < run[1]; n += LANES) {
        Bits term;
        Floats sum;
        memcpy(&term, from + n, sizeof term);
        memcpy(&sum, to + n, sizeof sum);
        sum += (Floats)(term & (lanes < run[1] - n));
        memcpy(to + n, &sum, sizeof sum);
      }
    }
  }
}

static PetscErrorCode assemble(Elimination *e, int f) {
  const int num_children = e->plan->tree.num_children[f];
  Storage *storage = &e->fronts[f % 2];
  IrkFront *front = &e->front;
  PetscFunctionBeginUser;
  if (f > 0 && num_children == 0) PetscCall(stack_last_remainder(e));
  const Remainder *children = pop_remainders(e, num_children);
  PetscCall(irk_buffer_reserve(&storage->unknowns, sizeof(int) * e->plan->pattern->size));
  front->unknowns = storage->unknowns.data;
  list_unknowns(e, f, children);

  const size_t bytes = sizeof(float) * front->size * front->size * front->width;
  PetscCall(irk_buffer_reserve(&storage->entries, bytes));
  PetscCall(irk_buffer_reserve(&e->work, sizeof(float) * front->size * IRK_BLOCK_FLOATS));
  front->entries = memset(storage->entries.data, 0, bytes);
  front->work = e->work.data;
  set_entries(e, f);
  for (int c = 0; c < num_children; c++) add_remainder(e, &children[c]);
  for (int i = 0; i < front->size; i++) e->places[front->unknowns[i]] = -1;
  PetscFunctionReturn(0);
}

static void free_storage(Storage *storage) {
  irk_buffer_free(&storage->unknowns);
  irk_buffer_free(&storage->entries);
}

PetscErrorCode irk_multifrontal_factor(const IrkPlan *plan, const IrkShifted *matrix, int width,
                                       const double *scales, const float *least_pivots,
                                       IrkFactors *factors, bool *factored) {
  const int size = plan->pattern->size;
  Elimination e = {.plan = plan, .matrix = matrix, .scales = scales, .front.width = width};
  const IrkFront *front = &e.front;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc4(size, &e.places, (size_t)2 * size, &e.runs, size, &e.front.blocks,
                         plan->tree.num_fronts, &e.remainders));
  for (int row = 0; row < size; row++) e.places[row] = -1;
  *factored = true;
  for (int f = 0; f < plan->tree.num_fronts && *factored; f++) {
    PetscCall(assemble(&e, f));
    *factored = irk_front_eliminate(&e.front, least_pivots);
    PetscCall(irk_factors_append(factors, front));
    const int pivots = front->pivots;
    const int delayed = front->candidates - pivots;
    e.remainders[e.num_remainders++] =
        (Remainder){front->size - pivots, delayed, (size_t)front->size * width,
                    front->unknowns + pivots, irk_front_at(front, pivots, pivots)};
    if (delayed > MOST_DELAYED + front->size - front->candidates) *factored = false;
  }
  free_storage(&e.fronts[0]);
  free_storage(&e.fronts[1]);
  free_storage(&e.stack);
  irk_buffer_free(&e.work);
  PetscCall(PetscFree4(e.places, e.runs, e.front.blocks, e.remainders));
  PetscFunctionReturn(0);
}
