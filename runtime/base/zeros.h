/* Arrays that may never be used. */
#ifndef IRK_BASE_ZEROS_H
#define IRK_BASE_ZEROS_H

#include "base/compat.h"

/** Zeros that take up no memory until they are written, unlike PetscCalloc's. Release with free. */
PetscErrorCode irk_zeros_create(size_t count, double **zeros);

#endif
