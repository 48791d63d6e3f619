/* Giving each dof its numbers, in the order that space.h describes. Private to space/. */
#ifndef IRK_SPACE_NUMBERING_H
#define IRK_SPACE_NUMBERING_H

#include "space/space.h"

/** Fills dofs, copy_of, num_owned and num_local. Collective, for its errors alone. */
PetscErrorCode irk_space_number_locally(IrkSpace *space);

/** Fills global, first and num_global, and connects the ghosts to their owners. Collective. */
PetscErrorCode irk_space_number_globally(IrkSpace *space);

#endif
