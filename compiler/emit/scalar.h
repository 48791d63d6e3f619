/* The plain functions of the descriptor, which work on one set of doubles. */
#ifndef IRKC_EMIT_SCALAR_H
#define IRKC_EMIT_SCALAR_H

#include "emit/data.h"

/** IrkAction.compute, IrkProduct.amplitude, IrkSnap.move and IrkElement.cell_matrices. Each returns
 *  the name. */
const char *emit_compute(Emitter *e, const Expr *value, const char *slot_name);
const char *emit_amplitude(Emitter *e, const Expr *value);
const char *emit_move(Emitter *e, const Snap *snap);
const char *emit_cell_matrices(Emitter *e, const Element *element);

#endif
