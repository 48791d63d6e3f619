/* Takes a sum apart, looking through the factors that multiply it. */
#ifndef IRKC_STAGES_SPLIT_H
#define IRKC_STAGES_SPLIT_H

#include "symbolic/expr.h"

typedef struct {
  const Expr *taken, *rest;
} Split;

/** e = taken + rest, where `taken` is the part that is free of the unknown. */
Split split_source(Graph *graph, const Expr *e);

/** e = Dt(taken) + rest for a bound e. `taken` collects each Dt of the unknown whose coefficient
 *  changes neither with t nor with the unknown. */
Split split_conserved(Graph *graph, const Expr *e);

#endif
