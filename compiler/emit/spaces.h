/* The descriptor's spaces and functions. Each returns an array's name. */
#ifndef IRKC_EMIT_SPACES_H
#define IRKC_EMIT_SPACES_H

#include "emit/data.h"

const char *emit_spaces(Emitter *e);
const char *emit_functions(Emitter *e);

#endif
