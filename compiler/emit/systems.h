/* The descriptor's forms and systems, with their kernels. */
#ifndef IRKC_EMIT_SYSTEMS_H
#define IRKC_EMIT_SYSTEMS_H

#include "emit/data.h"
#include "stages/system.h"

/** An IrkForm's initialiser. */
const char *emit_form(Emitter *e, const Terms *terms, const char *stem);

/** The address of an IrkSystem, or "NULL". If it is `tuned`, for the runtime to solve many times,
 *  it gets pencils and products where they pay. Kernels' names start with the stem. */
const char *emit_system(Emitter *e, const System *system, const char *stem, bool tuned);

/** An interpolant for a part of a Function; "NULL" if `values` is, or all of them are zero. */
const char *emit_interpolant(Emitter *e, int function, IrkPart part, const Expr *const *values,
                             Span span);

#endif
