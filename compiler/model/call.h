/* Calls: matching arguments to parameters, for built-in functions and the model's own alike. */
#ifndef IRKC_MODEL_CALL_H
#define IRKC_MODEL_CALL_H

#include "model/interpreter.h"

/** Evaluates a NODE_CALL. */
Value evaluate_call(Interpreter *in, const Node *node);

/** Evaluates a NODE_FUNCTION, and with it its defaults. */
Value evaluate_function(Interpreter *in, const Node *node);

/** Calls a function with arguments by position. */
Value call_with(Interpreter *in, Value callee, List arguments);

#endif
