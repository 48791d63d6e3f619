/* Derivatives of tensors, with the conventions of UFL: grad appends an axis and div contracts the
 * last one, while nabla_grad and nabla_div work on the first. */
#ifndef IRKC_SYMBOLIC_CALCULUS_H
#define IRKC_SYMBOLIC_CALCULUS_H

#include "symbolic/rewrite.h"
#include "symbolic/tensor.h"

const Tensor *tensor_dx(Algebra *algebra, const Tensor *a, int axis);

TensorUnary tensor_grad, tensor_nabla_grad, tensor_div, tensor_nabla_div;

/** In the plane, a scalar's curl is (f_y, -f_x) and a vector's is a scalar. */
TensorUnary tensor_curl;

/** The time derivative, as EXPR_DT nodes. Test functions are taken out of them. */
TensorUnary tensor_dt;

/** a under fresh labels. */
TensorUnary tensor_variable;

/** da/db, with b's axes last. b's entries are variables or symbols; by x it is the total one. */
TensorBinary tensor_diff;

/** Pairs the entries of a tensor of symbols with those of another tensor. */
void tensor_pair(Algebra *algebra, ExprMap *pairs, const Tensor *symbols, const Tensor *images);

/** The Gateaux derivative of e by paired symbols, along their images. */
const Expr *expr_gateaux(Graph *graph, const Expr *e, const ExprMap *pairs);

/** e with paired symbols replaced by their images, under derivatives and restrictions too. */
const Expr *expr_substitute_fields(Graph *graph, const Expr *e, const ExprMap *pairs);

#endif
