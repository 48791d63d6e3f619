/* The descriptor's mesh, spaces and functions. Each returns an initialiser or an array's name. */
#ifndef IRKC_EMIT_SPACES_H
#define IRKC_EMIT_SPACES_H

#include "emit/emitter.h"

const char *emit_markers(Emitter *e, const IrkMarkers *markers);
const char *emit_domain(Emitter *e, const IrkDomain *domain);
const char *emit_mesh(Emitter *e);
const char *emit_spaces(Emitter *e);
const char *emit_functions(Emitter *e);

#endif
