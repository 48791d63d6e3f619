/* Contractions with an element's basis: from an operand's dofs to its values at the points, and
 * the transpose, which integrates. Each is a function of its own that kernels share. */
#ifndef IRKC_EMIT_BASIS_H
#define IRKC_EMIT_BASIS_H

#include "emit/frame.h"

/** Each writes one call. `dofs` is a C expression for the first of the operand's dofs. */
void basis_evaluate(Frame *f, const Operand *input, const char *dofs);
void basis_integrate(Frame *f, const Operand *output, const char *dofs);

/** Evaluates the basis function number `row`. */
void basis_evaluate_row(Frame *f, const Operand *input);

/** Declares the array that hands a transform's entries to those calls. */
void basis_write_transform(Frame *f, int transform);

#endif
