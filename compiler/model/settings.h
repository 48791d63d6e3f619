/* TimeStepper's keywords that choose how it steps and solves. */
#ifndef IRKC_MODEL_SETTINGS_H
#define IRKC_MODEL_SETTINGS_H

#include "model/builtin.h"

/** Fills in stage_type, splitting, condition_type, the options and the adaptivity, for the tableau
 *  that `spec` has. */
void settings_read(Interpreter *in, const Call *call, IrkStepperSpec *spec);

#endif
