/* The compiler's memory: allocated piece by piece, freed all at once. */
#ifndef IRKC_BASE_ARENA_H
#define IRKC_BASE_ARENA_H

#include <stddef.h>

typedef struct Arena Arena;

Arena *arena_create(void);
void arena_destroy(Arena *arena);

/** Zeroed memory for `count` items. Never NULL: the process ends with a message if none is left. */
void *arena_alloc(Arena *arena, size_t count, size_t size);
size_t arena_bytes_used(const Arena *arena);

char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/** Makes room for item `count` of an array that only this function has allocated. The capacity is
 *  implied, the power of two at or above `count`, so the array may move. */
void *arena_grow(Arena *arena, void *items, size_t count, size_t size);

#define ARENA_NEW(arena, Type, count) ((Type *)arena_alloc(arena, (size_t)(count), sizeof(Type)))

/** Appends to the array `items` of length `count`; both are lvalues and start as NULL and 0. */
#define ARENA_PUSH(arena, items, count, ...)                                                       \
  do {                                                                                             \
    const __typeof__(*(items)) pushed_ = __VA_ARGS__;                                              \
    (items) = arena_grow(arena, (void *)(items), (size_t)(count), sizeof(__typeof__(*(items))));   \
    (items)[(count)++] = pushed_;                                                                  \
  } while (0)

#endif
