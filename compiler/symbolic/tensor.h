/* Tensors are arrays of scalar nodes, by rows, and are immutable once filled. All tensor operations
 * are carried out at once, so that later passes see scalars alone. */
#ifndef IRKC_SYMBOLIC_TENSOR_H
#define IRKC_SYMBOLIC_TENSOR_H

#include "symbolic/expr.h"

enum { TENSOR_MAX_RANK = 6, TENSOR_MAX_ENTRIES = 4096 };

/** What tensor operations work in. */
typedef struct {
  Graph *graph;
  int dim;     /* of space */
  void *owner; /* of the two hooks */
  /* Hears why an operation makes no sense, in a sentence for the user. It must not return. */
  void (*refuse)(void *owner, const char *why);
  /* Hears of scalar operations as they are done, and need not return if they are too many. */
  void (*count)(void *owner, int operations);
} Algebra;

typedef struct {
  int rank, extents[TENSOR_MAX_RANK];
} Shape;

typedef struct {
  Shape shape;
  int size;
  const Expr **entries;
} Tensor;

typedef const Tensor *TensorUnary(Algebra *algebra, const Tensor *a);
typedef const Tensor *TensorBinary(Algebra *algebra, const Tensor *a, const Tensor *b);

_Noreturn void algebra_refuse(Algebra *algebra, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline Shape shape_of_vector(int length) { return (Shape){1, {length}}; }
static inline Shape shape_of_matrix(int rows, int columns) { return (Shape){2, {rows, columns}}; }
bool shape_equal(Shape a, Shape b);

/** The axes of a, then those of b. */
Shape shape_join(Algebra *algebra, Shape a, Shape b);
Shape shape_without(Shape shape, int axis);

/** As Python writes it: "()", "(2,)", "(3, 3)". */
const char *shape_text(Algebra *algebra, Shape shape);

/** A tensor of zeros, to be filled. */
Tensor *tensor_create(Algebra *algebra, Shape shape);
const Tensor *tensor_scalar(Algebra *algebra, const Expr *e);
bool tensor_is_zero(const Tensor *a);

/** The kinds of symbols that occur in it, as in Expr.symbols. */
unsigned tensor_symbols(const Tensor *a);

/** Refuses, on behalf of `operation`, two tensors of different shapes. */
void tensor_match(Algebra *algebra, const char *operation, const Tensor *a, const Tensor *b);

/** Tensors of one shape along a new first axis. */
const Tensor *tensor_stack(Algebra *algebra, int count, const Tensor *const *items);

/** The part at one position of an axis, which it then lacks. */
const Tensor *tensor_pick(Algebra *algebra, const Tensor *a, int axis, int position);

/** The parts at first, first + step ... along an axis. */
Tensor *tensor_slice(Algebra *algebra, const Tensor *a, int axis, int first, int step, int count);

/** A scalar function, entry by entry; tensor_zip takes one shape on both sides. */
const Tensor *tensor_map(Algebra *algebra, ExprKind kind, const Tensor *a);
const Tensor *tensor_zip(Algebra *algebra, ExprKind kind, const Tensor *a, const Tensor *b);

const Tensor *tensor_select(Algebra *algebra, const Expr *condition, const Tensor *yes,
                            const Tensor *no);
const Tensor *tensor_restrict(Algebra *algebra, const Tensor *a, Side side);

#endif
