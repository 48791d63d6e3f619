#include "symbolic/indexed.h"

#include "symbolic/algebra.h"

/* Nested loops over some indices. Those of the result come first, and the others are summed. */
typedef struct {
  int count;
  Index indices[INDEXED_MAX_FREE];
  int values[INDEXED_MAX_FREE];
} Loops;

static int find_index(const Index *indices, int count, int id) {
  for (int n = 0; n < count; n++)
    if (indices[n].id == id) return n;
  return -1;
}

static bool has_index(const Indexed *a, int id) {
  return find_index(a->free, a->num_free, id) >= 0;
}

static void add_loop(Algebra *algebra, Loops *loops, Index index) {
  const int place = find_index(loops->indices, loops->count, index.id);
  if (place >= 0 && loops->indices[place].extent != index.extent)
    algebra_refuse(algebra, "one index runs over axes of shapes (%d,) and (%d,)",
                   loops->indices[place].extent, index.extent);
  if (place >= 0) return;
  if (loops->count == INDEXED_MAX_FREE)
    algebra_refuse(algebra, "this has more free indices than the limit of %d", INDEXED_MAX_FREE);
  loops->indices[loops->count++] = index;
}

static void add_loops(Algebra *algebra, Loops *loops, const Indexed *a) {
  for (int n = 0; n < a->num_free; n++) add_loop(algebra, loops, a->free[n]);
}

/* Returns false after the last choice of values. */
static bool advance(Loops *loops) {
  for (int n = loops->count - 1; n >= 0; n--) {
    if (++loops->values[n] < loops->indices[n].extent) return true;
    loops->values[n] = 0;
  }
  return false;
}

static int value_of(const Loops *loops, int id) {
  return loops->values[find_index(loops->indices, loops->count, id)];
}

static const Tensor **slice_at(const Indexed *a, const Loops *loops) {
  int offset = 0;
  for (int n = 0; n < a->num_free; n++)
    offset = offset * a->free[n].extent + value_of(loops, a->free[n].id);
  return &a->slices[offset];
}

static Indexed *create(Algebra *algebra, int num_free, const Index *indices) {
  Arena *arena = graph_arena(algebra->graph);
  Index *copy = num_free ? ARENA_NEW(arena, Index, num_free) : NULL;
  int num_slices = 1;
  for (int n = 0; n < num_free; n++) {
    copy[n] = indices[n];
    num_slices *= indices[n].extent;
    if (num_slices > TENSOR_MAX_ENTRIES)
      algebra_refuse(algebra, "these free indices take more values than the limit of %d",
                     TENSOR_MAX_ENTRIES);
  }
  Indexed *a = ARENA_NEW(arena, Indexed, 1);
  *a = (Indexed){num_free, copy, num_slices, ARENA_NEW(arena, const Tensor *, num_slices)};
  return a;
}

static void accumulate(Algebra *algebra, Indexed *sum, const Loops *loops, const Tensor *term) {
  const Tensor **slice = slice_at(sum, loops);
  *slice = *slice ? tensor_add(algebra, *slice, term) : term;
}

const Indexed *indexed_plain(Algebra *algebra, const Tensor *a) {
  Indexed *plain = create(algebra, 0, NULL);
  plain->slices[0] = a;
  return plain;
}

Indexed *indexed_like(Algebra *algebra, const Indexed *a) {
  return create(algebra, a->num_free, a->free);
}

const Indexed *indexed_map(Algebra *algebra, TensorUnary *operation, const Indexed *a) {
  Indexed *result = indexed_like(algebra, a);
  for (int n = 0; n < a->num_slices; n++) result->slices[n] = operation(algebra, a->slices[n]);
  return result;
}

static const Indexed *combine(Algebra *algebra, TensorBinary *operation, Loops *loops,
                              const Indexed *a, const Indexed *b) {
  Indexed *result = create(algebra, loops->count, loops->indices);
  add_loops(algebra, loops, a);
  add_loops(algebra, loops, b);
  do {
    const Tensor *term = operation(algebra, *slice_at(a, loops), *slice_at(b, loops));
    accumulate(algebra, result, loops, term);
  } while (advance(loops));
  return result;
}

