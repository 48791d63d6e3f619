#include "io/checkpoint.h"

#include "io/collective.h"
#include "io/path.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static IrkArchive whole(const IrkCheckpoint *checkpoint) {
  return (IrkArchive){checkpoint->file.bytes, checkpoint->file.length};
}

/* A glance that spares reading a huge file of another kind, or an endless device. */
static const char *fault_at_start(const char *path) {
  if (irk_path_is_special(path)) return "it is not a regular file";
  FILE *stream = fopen(path, "rb");
  if (!stream) return strerror(errno);
  char start[16];
  const size_t length = fread(start, 1, sizeof start, stream);
  const char *fault =
      ferror(stream) ? strerror(errno) : irk_archive_start_fault((IrkArchive){start, length});
  fclose(stream);
  return fault;
}

/* NULL if the file is a sound checkpoint. */
static const char *read_file(IrkCheckpoint *checkpoint) {
  const char *fault = fault_at_start(checkpoint->path);
  if (fault) return fault;
  const int error = irk_read_file(checkpoint->path, SIZE_MAX / 4, &checkpoint->file);
  if (error) return strerror(error);
  fault = irk_records_fault(whole(checkpoint));
  if (fault) return fault;
  checkpoint->head = irk_records_head(whole(checkpoint));
  return checkpoint->head.length > INT_MAX ? "its table of monitors is over 2 GB" : NULL;
}

PetscErrorCode irk_checkpoint_load(MPI_Comm comm, const char *path, IrkCheckpoint *checkpoint) {
  char complaint[IRK_COMPLAINT_SIZE] = "";
  PetscFunctionBeginUser;
  *checkpoint = (IrkCheckpoint){.path = path};
  const char *fault = irk_is_root(comm) ? read_file(checkpoint) : NULL;
  if (fault) snprintf(complaint, sizeof complaint, "cannot restart from '%s': %s", path, fault);
  PetscCall(irk_check_complaint(comm, PETSC_ERR_FILE_READ, complaint));

  int length = (int)checkpoint->head.length;
  PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, 0, comm));
  if (!irk_is_root(comm)) checkpoint->file = (IrkBytes){malloc(length), length};
  PetscCheck(checkpoint->file.bytes, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
  PetscCallMPI(MPI_Bcast(checkpoint->file.bytes, length, MPI_BYTE, 0, comm));
  checkpoint->head = (IrkArchive){checkpoint->file.bytes, length};
  PetscFunctionReturn(0);
}

void irk_checkpoint_destroy(IrkCheckpoint *checkpoint) {
  free(checkpoint->file.bytes);
  *checkpoint = (IrkCheckpoint){0};
}

PetscErrorCode irk_checkpoint_read_array(const IrkCheckpoint *checkpoint, const IrkGather *dofs,
                                         const char *name, int columns, double *owned,
                                         bool *found) {
  const IrkRecord record = irk_archive_find(whole(checkpoint), IRK_GROUP_ARRAY, name);
  int fits = record.numbers && record.count == (size_t)dofs->count * columns;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Bcast(&fits, 1, MPI_INT, 0, PetscObjectComm((PetscObject)dofs->sf)));
  *found = fits;
  if (fits) PetscCall(irk_scatter(dofs, columns * sizeof *owned, record.numbers, owned));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_checkpoint_write_array(IrkArchiveWriter *writer, const IrkGather *dofs,
                                          const char *name, int columns, const double *owned) {
  const size_t count = (size_t)dofs->count * columns;
  double *all = NULL;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(count, &all));
  PetscCall(irk_gather(dofs, columns * sizeof *owned, owned, all));
  if (writer) irk_archive_put_numbers(writer, IRK_GROUP_ARRAY, name, count, all);
  PetscCall(PetscFree(all));
  PetscFunctionReturn(0);
}
