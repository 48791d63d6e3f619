/* Exact derivatives. A branch that a conditional, min or max rejects adds nothing, not even NaN. */
#ifndef IRKC_SYMBOLIC_DERIVATIVE_H
#define IRKC_SYMBOLIC_DERIVATIVE_H

#include "symbolic/rewrite.h"

/** The chain rule. `rule` gives a node's derivative, or NULL to derive it from its arguments (a
 *  symbol's is then zero). `memo` may be seeded instead, with `rule` NULL. Dt commutes with it. */
const Expr *expr_derive(Graph *graph, const Expr *e, ExprMap *memo, ExprRule *rule, void *context);

/** de/dx[axis]. The normal and the cell's measures count as constant on each cell, as in UFL. */
const Expr *expr_dx(Graph *graph, const Expr *e, int axis);

/** The partial derivative by one node: a symbol, a variable or a Dt. */
const Expr *expr_diff(Graph *graph, const Expr *e, const Expr *by);

/** Whether e is linear and homogeneous in the symbols whose kinds' bits are in `kinds`. Zero is. */
bool expr_is_linear(Graph *graph, const Expr *e, unsigned kinds);

#endif
