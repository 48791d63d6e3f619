/* A checkpoint's way between its file, which rank 0 alone touches, and the ranks.
 * Functions that return an error code are collective. */
#ifndef IRK_IO_CHECKPOINT_H
#define IRK_IO_CHECKPOINT_H

#include "common/decode.h"
#include "io/gather.h"
#include "io/records.h"

/** All zeros is no checkpoint. */
typedef struct {
  const char *path; /* borrowed */
  IrkArchive head;  /* the records but for the arrays, on every rank */
  IrkBytes file;    /* whole on rank 0 */
} IrkCheckpoint;

/** Refuses, by cause, a file that is missing, damaged or no checkpoint. */
PetscErrorCode irk_checkpoint_load(MPI_Comm comm, const char *path, IrkCheckpoint *checkpoint);

void irk_checkpoint_destroy(IrkCheckpoint *checkpoint);

/** Fills owned[dof][columns], unless the checkpoint has no array of this name and size. */
PetscErrorCode irk_checkpoint_read_array(const IrkCheckpoint *checkpoint, const IrkGather *dofs,
                                         const char *name, int columns, double *owned, bool *found);

/** Writes owned[dof][columns] as a record. `writer` is NULL where nothing is to be written. */
PetscErrorCode irk_checkpoint_write_array(IrkArchiveWriter *writer, const IrkGather *dofs,
                                          const char *name, int columns, const double *owned);

#endif
