/* Model x tableau x formulation -> the equations of a step. See IrkStepperSpec. */
#ifndef IRKC_STAGES_STAGES_H
#define IRKC_STAGES_STAGES_H

#include "stages/system.h"

/** Dirichlet data as functions of time and state, one for each component of the part. */
typedef struct {
  const Condition *condition;
  const Expr **values, **rates; /* `rates` is NULL if no rule of this stepper reads them */
  bool varies;
} StageCondition;

typedef struct {
  IrkSplitting splitting; /* AI where the model asks for IA and A is singular: the same answers */
  const System *system, *update;
  Terms implicit_part, explicit_part, whole;
  const StageCondition *conditions; /* as many as the stepper has */
} Stages;

/** Returns NULL after reporting errors on the model's source. */
const Stages *stages_expand(const Model *model);

/** How many values a part of a space takes at a point. */
int part_num_components(const Space *space, IrkPart part);

#endif
