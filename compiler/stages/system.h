/* The equations that the runtime solves, and what it may assume of them. See IrkSystem. */
#ifndef IRKC_STAGES_SYSTEM_H
#define IRKC_STAGES_SYSTEM_H

#include "stages/terms.h"

typedef struct {
  IrkSystem data; /* all but the integrals and has_pencil */
  Terms terms;
} System;

/** Gives a shape its terms, and finds their linearity, symmetry, variation and traits. */
const System *system_create(const Model *model, IrkSystem shape, const Terms *terms);

/** The system of an IRK_PROJECT action. */
const System *system_of_projection(const Model *model, const Action *action);

#endif
