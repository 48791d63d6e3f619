/* Rewrites a kernel's values so that they cost less: small powers become products, a division by
 * something hoistable becomes a product, and products are grouped so that their outer factors meet
 * outside the inner loops. Results change by rounding only. */
#ifndef IRKC_KERNEL_TIDY_H
#define IRKC_KERNEL_TIDY_H

#include "kernel/place.h"

/** Replaces each of the roots. */
void tidy(Graph *graph, Places *places, ExprList roots);

#endif
