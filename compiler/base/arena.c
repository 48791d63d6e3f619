#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 1 << 18, USUAL_LENGTH = 256 };

typedef struct Chunk {
  struct Chunk *next;
  max_align_t bytes[];
} Chunk;

struct Arena {
  Chunk *chunks;
  char *free; /* the unused end of the latest shared chunk */
  size_t free_bytes, used_bytes;
};

static _Noreturn void out_of_memory(void) {
  fputs("irkc: error: out of memory\n", stderr);
  exit(1);
}

static void *add_chunk(Arena *arena, size_t bytes) {
  Chunk *chunk = calloc(1, sizeof(Chunk) + bytes);
  if (!chunk) out_of_memory();
  chunk->next = arena->chunks;
  arena->chunks = chunk;
  return chunk->bytes;
}

Arena *arena_create(void) {
  Arena *arena = calloc(1, sizeof(Arena));
  if (!arena) out_of_memory();
  return arena;
}

void arena_destroy(Arena *arena) {
  if (!arena) return;
  while (arena->chunks) {
    Chunk *next = arena->chunks->next;
    free(arena->chunks);
    arena->chunks = next;
  }
  free(arena);
}

void *arena_alloc(Arena *arena, size_t count, size_t size) {
  if (size && count > SIZE_MAX / 2 / size) out_of_memory();
  const size_t unit = _Alignof(max_align_t);
  const size_t bytes = count * size == 0 ? unit : (count * size + unit - 1) / unit * unit;
  arena->used_bytes += bytes;
  if (bytes > CHUNK_BYTES / 4) return add_chunk(arena, bytes);
  if (bytes > arena->free_bytes) {
    arena->free = add_chunk(arena, CHUNK_BYTES);
    arena->free_bytes = CHUNK_BYTES;
  }
  void *piece = arena->free;
  arena->free += bytes;
  arena->free_bytes -= bytes;
  return piece;
}

size_t arena_bytes_used(const Arena *arena) { return arena->used_bytes; }

char *arena_printf(Arena *arena, const char *format, ...) {
  char usual[USUAL_LENGTH]; /* so that most strings are formatted only once */
  va_list args;
  va_start(args, format);
  const size_t size = (size_t)vsnprintf(usual, sizeof usual, format, args) + 1;
  va_end(args);
  char *text = arena_alloc(arena, size, 1);
  if (size <= sizeof usual) return memcpy(text, usual, size);
  va_start(args, format);
  vsnprintf(text, size, format, args);
  va_end(args);
  return text;
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t size) {
  if (count & (count - 1)) return items;
  void *larger = arena_alloc(arena, count ? 2 * count : 1, size);
  if (count) memcpy(larger, items, count * size);
  return larger;
}
