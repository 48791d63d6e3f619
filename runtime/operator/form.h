/* Functionals and linear forms. Both are collective, and read a state whose ghosts are current. */
#ifndef IRK_OPERATOR_FORM_H
#define IRK_OPERATOR_FORM_H

#include "operator/level.h"

/** The value of a functional, on every rank. */
PetscErrorCode irk_form_evaluate(IrkLevel *level, const IrkForm *form, const IrkState *state,
                                 double *value);

/** Adds a linear form to out[local dof]. Only the entries of owned dofs are complete. */
PetscErrorCode irk_form_add(IrkLevel *level, const IrkForm *form, const IrkState *state,
                            double *out);

#endif
