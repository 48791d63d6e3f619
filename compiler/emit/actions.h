/* What a model does outside the stepper: its actions, monitors and outputs. */
#ifndef IRKC_EMIT_ACTIONS_H
#define IRKC_EMIT_ACTIONS_H

#include "emit/data.h"

/** An IrkActions' initialiser. */
const char *emit_actions(Emitter *e, const Actions *actions, const char *stem);

/** Each returns an array's name. */
const char *emit_constants(Emitter *e);
const char *emit_monitors(Emitter *e);
const char *emit_outputs(Emitter *e);

#endif
