/* Moves dofs between global vectors and a batch's arrays, which are [stage][dof], and combines the
 * stages with the tableau's entries as literals. */
#ifndef IRKC_EMIT_DOFS_H
#define IRKC_EMIT_DOFS_H

#include "emit/frame.h"

/** Loads the nodes and sizes that the pointwise part reads. */
void dofs_gather_cell_inputs(Frame *f);

/** Writes what fills an input's dofs, and returns their array. */
const char *dofs_gather(Frame *f, const Operand *input);

/** The array for an operand's dofs in one role, which it declares if it is new. */
const char *dofs_array(Frame *f, const Operand *operand, const char *role, int num_stages);

/** Adds the outputs' integrals, in their arrays of the role "v", to the kernel's result. */
void dofs_scatter(Frame *f, const Operands *outputs);

#endif
