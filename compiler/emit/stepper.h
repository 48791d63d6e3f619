/* The descriptor's stepper. */
#ifndef IRKC_EMIT_STEPPER_H
#define IRKC_EMIT_STEPPER_H

#include "emit/data.h"
#include "stages/stages.h"

/** An IrkStepperSpec's initialiser; `tuned` is emit_system's, for the stages. */
const char *emit_stepper(Emitter *e, const Stages *stages, bool tuned);

#endif
