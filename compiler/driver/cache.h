/* Where `irkc run` keeps its programs: a folder private to the user, with one folder a program. */
#ifndef IRKC_DRIVER_CACHE_H
#define IRKC_DRIVER_CACHE_H

#include "base/arena.h"

typedef struct {
  const char *folder;
  int lock;
} CacheEntry;

/** Finds or makes the folder for a description of all that a program depends on, and waits for any
 *  other irkc that has it open. Its `folder` is NULL after an error, which has been reported. */
CacheEntry cache_open(Arena *arena, const char *description);

void cache_close(CacheEntry entry);

/** Removes the entries, beside this one, that nobody has opened for a month. */
void cache_prune(Arena *arena, CacheEntry entry);

#endif
