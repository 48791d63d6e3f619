/* The names by which a program and its messages know Constants, Functions and fields. They come
 * from name= and from top-level assignments: `u, p = split(up)` names two fields. */
#ifndef IRKC_MODEL_NAMING_H
#define IRKC_MODEL_NAMING_H

#include "model/interpreter.h"

/** Hears of a top-level assignment. */
void naming_note(Interpreter *in, const char *name, Value value);

/** Names a Function, or one field of it, whatever it was called before. */
void naming_rename(Interpreter *in, const Subfunction *function, const char *name);

/** The name that a field has so far, or would get. */
const char *naming_field(Interpreter *in, int function, int field);

/** That of the field which an expression is exactly, as from split; NULL if it is none. */
const char *naming_expression(Interpreter *in, const Indexed *indexed);

/** "'u'", "a derivative of the test function", "FacetNormal" ... */
const char *naming_symbol(Interpreter *in, const Symbol *symbol);

/** Lists the Constants in the Model, and makes the names of each Function's fields distinct. */
void naming_finish(Interpreter *in);

#endif
