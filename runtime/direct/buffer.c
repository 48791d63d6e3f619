#include "direct/buffer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { SLACK = 1 << 12, LEAST_CAPACITY = 1 << 14, LARGE = 1 << 21 };

/* Touching small pages for the first time takes nearly as long as a factorisation. So small buffers
 * come from the heap, which uses its pages again, and large ones ask for huge pages. */
static void *allocate(size_t capacity) {
  if (capacity < LARGE) return calloc(capacity, 1);
  void *data = mmap(NULL, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) return NULL;
#ifdef MADV_HUGEPAGE
  (void)madvise(data, capacity, MADV_HUGEPAGE);
#endif
  return data;
}

PetscErrorCode irk_buffer_reserve(IrkBuffer *buffer, size_t bytes) {
  PetscFunctionBeginUser;
  if (bytes + SLACK <= buffer->capacity) PetscFunctionReturn(0);
  const size_t capacity = bytes + bytes / 2 + LEAST_CAPACITY;
  void *data = allocate(capacity);
  PetscCheck(data, PETSC_COMM_SELF, PETSC_ERR_MEM,
             "no memory for %zu MB of LU factors; choose an iterative pc_type", bytes >> 20);
  if (buffer->data) memcpy(data, buffer->data, buffer->capacity);
  irk_buffer_free(buffer);
  *buffer = (IrkBuffer){data, capacity};
  PetscFunctionReturn(0);
}

void irk_buffer_free(IrkBuffer *buffer) {
  if (buffer->capacity < LARGE)
    free(buffer->data);
  else
    munmap(buffer->data, buffer->capacity);
  *buffer = (IrkBuffer){0};
}
