#include "symbolic/algebra.h"

const Tensor *tensor_identity(Algebra *algebra, int size) {
  Tensor *identity = tensor_create(algebra, shape_of_matrix(size, size));
  for (int i = 0; i < size; i++) identity->entries[i * size + i] = expr_number(algebra->graph, 1);
  return identity;
}

const Tensor *tensor_scale(Algebra *algebra, double factor, const Tensor *a) {
  return tensor_outer(algebra, tensor_scalar(algebra, expr_number(algebra->graph, factor)), a);
}

/* ---- Products ---- */

/* The product of a and b, seen as matrices whose common extent is `length`. */
static const Tensor *contract(Algebra *algebra, Shape shape, const Tensor *a, const Tensor *b,
                              int length) {
  Graph *graph = algebra->graph;
  Tensor *product = tensor_create(algebra, shape);
  algebra->count(algebra->owner, product->size * (length - 1));
  const int columns = b->size / length;
  for (int n = 0; n < product->size; n++)
    for (int k = 0; k < length; k++) {
      const Expr *term = expr_mul(graph, a->entries[n / columns * length + k],
                                  b->entries[k * columns + n % columns]);
      product->entries[n] = expr_add(graph, product->entries[n], term);
    }
  return product;
}

const Tensor *tensor_outer(Algebra *algebra, const Tensor *a, const Tensor *b) {
  return contract(algebra, shape_join(algebra, a->shape, b->shape), a, b, 1);
}

const Tensor *tensor_inner(Algebra *algebra, const Tensor *a, const Tensor *b) {
  tensor_match(algebra, "inner", a, b);
  return contract(algebra, (Shape){0}, a, b, a->size);
}

