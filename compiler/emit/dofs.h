/* Moves dofs between global vectors and a batch's arrays, which are [stage][dof], and combines the
 * stages with the tableau's entries as literals. */
#ifndef IRKC_EMIT_DOFS_H
#define IRKC_EMIT_DOFS_H

#include "emit/frame.h"

/** Loads the nodes and sizes that the pointwise part reads. */
void dofs_gather_cell_inputs(Frame *f);

/** Writes what fills an input's dofs, and returns their array. */
const char *dofs_gather(Frame *f, const Operand *input);

/** Adds an output's integrals, `array`, to the kernel's result. */
void dofs_scatter(Frame *f, const Operand *output, const char *array);

#endif
