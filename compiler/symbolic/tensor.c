#include "symbolic/tensor.h"

#include "base/text.h"
#include "symbolic/rewrite.h"

#include <stdlib.h>

void algebra_refuse(Algebra *algebra, const char *format, ...) {
  Text why = {.arena = graph_arena(algebra->graph)};
  va_list args;
  va_start(args, format);
  text_vprintf(&why, format, args);
  va_end(args);
  algebra->refuse(algebra->owner, text_string(&why));
  abort();
}

/* ---- Shapes ---- */

bool shape_equal(Shape a, Shape b) {
  bool equal = a.rank == b.rank;
  for (int axis = 0; equal && axis < a.rank; axis++) equal = a.extents[axis] == b.extents[axis];
  return equal;
}

Shape shape_join(Algebra *algebra, Shape a, Shape b) {
  if (a.rank + b.rank > TENSOR_MAX_RANK)
    algebra_refuse(algebra, "this tensor has more axes than the limit of %d", TENSOR_MAX_RANK);
  for (int axis = 0; axis < b.rank; axis++) a.extents[a.rank++] = b.extents[axis];
  return a;
}

Shape shape_without(Shape shape, int axis) {
  for (shape.rank--; axis < shape.rank; axis++) shape.extents[axis] = shape.extents[axis + 1];
  return shape;
}

const char *shape_text(Algebra *algebra, Shape shape) {
  Text text = {.arena = graph_arena(algebra->graph)};
  for (int axis = 0; axis < shape.rank; axis++)
    text_printf(&text, "%s%d", axis ? ", " : "", shape.extents[axis]);
  return arena_printf(text.arena, "(%s%s)", text_string(&text), shape.rank == 1 ? "," : "");
}

/* ---- Building ---- */

Tensor *tensor_create(Algebra *algebra, Shape shape) {
  int size = 1;
  for (int axis = 0; axis < shape.rank; axis++) {
    if (shape.extents[axis] < 1) algebra_refuse(algebra, "a tensor cannot be empty");
    if (shape.extents[axis] > TENSOR_MAX_ENTRIES / size)
      algebra_refuse(algebra, "a tensor of shape %s has more entries than the limit of %d",
                     shape_text(algebra, shape), TENSOR_MAX_ENTRIES);
    size *= shape.extents[axis];
  }
  algebra->count(algebra->owner, size);
  Arena *arena = graph_arena(algebra->graph);
  Tensor *tensor = ARENA_NEW(arena, Tensor, 1);
  *tensor = (Tensor){shape, size, ARENA_NEW(arena, const Expr *, size)};
  const Expr *zero = expr_number(algebra->graph, 0);
  for (int n = 0; n < size; n++) tensor->entries[n] = zero;
  return tensor;
}

const Tensor *tensor_scalar(Algebra *algebra, const Expr *e) {
  Tensor *scalar = tensor_create(algebra, (Shape){0});
  scalar->entries[0] = e;
  return scalar;
}

bool tensor_is_zero(const Tensor *a) {
  for (int n = 0; n < a->size; n++)
    if (!expr_is(a->entries[n], 0)) return false;
  return true;
}

unsigned tensor_symbols(const Tensor *a) {
  unsigned kinds = 0;
  for (int n = 0; n < a->size; n++) kinds |= a->entries[n]->symbols;
  return kinds;
}

void tensor_match(Algebra *algebra, const char *operation, const Tensor *a, const Tensor *b) {
  if (!shape_equal(a->shape, b->shape))
    algebra_refuse(algebra, "%s needs equal shapes, but these are %s and %s", operation,
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
}

const Tensor *tensor_stack(Algebra *algebra, int count, const Tensor *const *items) {
  const Shape item_shape = count ? items[0]->shape : (Shape){0};
  Tensor *stack = tensor_create(algebra, shape_join(algebra, shape_of_vector(count), item_shape));
  for (int i = 0; i < count; i++) {
    tensor_match(algebra, "a list of components", items[0], items[i]);
    for (int n = 0; n < items[i]->size; n++)
      stack->entries[i * items[i]->size + n] = items[i]->entries[n];
  }
  return stack;
}

/* ---- Parts ---- */

Tensor *tensor_slice(Algebra *algebra, const Tensor *a, int axis, int first, int step, int count) {
  Shape shape = a->shape;
  shape.extents[axis] = count;
  Tensor *part = tensor_create(algebra, shape);
  int stride = 1;
  for (int later = axis + 1; later < shape.rank; later++) stride *= shape.extents[later];
  for (int n = 0; n < part->size; n++) {
    const int outer = n / stride / count, position = first + n / stride % count * step;
    part->entries[n] =
        a->entries[(outer * a->shape.extents[axis] + position) * stride + n % stride];
  }
  return part;
}

const Tensor *tensor_pick(Algebra *algebra, const Tensor *a, int axis, int position) {
  Tensor *part = tensor_slice(algebra, a, axis, position, 1, 1);
  part->shape = shape_without(part->shape, axis);
  return part;
}

/* ---- Entry by entry ---- */

const Tensor *tensor_map(Algebra *algebra, ExprKind kind, const Tensor *a) {
  Tensor *result = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++)
    result->entries[n] = expr_unary(algebra->graph, kind, a->entries[n]);
  return result;
}

const Tensor *tensor_zip(Algebra *algebra, ExprKind kind, const Tensor *a, const Tensor *b) {
  tensor_match(algebra, kind == EXPR_ADD ? "a sum or difference" : "this operation", a, b);
  Tensor *result = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++)
    result->entries[n] = expr_binary(algebra->graph, kind, a->entries[n], b->entries[n]);
  return result;
}

const Tensor *tensor_select(Algebra *algebra, const Expr *condition, const Tensor *yes,
                            const Tensor *no) {
  tensor_match(algebra, "a conditional", yes, no);
  Tensor *result = tensor_create(algebra, yes->shape);
  for (int n = 0; n < result->size; n++)
    result->entries[n] = expr_select(algebra->graph, condition, yes->entries[n], no->entries[n]);
  return result;
}

const Tensor *tensor_restrict(Algebra *algebra, const Tensor *a, Side side) {
  Tensor *result = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++) {
    algebra->count(algebra->owner, 1);
    result->entries[n] = expr_restrict(algebra->graph, a->entries[n], side);
  }
  return result;
}
