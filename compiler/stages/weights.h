/* The tableau's part of an IrkSystem, its shape: the matrices B, C, L, N, P and Q. */
#ifndef IRKC_STAGES_WEIGHTS_H
#define IRKC_STAGES_WEIGHTS_H

#include "base/arena.h"

#include <irk/descriptor.h>

/** One stage with the tableau 1, whose unknown is a value or a derivative. */
IrkSystem system_shape_single(int space, bool solves_for_values);

/** All stages of a tableau. IA needs an invertible A. */
IrkSystem system_shape_coupled(Arena *arena, int space, const IrkTableau *tableau,
                               IrkSplitting splitting, bool solves_for_values);

#endif
