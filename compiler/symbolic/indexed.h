/* Index notation. An expression with free indices is one tensor for each choice of their values;
 * an index that occurs twice in a product is summed over. */
#ifndef IRKC_SYMBOLIC_INDEXED_H
#define IRKC_SYMBOLIC_INDEXED_H

#include "symbolic/tensor.h"

enum { INDEXED_MAX_FREE = 8 };

typedef struct {
  int id, extent;
} Index;

typedef struct {
  int num_free;
  const Index *free;
  int num_slices;
  const Tensor **slices; /* the last index runs fastest; all have one shape */
} Indexed;

const Indexed *indexed_plain(Algebra *algebra, const Tensor *a);

/** One with a's free indices, whose slices are to be filled. */
Indexed *indexed_like(Algebra *algebra, const Indexed *a);

const Indexed *indexed_map(Algebra *algebra, TensorUnary *operation, const Indexed *a);

/** An operation on two expressions that have the same free indices, as in a sum. */
const Indexed *indexed_zip(Algebra *algebra, TensorBinary *operation, const Indexed *a,
                           const Indexed *b);

/** A product, summed over the indices that its factors share. */
const Indexed *indexed_product(Algebra *algebra, TensorBinary *operation, const Indexed *a,
                               const Indexed *b);

/** a with an index put on one axis; a[i] if that is the first. */
const Indexed *indexed_open(Algebra *algebra, const Indexed *a, int axis, int id);

/** as_tensor(a, ids): those indices become the leading axes. */
const Indexed *indexed_close(Algebra *algebra, const Indexed *a, int count, const int *ids);

/** Expressions of one shape and the same free indices along a new first axis. */
const Indexed *indexed_stack(Algebra *algebra, int count, const Indexed *const *items);

#endif
