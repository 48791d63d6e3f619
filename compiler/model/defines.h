/* -D name=EXPR: a change to the syntax tree, before the model runs. */
#ifndef IRKC_MODEL_DEFINES_H
#define IRKC_MODEL_DEFINES_H

#include "syntax/tree.h"

/** Replaces the right-hand side of the first top-level assignment to the name, or says why not. */
void define_apply(Source *source, Node *model, const char *definition);

#endif
