/* Python's operators on every kind of value: arithmetic in operators.c, items in subscript.c. */
#ifndef IRKC_MODEL_OPERATORS_H
#define IRKC_MODEL_OPERATORS_H

#include "model/interpreter.h"

Value operate(Interpreter *in, Operator op, Value a, Value b);
Value operate_unary(Interpreter *in, Operator op, Value a);

/** a += b and its kin: a list grows and a Function changes, while all else is replaced. */
Value operate_in_place(Interpreter *in, Operator op, Value a, Value b);

/** True or False for plain values; otherwise an expression that is 1 or 0. */
Value compare(Interpreter *in, Operator op, Value a, Value b);

int value_length(Interpreter *in, Value value);
Value value_subscript(Interpreter *in, Value object, Value key);
void value_set_item(Interpreter *in, Value object, Value key, Value item);

/** One of `count` places, from 0; a negative key counts from the end. */
int as_position(Interpreter *in, Value key, int count);

#endif
