/* A batch's arrays of dofs, which are [stage][dof]: where each comes from, and how the stages
 * combine, with the tableau's entries as literals. */
#ifndef IRKC_EMIT_DOFS_H
#define IRKC_EMIT_DOFS_H

#include "emit/frame.h"

/** Writes what fills an input's dofs, and returns their array. */
const char *dofs_gather(Frame *f, const Operand *input);

/** The array for an operand's dofs in one role, which it declares if it is new. */
const char *dofs_array(Frame *f, const Operand *operand, const char *role, int num_stages);

/** Adds the outputs' integrals, in their arrays of the role "v", to the kernel's result. */
void dofs_scatter(Frame *f, const Operands *outputs);

#endif
