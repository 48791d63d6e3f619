/* Function spaces and their parts. Spaces with the same fields are the same space. */
#ifndef IRKC_MODEL_SPACES_H
#define IRKC_MODEL_SPACES_H

#include "model/interpreter.h"

enum { LIMIT_COMPONENTS = 256 }; /* of all the fields of a space */

/** A field of the working mesh; `shape` is that of its copies, so () for a single one. */
Field field_create(Interpreter *in, const char *family, int degree, Shape shape, Span span);
Shape field_shape(const Field *field);

/** The number of components. */
int field_size(const Field *field);
int space_size(Space space);

bool space_equal(Space a, Space b);

/** The space's place in the Model, which lists only those that are asked for here. */
int space_number(Interpreter *in, Space space);

Subspace subspace_whole(Space space);
Subspace subspace_of_field(Interpreter *in, Field field);

/** Field n of those that a subspace has. */
Subspace subspace_field(const Subspace *space, int n);

/** Whether .sub and split take it apart into fields, even if there is only one. */
bool subspace_is_mixed(const Subspace *space);

/** .sub(i): a field of a mixed space, or a component of a vector or tensor space. */
Subspace subspace_sub(Interpreter *in, const Subspace *space, Value index);

/** The subspace as a space in its own right. */
Space subspace_alone(Interpreter *in, const Subspace *space);

/** The symbols of a Function or test function there. A mixed one is a flat vector. */
const Tensor *subspace_symbols(Interpreter *in, const Subspace *space, SymbolKind kind, int index);

/** A value for a subspace, in its shape: a plain zero fits any. */
const Tensor *subspace_fit(Interpreter *in, const Subspace *space, Value value);

Value value_of_subspace(Interpreter *in, Subspace space);
Value space_product(Interpreter *in, List factors);

#endif
