#include "io/archive.h"

#include <string.h>

typedef struct {
  char magic[8];
  uint64_t version;
} FileHeader;

/* The name follows, and then the contents. Sizes are in bytes, and multiples of eight. */
typedef struct {
  uint32_t kind, name_size;
  uint64_t size;
} RecordHeader;

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "archives are little-endian");

enum { KIND_END, KIND_TEXT, KIND_NUMBERS };

static const FileHeader file_header = {{'I', 'R', 'K', 'C', 'H', 'E', 'C', 'K'},
                                       IRK_ARCHIVE_VERSION};

/* table[k][b] is the remainder of the byte b followed by k zero bytes. */
void irk_checksum_start(IrkChecksum *checksum) {
  checksum->value = 0;
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t remainder = byte;
    for (int k = 0; k < 8; k++) {
      for (int bit = 0; bit < 8; bit++)
        remainder = (remainder >> 1) ^ (remainder & 1 ? 0xEDB88320U : 0);
      checksum->table[k][byte] = remainder;
    }
  }
}

void irk_checksum_add(IrkChecksum *checksum, const void *bytes, size_t length) {
  const unsigned char *next = bytes;
  uint32_t remainder = ~checksum->value;
  for (; length >= 8; length -= 8, next += 8) {
    uint32_t sum = 0;
    for (int k = 0; k < 4; k++)
      sum ^= checksum->table[7 - k][next[k] ^ ((remainder >> 8 * k) & 0xFF)] ^
             checksum->table[3 - k][next[4 + k]];
    remainder = sum;
  }
  for (; length > 0; length--, next++)
    remainder = (remainder >> 8) ^ checksum->table[0][(remainder ^ *next) & 0xFF];
  checksum->value = ~remainder;
}

/* ---- Writing ---- */

static void put(IrkArchiveWriter *writer, const void *bytes, size_t length) {
  if (length == 0) return;
  irk_checksum_add(&writer->checksum, bytes, length);
  fwrite(bytes, 1, length, writer->stream);
}

/* Text ends with one to eight zeros. */
static size_t padded(size_t length) { return (length / 8 + 1) * 8; }

static void put_padding(IrkArchiveWriter *writer, size_t length) {
  static const char zeros[8] = {0};
  put(writer, zeros, padded(length) - length);
}

static void put_header(IrkArchiveWriter *writer, uint32_t kind, const char *group, const char *name,
                       size_t size) {
  const size_t length = strlen(group) + strlen(name);
  const RecordHeader header = {kind, (uint32_t)padded(length), size};
  put(writer, &header, sizeof header);
  put(writer, group, strlen(group));
  put(writer, name, strlen(name));
  put_padding(writer, length);
}

void irk_archive_start(IrkArchiveWriter *writer, FILE *stream) {
  writer->stream = stream;
  irk_checksum_start(&writer->checksum);
  put(writer, &file_header, sizeof file_header);
}

void irk_archive_put_text(IrkArchiveWriter *writer, const char *group, const char *name,
                          const char *text) {
  put_header(writer, KIND_TEXT, group, name, padded(strlen(text)));
  put(writer, text, strlen(text));
  put_padding(writer, strlen(text));
}

void irk_archive_begin_numbers(IrkArchiveWriter *writer, const char *group, const char *name,
                               size_t count) {
  put_header(writer, KIND_NUMBERS, group, name, count * sizeof(double));
}

void irk_archive_append(IrkArchiveWriter *writer, size_t count, const double *numbers) {
  put(writer, numbers, count * sizeof *numbers);
}

void irk_archive_put_numbers(IrkArchiveWriter *writer, const char *group, const char *name,
                             size_t count, const double *numbers) {
  irk_archive_begin_numbers(writer, group, name, count);
  irk_archive_append(writer, count, numbers);
}

