/* Warnings about values that look as if they followed t or the unknown, but were evaluated once.
 * A script computes them anew in its time loop, which a model does not have. */
#ifndef IRKC_MODEL_FROZEN_H
#define IRKC_MODEL_FROZEN_H

#include "model/interpreter.h"

/** Warns of a Function or Constant of t that the equations or the conditions read, and of a monitor
 *  or an output's field that comes from t or the unknown and yet never changes. */
void frozen_warn(Interpreter *in);

#endif
