/* An array of bytes that grows, for storage whose size the pivots decide. */
#ifndef IRK_DIRECT_BUFFER_H
#define IRK_DIRECT_BUFFER_H

#include <petscsys.h>
#include <stdlib.h>

/** Starts as all zeros; release `data` with free. */
typedef struct {
  void *data;
  size_t capacity;
} IrkBuffer;

/** Keeps the contents. The C library moves a large block by remapping it, and room that is never
 *  written takes no memory. */
static inline PetscErrorCode irk_buffer_reserve(IrkBuffer *buffer, size_t bytes) {
  PetscFunctionBeginUser;
  if (bytes <= buffer->capacity && buffer->data) PetscFunctionReturn(0);
  const size_t capacity = bytes + bytes / 2 + 1;
  void *data = realloc(buffer->data, capacity);
  PetscCheck(data, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for %zu bytes of LU factors", bytes);
  *buffer = (IrkBuffer){data, capacity};
  PetscFunctionReturn(0);
}

#endif
