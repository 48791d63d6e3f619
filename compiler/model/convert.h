/* From a value to what an operation needs of it. Each fails at the value's place, saying what was
 * expected and what was found. */
#ifndef IRKC_MODEL_CONVERT_H
#define IRKC_MODEL_CONVERT_H

#include "model/interpreter.h"

/** "a list", "an expression of shape (2,)" ... */
const char *describe(Interpreter *in, Value value);

/** Returns the value if it is of one of these kinds. `what` is as "a mesh". */
Value expect(Interpreter *in, Value value, unsigned kinds, const char *what);

/** The items of a tuple or list; any other value is a list of one. */
List as_list(Interpreter *in, Value value);

/** Known at compile time. */
bool as_truth(Interpreter *in, Value value);
double as_number(Interpreter *in, Value value);
int as_integer(Interpreter *in, Value value);
const char *as_string(Interpreter *in, Value value);

/** From a sequence of extents. */
Shape as_shape(Interpreter *in, Value value);

/** The place of a string among `choices`, which end in NULL; 0 for None. */
int as_choice(Interpreter *in, Value value, const char *what, const char *const *choices);

/** Numbers, expressions, Constants and Functions. */
const Indexed *as_indexed(Interpreter *in, Value value);

/** The same, and nested lists of them. */
const Indexed *as_stacked(Interpreter *in, Value value);

/** The same without free indices. */
const Tensor *as_tensor(Interpreter *in, Value value);
const Expr *as_scalar(Interpreter *in, Value value);

/** The same, made of numbers and Constants alone. */
const Tensor *as_uniform(Interpreter *in, Value value);

Value value_of_indexed(const Indexed *indexed);
Value value_of_tensor(Interpreter *in, const Tensor *tensor);
Value value_of_scalar(Interpreter *in, const Expr *e);

#endif
