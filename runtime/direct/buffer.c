#include "direct/buffer.h"

#include <string.h>
#include <sys/mman.h>

enum { SLACK = 1 << 12, LEAST_CAPACITY = 1 << 16, LEAST_FOR_HUGE_PAGES = 1 << 23 };

PetscErrorCode irk_buffer_reserve(IrkBuffer *buffer, size_t bytes) {
  PetscFunctionBeginUser;
  if (buffer->data && bytes + SLACK <= buffer->capacity) PetscFunctionReturn(0);
  const size_t capacity = bytes + bytes / 2 + LEAST_CAPACITY;
  void *data = mmap(NULL, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  PetscCheck(data != MAP_FAILED, PETSC_COMM_SELF, PETSC_ERR_MEM,
             "no memory for %zu MB of LU factors; choose an iterative pc_type", bytes >> 20);
#ifdef MADV_HUGEPAGE
  /* Touching small pages for the first time takes nearly as long as the factorisation. */
  if (bytes >= LEAST_FOR_HUGE_PAGES) (void)madvise(data, capacity, MADV_HUGEPAGE);
#endif
  if (buffer->data) memcpy(data, buffer->data, buffer->capacity);
  irk_buffer_free(buffer);
  *buffer = (IrkBuffer){data, capacity};
  PetscFunctionReturn(0);
}

void irk_buffer_free(IrkBuffer *buffer) {
  if (buffer->data) munmap(buffer->data, buffer->capacity);
  *buffer = (IrkBuffer){0};
}
