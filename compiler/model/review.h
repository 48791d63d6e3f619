/* The checks that must wait until the whole model has run, and t and the unknown are known. */
#ifndef IRKC_MODEL_REVIEW_H
#define IRKC_MODEL_REVIEW_H

#include "model/interpreter.h"

/** Looks at every expression that the Model holds, and fails at the first fault. */
void review_model(Interpreter *in);

#endif
