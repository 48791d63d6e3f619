/* --emit=kernels: a model's element kernels alone, for a host that has its own mesh and solver. */
#ifndef IRKC_EMBED_EMBED_H
#define IRKC_EMBED_EMBED_H

#include "emit/emit.h"

/** Writes a source that needs only libm, and a header that tells the host how to use it. Returns
 *  false after reporting errors on the model's source. */
bool embed_model(const Model *model, const EmitOptions *options, Emitted *emitted);

#endif
