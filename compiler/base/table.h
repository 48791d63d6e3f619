/* A hash table from strings to anything, which keeps its entries in the order of their first
 * insertion. Start one as (Table){.arena = arena}. */
#ifndef IRKC_BASE_TABLE_H
#define IRKC_BASE_TABLE_H

#include "base/arena.h"

typedef struct {
  const char *key; /* borrowed */
  void *value;
} TableEntry;

typedef struct {
  Arena *arena;
  int count;
  TableEntry *entries;
  int num_buckets;
  int *buckets; /* one more than an entry's index; 0 if free */
} Table;

/** NULL if `key` was never put. */
void *table_get(const Table *table, const char *key);
void table_put(Table *table, const char *key, void *value);

#endif
