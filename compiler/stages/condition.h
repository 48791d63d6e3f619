/* What the stages need of a DirichletBC. */
#ifndef IRKC_STAGES_CONDITION_H
#define IRKC_STAGES_CONDITION_H

#include "model/model.h"

/** Dirichlet data as functions of time and state, one for each component of the part. */
typedef struct {
  const Condition *condition;
  const Expr **values, **rates; /* `rates` is NULL if no rule of this stepper reads them */
  bool varies;
} StageCondition;

/** Reports errors on the model's source. */
StageCondition condition_expand(const Model *model, const Condition *condition);

#endif
