/* Rank 0 alone touches files. This is how the other ranks learn of its failures. */
#ifndef IRK_IO_COLLECTIVE_H
#define IRK_IO_COLLECTIVE_H

#include "base/compat.h"

#include <stdbool.h>

bool irk_is_root(MPI_Comm comm);

/** Fails on all ranks if rank 0's `error`, an errno value from writing `path`, is not 0. */
PetscErrorCode irk_check_written(MPI_Comm comm, const char *path, int error);

enum { IRK_COMPLAINT_SIZE = 1536 };

/** Fails on all ranks, with this code and text, if rank 0's `complaint` is not empty. */
PetscErrorCode irk_check_complaint(MPI_Comm comm, PetscErrorCode code,
                                   char complaint[IRK_COMPLAINT_SIZE]);

#endif
