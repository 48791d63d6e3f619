/* The part of a kernel that computes its results for a batch, and hands them over. */
#ifndef IRKC_EMIT_PASSES_H
#define IRKC_EMIT_PASSES_H

#include "emit/frame.h"

/** Follows the geometry and the inputs that all stages share. */
void passes_write(Frame *f);

#endif
