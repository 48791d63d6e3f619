#include "base/table.h"

#include <stdint.h>
#include <string.h>

/* Open addressing from the FNV-1a hash. */
static int *find_bucket(const Table *table, const char *key) {
  uint32_t hash = 2166136261U;
  for (const char *c = key; *c; c++) hash = (hash ^ (unsigned char)*c) * 16777619U;
  for (hash ^= hash >> 16;; hash++) {
    int *bucket = &table->buckets[hash & (uint32_t)(table->num_buckets - 1)];
    if (!*bucket || strcmp(table->entries[*bucket - 1].key, key) == 0) return bucket;
  }
}

void *table_get(const Table *table, const char *key) {
  const int place = table->count ? *find_bucket(table, key) : 0;
  return place ? table->entries[place - 1].value : NULL;
}

void table_put(Table *table, const char *key, void *value) {
  if (2 * table->count >= table->num_buckets) {
    table->num_buckets = table->num_buckets ? 2 * table->num_buckets : 4;
    table->buckets = ARENA_NEW(table->arena, int, table->num_buckets);
    for (int n = 0; n < table->count; n++) *find_bucket(table, table->entries[n].key) = n + 1;
  }
  int *bucket = find_bucket(table, key);
  if (!*bucket) {
    ARENA_PUSH(table->arena, table->entries, table->count, (TableEntry){.key = key});
    *bucket = table->count;
  }
  table->entries[*bucket - 1].value = value;
}