static Loops common_loops(Algebra *algebra, const Indexed *a, const Indexed *b) {
  Loops loops = {0};
  add_loops(algebra, &loops, a);
  add_loops(algebra, &loops, b);
  if (loops.count != a->num_free || loops.count != b->num_free)
    algebra_refuse(algebra, "these terms do not have the same free indices");
  return loops;
}

const Indexed *indexed_zip(Algebra *algebra, TensorBinary *operation, const Indexed *a,
                           const Indexed *b) {
  Loops loops = common_loops(algebra, a, b);
  return combine(algebra, operation, &loops, a, b);
}

const Indexed *indexed_product(Algebra *algebra, TensorBinary *operation, const Indexed *a,
                               const Indexed *b) {
  Loops loops = {0};
  for (int n = 0; n < a->num_free; n++)
    if (!has_index(b, a->free[n].id)) add_loop(algebra, &loops, a->free[n]);
  for (int n = 0; n < b->num_free; n++)
    if (!has_index(a, b->free[n].id)) add_loop(algebra, &loops, b->free[n]);
  return combine(algebra, operation, &loops, a, b);
}

const Indexed *indexed_open(Algebra *algebra, const Indexed *a, int axis, int id) {
  const Index index = {id, a->slices[0]->shape.extents[axis]};
  Loops loops = {0};
  for (int n = 0; n < a->num_free; n++)
    if (a->free[n].id != id) add_loop(algebra, &loops, a->free[n]);
  if (!has_index(a, id)) add_loop(algebra, &loops, index);
  Indexed *result = create(algebra, loops.count, loops.indices);
  add_loops(algebra, &loops, a);
  add_loop(algebra, &loops, index);
  do {
    const Tensor *part = tensor_pick(algebra, *slice_at(a, &loops), axis, value_of(&loops, id));
    accumulate(algebra, result, &loops, part);
  } while (advance(&loops));
  return result;
}

/* Makes one index the first axis. */
static const Indexed *close_one(Algebra *algebra, const Indexed *a, int id) {
  const int place = find_index(a->free, a->num_free, id);
  if (place < 0) algebra_refuse(algebra, "one of these indices is not free in the expression");
  Loops loops = {0};
  for (int n = 0; n < a->num_free; n++)
    if (n != place) add_loop(algebra, &loops, a->free[n]);
  Indexed *result = create(algebra, loops.count, loops.indices);
  const Index index = a->free[place];
  add_loop(algebra, &loops, index);
  const Tensor **items = ARENA_NEW(graph_arena(algebra->graph), const Tensor *, index.extent);
  for (int slice = 0; slice < result->num_slices; slice++) {
    for (int n = 0; n < index.extent; n++, advance(&loops)) items[n] = *slice_at(a, &loops);
    result->slices[slice] = tensor_stack(algebra, index.extent, items);
  }
  return result;
}

const Indexed *indexed_close(Algebra *algebra, const Indexed *a, int count, const int *ids) {
  for (int n = count - 1; n >= 0; n--) a = close_one(algebra, a, ids[n]);
  return a;
}

const Indexed *indexed_stack(Algebra *algebra, int count, const Indexed *const *items) {
  if (!count) algebra_refuse(algebra, "a tensor cannot be empty");
  Loops loops = {0};
  for (int n = 0; n < count; n++) loops = common_loops(algebra, items[0], items[n]);
  Indexed *result = indexed_like(algebra, items[0]);
  const Tensor **parts = ARENA_NEW(graph_arena(algebra->graph), const Tensor *, count);
  do {
    for (int n = 0; n < count; n++) parts[n] = *slice_at(items[n], &loops);
    *slice_at(result, &loops) = tensor_stack(algebra, count, parts);
  } while (advance(&loops));
  return result;
}
