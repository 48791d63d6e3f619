/* An array of bytes that grows, for storage whose size the pivots decide. */
#ifndef IRK_DIRECT_BUFFER_H
#define IRK_DIRECT_BUFFER_H

#include "base/compat.h"

/** Starts as all zeros. */
typedef struct {
  void *data;
  size_t capacity;
} IrkBuffer;

/** Keeps the contents; new room is zero. A few kilobytes past the end can be used too, so that
 *  loops may finish on a whole vector. */
PetscErrorCode irk_buffer_reserve(IrkBuffer *buffer, size_t bytes);

void irk_buffer_free(IrkBuffer *buffer);

#endif
