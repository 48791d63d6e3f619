/* Model x tableau x formulation -> the equations of a step. See IrkStepperSpec. */
#ifndef IRKC_STAGES_STAGES_H
#define IRKC_STAGES_STAGES_H

#include "stages/condition.h"
#include "stages/system.h"

typedef struct {
  IrkSplitting splitting; /* AI where the model asks for IA and A is singular: the same answers */
  const System *system, *update;
  Terms implicit_part, explicit_part, whole;
  const StageCondition *conditions; /* as many as the stepper has */
} Stages;

/** Returns NULL after reporting errors on the model's source. */
const Stages *stages_expand(const Model *model);

#endif
