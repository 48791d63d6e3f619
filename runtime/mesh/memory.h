/* Refusing what cannot fit before it is allocated: Linux would grant it, and kill the run later. */
#ifndef IRK_MESH_MEMORY_H
#define IRK_MESH_MEMORY_H

#include "base/compat.h"

/** Fails, on all ranks, if some rank needs more bytes for `what` than its machine has. */
PetscErrorCode irk_check_memory(MPI_Comm comm, double bytes, const char *where, const char *what);

#endif
