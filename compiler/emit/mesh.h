/* The descriptor's mesh, and the parts of it that integrals and conditions name. */
#ifndef IRKC_EMIT_MESH_H
#define IRKC_EMIT_MESH_H

#include "emit/data.h"

const char *c_cell_type(IrkCellType cell);

/** Each returns an initialiser. */
const char *emit_markers(Emitter *e, const IrkMarkers *markers);
const char *emit_domain(Emitter *e, const IrkDomain *domain);
const char *emit_mesh(Emitter *e);

#endif
