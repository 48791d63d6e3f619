/* The work of a preintegrated pass: see kernel/preintegrate.h. */
#ifndef IRKC_EMIT_PAIRS_H
#define IRKC_EMIT_PAIRS_H

#include "emit/frame.h"

/** Computes one output's integrals, `result`, for one stage. `dofs` has a C expression for each
 *  input's first dof in that stage. */
void pairs_write(Frame *f, const Pass *pass, int output, const char *const *dofs,
                 const char *result);

#endif
