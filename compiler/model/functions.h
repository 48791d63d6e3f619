/* Functions, and the actions that give them values. */
#ifndef IRKC_MODEL_FUNCTIONS_H
#define IRKC_MODEL_FUNCTIONS_H

#include "model/interpreter.h"

/** A new Function, zero at the start. `name` may be NULL. */
Value function_create(Interpreter *in, Space space, const char *name);

/** Another part of the same Function. */
Value function_part(Interpreter *in, const Subfunction *function, Subspace part);

/** Records an IRK_INTERPOLATE or an IRK_PROJECT for each field. */
void function_set(Interpreter *in, IrkActionKind kind, const Subfunction *target, Value value);

/** Fails unless each entry has a value at each point of each cell: it holds no test function,
 *  restriction or quantity of facets. `what` is as "a boundary value". */
void check_pointwise(Interpreter *in, const Tensor *tensor, Span span, const char *what);

/** Those of a symbol of kind SYMBOL_FUNCTION or SYMBOL_TEST. */
const Space *space_of_symbol(const Model *model, const Symbol *symbol);
const Field *field_of_symbol(const Model *model, const Symbol *symbol);

#endif
