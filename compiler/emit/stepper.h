/* The descriptor's stepper. */
#ifndef IRKC_EMIT_STEPPER_H
#define IRKC_EMIT_STEPPER_H

#include "emit/emitter.h"
#include "stages/stages.h"

/** An IrkStepperSpec's initialiser. */
const char *emit_stepper(Emitter *e, const Stages *stages, bool allow_pencil);

#endif
