/* The walk over the syntax tree: expressions in evaluate.c, statements in execute.c. */
#ifndef IRKC_MODEL_EVALUATE_H
#define IRKC_MODEL_EVALUATE_H

#include "model/interpreter.h"

/** The result carries the node's span. */
Value evaluate(Interpreter *in, const Node *node);

/** Adds a node's value to a list; for a star, all its items. */
void evaluate_item(Interpreter *in, const Node *node, List *list);

/** Binds a name, sets an item, or unpacks into a tuple of targets. */
void assign(Interpreter *in, const Node *target, Value value);

/** Runs a function's statements, and gives what they return. */
Value execute_body(Interpreter *in, const Node *body);

/** Runs a model's statements, going on after errors. */
void execute_model(Interpreter *in, const Node *block);

#endif