void irk_archive_finish(IrkArchiveWriter *writer) {
  put_header(writer, KIND_END, "", "end", sizeof(uint64_t));
  const uint64_t checksum = writer->checksum.value;
  put(writer, &checksum, sizeof checksum);
}

/* ---- Reading ---- */

static bool is_padded_text(const char *bytes, size_t size) { return size > 0 && !bytes[size - 1]; }

/* Returns false unless a well-formed record lies wholly in the archive at this offset. */
static bool read_record(IrkArchive archive, size_t offset, IrkRecord *record) {
  RecordHeader header;
  if (offset > archive.length || archive.length - offset < sizeof header) return false;
  memcpy(&header, archive.bytes + offset, sizeof header);
  const size_t room = archive.length - offset - sizeof header;
  if (header.name_size > room || header.size > room - header.name_size) return false;
  if (header.name_size % 8 != 0 || header.size % 8 != 0) return false;

  const char *name = archive.bytes + offset + sizeof header, *contents = name + header.name_size;
  if (!is_padded_text(name, header.name_size)) return false;
  if (header.kind == KIND_TEXT && !is_padded_text(contents, header.size)) return false;
  *record = (IrkRecord){.name = name, .next = (size_t)(contents - archive.bytes) + header.size};
  if (header.kind == KIND_TEXT) record->text = contents;
  if (header.kind == KIND_NUMBERS) {
    record->numbers = (const double *)(const void *)contents;
    record->count = header.size / sizeof(double);
  }
  return true;
}

static bool has_end_record(IrkArchive archive) {
  const size_t size = sizeof(RecordHeader) + padded(strlen("end")) + sizeof(uint64_t);
  IrkRecord record;
  return archive.length % 8 == 0 && archive.length >= sizeof(FileHeader) + size &&
         read_record(archive, archive.length - size, &record) && strcmp(record.name, "end") == 0;
}

static bool checksum_matches(IrkArchive archive) {
  IrkChecksum checksum;
  uint64_t stored = 0;
  irk_checksum_start(&checksum);
  irk_checksum_add(&checksum, archive.bytes, archive.length - sizeof stored);
  memcpy(&stored, archive.bytes + archive.length - sizeof stored, sizeof stored);
  return stored == checksum.value;
}

const char *irk_archive_start_fault(IrkArchive start) {
  const size_t size = sizeof file_header.magic, known = start.length < size ? start.length : size;
  if (start.length == 0) return "it is empty, and so not a checkpoint";
  return memcmp(start.bytes, file_header.magic, known) == 0 ? NULL : "it is not a checkpoint";
}

const char *irk_archive_fault(IrkArchive archive) {
  FileHeader header;
  const char *fault = irk_archive_start_fault(archive);
  if (fault) return fault;
  if (!has_end_record(archive)) return "the checkpoint is damaged: it is truncated";
  if (!checksum_matches(archive)) return "the checkpoint is damaged: its checksum does not match";
  memcpy(&header, archive.bytes, sizeof header);
  if (header.version == 0 || header.version > IRK_ARCHIVE_VERSION)
    return "the checkpoint's format is of a later version; use the irkc that wrote it";
  for (IrkRecord record = {.next = sizeof header}; record.next < archive.length;)
    if (!read_record(archive, record.next, &record))
      return "the checkpoint is damaged: a record is malformed";
  return NULL;
}

bool irk_archive_next(IrkArchive archive, const char *group, IrkRecord *record) {
  if (record->next == 0) record->next = sizeof(FileHeader);
  while (read_record(archive, record->next, record)) {
    if (strncmp(record->name, group, strlen(group)) != 0) continue;
    record->name += strlen(group);
    return true;
  }
  return false;
}

IrkRecord irk_archive_find(IrkArchive archive, const char *group, const char *name) {
  for (IrkRecord record = {0}; irk_archive_next(archive, group, &record);)
    if (strcmp(record.name, name) == 0) return record;
  return (IrkRecord){0};
}
