/* Sum factorisation: on a product of points, a product basis is contracted one axis at a time, and
 * entries share the work for the axes along which their derivatives agree. */
#ifndef IRKC_EMIT_FACTORISED_H
#define IRKC_EMIT_FACTORISED_H

#include "emit/frame.h"

/** The body of a function from `dofs` to `at`, or back if it integrates; it may then overwrite
 *  `at`. */
void write_factorised(Frame *f, Writer *w, const Operand *operand, bool integrating);

#endif