const Tensor *tensor_dot(Algebra *algebra, const Tensor *a, const Tensor *b) {
  if (!a->shape.rank && !b->shape.rank) return tensor_outer(algebra, a, b);
  const int last = a->shape.rank - 1;
  if (last < 0 || !b->shape.rank || a->shape.extents[last] != b->shape.extents[0])
    algebra_refuse(algebra,
                   "this product joins the last axis of shape %s with the first of shape %s, and "
                   "they do not match",
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
  const Shape shape =
      shape_join(algebra, shape_without(a->shape, last), shape_without(b->shape, 0));
  return contract(algebra, shape, a, b, b->shape.extents[0]);
}

static const Expr *difference_of_products(Graph *graph, const Expr *a, const Expr *b, const Expr *c,
                                          const Expr *d) {
  const Expr *first = expr_mul(graph, a, b);
  return expr_sub(graph, first, expr_mul(graph, c, d));
}

const Tensor *tensor_cross(Algebra *algebra, const Tensor *a, const Tensor *b) {
  if (!shape_equal(a->shape, shape_of_vector(3)) || !shape_equal(b->shape, a->shape))
    algebra_refuse(algebra,
                   "cross needs two vectors of shape (3,), but these are %s and %s; in the plane "
                   "write dot(perp(a), b)",
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
  Tensor *product = tensor_create(algebra, a->shape);
  for (int i = 0; i < 3; i++) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    product->entries[i] = difference_of_products(algebra->graph, a->entries[j], b->entries[k],
                                                 a->entries[k], b->entries[j]);
  }
  return product;
}

const Tensor *tensor_perp(Algebra *algebra, const Tensor *a) {
  if (!shape_equal(a->shape, shape_of_vector(2)))
    algebra_refuse(algebra, "perp needs shape (2,), but this has shape %s",
                   shape_text(algebra, a->shape));
  Tensor *turned = tensor_create(algebra, a->shape);
  turned->entries[0] = expr_neg(algebra->graph, a->entries[1]);
  turned->entries[1] = a->entries[0];
  return turned;
}

/* ---- Operators ---- */

const Tensor *tensor_add(Algebra *algebra, const Tensor *a, const Tensor *b) {
  return tensor_zip(algebra, EXPR_ADD, a, b);
}

const Tensor *tensor_subtract(Algebra *algebra, const Tensor *a, const Tensor *b) {
  return tensor_add(algebra, a, tensor_map(algebra, EXPR_NEG, b));
}

const Tensor *tensor_multiply(Algebra *algebra, const Tensor *a, const Tensor *b) {
  if (!a->shape.rank || !b->shape.rank) return tensor_outer(algebra, a, b);
  if (a->shape.rank != 2 || b->shape.rank > 2)
    algebra_refuse(algebra, "* cannot multiply shapes %s and %s: write inner, dot or outer",
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
  return tensor_dot(algebra, a, b);
}

const Tensor *tensor_divide(Algebra *algebra, const Tensor *a, const Tensor *b) {
  if (b->shape.rank)
    algebra_refuse(algebra, "cannot divide shape %s by shape %s: a divisor is a scalar",
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
  if (tensor_is_zero(b)) algebra_refuse(algebra, "division by zero");
  Tensor *quotient = tensor_create(algebra, a->shape);
  for (int n = 0; n < a->size; n++)
    quotient->entries[n] = expr_div(algebra->graph, a->entries[n], b->entries[0]);
  return quotient;
}

const Tensor *tensor_power(Algebra *algebra, const Tensor *a, const Tensor *b) {
  if (a->shape.rank && !b->shape.rank && expr_is(b->entries[0], 2))
    return tensor_inner(algebra, a, a);
  if (a->shape.rank || b->shape.rank)
    algebra_refuse(algebra, "** needs scalars, but these have shapes %s and %s",
                   shape_text(algebra, a->shape), shape_text(algebra, b->shape));
  return tensor_zip(algebra, EXPR_POW, a, b);
}

/* ---- Matrices ---- */

static int square_size(Algebra *algebra, const char *operation, const Tensor *a) {
  if (a->shape.rank != 2 || a->shape.extents[0] != a->shape.extents[1])
    algebra_refuse(algebra, "%s needs a square matrix, but this has shape %s", operation,
                   shape_text(algebra, a->shape));
  return a->shape.extents[0];
}

const Tensor *tensor_transpose(Algebra *algebra, const Tensor *a) {
  if (!a->shape.rank) return a;
  if (a->shape.rank != 2)
    algebra_refuse(algebra, "a transpose needs a matrix, but this has shape %s",
                   shape_text(algebra, a->shape));
  const int rows = a->shape.extents[0], columns = a->shape.extents[1];
  Tensor *transpose = tensor_create(algebra, (Shape){2, {columns, rows}});
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < columns; j++)
      transpose->entries[j * rows + i] = a->entries[i * columns + j];
  return transpose;
}

const Tensor *tensor_sym(Algebra *algebra, const Tensor *a) {
  square_size(algebra, "sym", a);
  return tensor_scale(algebra, 0.5, tensor_add(algebra, a, tensor_transpose(algebra, a)));
}

const Tensor *tensor_skew(Algebra *algebra, const Tensor *a) {
  square_size(algebra, "skew", a);
  return tensor_scale(algebra, 0.5, tensor_subtract(algebra, a, tensor_transpose(algebra, a)));
}

const Tensor *tensor_trace(Algebra *algebra, const Tensor *a) {
  return tensor_inner(algebra, a, tensor_identity(algebra, square_size(algebra, "tr", a)));
}

const Tensor *tensor_dev(Algebra *algebra, const Tensor *a) {
  const int size = square_size(algebra, "dev", a);
  const Tensor *mean = tensor_scale(algebra, 1.0 / size, tensor_trace(algebra, a));
  return tensor_subtract(algebra, a, tensor_outer(algebra, mean, tensor_identity(algebra, size)));
}

const Tensor *tensor_diagonal(Algebra *algebra, const Tensor *a) {
  const bool is_vector = a->shape.rank == 1;
  const int size = is_vector ? a->size : square_size(algebra, "diag", a);
  Tensor *matrix = tensor_create(algebra, shape_of_matrix(size, size));
  for (int i = 0; i < size; i++)
    matrix->entries[i * size + i] = a->entries[is_vector ? i : i * size + i];
  return matrix;
}

/* The determinant of what is left of a without some rows and columns, given as sets of bits, by
 * Laplace's expansion along the first row that is left. */
static const Expr *minor_without(Algebra *algebra, const Tensor *a, unsigned rows,
                                 unsigned columns) {
  Graph *graph = algebra->graph;
  const int size = a->shape.extents[0];
  if (size > ALGEBRA_MAX_INVERSE)
    algebra_refuse(algebra, "determinants and inverses have a limit of %d rows, and this has %d",
                   ALGEBRA_MAX_INVERSE, size);
  algebra->count(algebra->owner, 1);
  int i = 0;
  while (rows >> i & 1U) i++;
  const Expr *sum = expr_number(graph, i == size);
  for (int j = 0, sign = 1; j < size; j++) {
    if (columns >> j & 1U) continue;
    const Expr *rest = minor_without(algebra, a, rows | 1U << i, columns | 1U << j);
    const Expr *term = expr_mul(graph, a->entries[i * size + j], rest);
    sum = expr_add(graph, sum, expr_scale(graph, sign, term));
    sign = -sign;
  }
  return sum;
}

const Tensor *tensor_determinant(Algebra *algebra, const Tensor *a) {
  if (!a->shape.rank) return a;
  square_size(algebra, "det", a);
  return tensor_scalar(algebra, minor_without(algebra, a, 0, 0));
}

const Tensor *tensor_cofactors(Algebra *algebra, const Tensor *a) {
  const int size = square_size(algebra, "cofac", a);
  Tensor *cofactors = tensor_create(algebra, a->shape);
  for (int i = 0; i < size; i++)
    for (int j = 0; j < size; j++) {
      const Expr *minor = minor_without(algebra, a, 1U << i, 1U << j);
      cofactors->entries[i * size + j] = expr_scale(algebra->graph, (i + j) % 2 ? -1 : 1, minor);
    }
  return cofactors;
}

const Tensor *tensor_inverse(Algebra *algebra, const Tensor *a) {
  const Tensor *one = tensor_scalar(algebra, expr_number(algebra->graph, 1));
  if (!a->shape.rank) return tensor_divide(algebra, one, a);
  square_size(algebra, "inv", a);
  const Tensor *factor = tensor_divide(algebra, one, tensor_determinant(algebra, a));
  return tensor_outer(algebra, factor, tensor_transpose(algebra, tensor_cofactors(algebra, a)));
}
