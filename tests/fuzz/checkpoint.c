/* The checkpoint reader either refuses a file, or can read every record of it. */
#include "target.h"

#include "io/records.h"

#include <stdlib.h>
#include <string.h>

/* Reads every byte that a record points to, for the sanitizer to check. */
static void touch_records(IrkArchive archive) {
  IrkChecksum checksum;
  irk_checksum_start(&checksum);
  for (IrkRecord record = {0}; irk_archive_next(archive, "", &record);) {
    irk_checksum_add(&checksum, record.name, strlen(record.name));
    if (record.text) irk_checksum_add(&checksum, record.text, strlen(record.text));
    irk_checksum_add(&checksum, record.numbers, record.count * sizeof(double));
  }
}

static void read_checkpoint(IrkArchive archive) {
  static const IrkMonitor monitors[] = {{"energy", 0}, {"unsaved", 1}};
  if (irk_records_fault(archive)) return;
  const IrkArchive head = irk_records_head(archive);
  IrkIdentity identity;
  IrkHistory history = {.num_monitors = 2, .monitors = monitors};
  irk_records_read_identity(head, &identity);
  assert(irk_records_read_history(head, &history));
  irk_history_destroy(&history);
  touch_records(archive);
}

/* Without a fresh checksum, nearly every mutation would stop at that test. */
static void reseal(char *bytes, size_t size) {
  IrkChecksum checksum;
  irk_checksum_start(&checksum);
  irk_checksum_add(&checksum, bytes, size - sizeof(uint64_t));
  const uint64_t value = checksum.value;
  memcpy(bytes + size - sizeof value, &value, sizeof value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  char *bytes = malloc(size ? size : 1);
  assert(bytes);
  memcpy(bytes, data, size);
  read_checkpoint((IrkArchive){bytes, size});
  if (size >= sizeof(uint64_t)) reseal(bytes, size);
  read_checkpoint((IrkArchive){bytes, size});
  free(bytes);
  return 0;
}
