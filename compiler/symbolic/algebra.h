/* Tensor algebra, with the conventions of UFL. */
#ifndef IRKC_SYMBOLIC_ALGEBRA_H
#define IRKC_SYMBOLIC_ALGEBRA_H

#include "symbolic/tensor.h"

/** Determinants and inverses are written out by cofactors, at a cost that grows as n!. */
enum { ALGEBRA_MAX_INVERSE = 6 };

const Tensor *tensor_identity(Algebra *algebra, int size);
const Tensor *tensor_scale(Algebra *algebra, double factor, const Tensor *a);

/** The operators + - * / and **. A product is of a scalar and anything, or of a matrix and a vector
 *  or matrix. The only power of a tensor is a**2 = inner(a, a). */
TensorBinary tensor_add, tensor_subtract, tensor_multiply, tensor_divide, tensor_power;

/** dot contracts a's last axis with b's first; inner contracts all. */
TensorBinary tensor_dot, tensor_inner, tensor_outer, tensor_cross;

TensorUnary tensor_transpose, tensor_sym, tensor_skew, tensor_dev, tensor_trace;
TensorUnary tensor_determinant, tensor_cofactors, tensor_inverse;

/** (a, b) turned to (-b, a). */
TensorUnary tensor_perp;

/** The diagonal matrix of a vector's entries, or of a matrix's diagonal. */
TensorUnary tensor_diagonal;

#endif
