/* The container of a checkpoint: named records of text or numbers, under a checksum.
 * docs/file-formats.md gives the bytes. Needs no PETSc. */
#ifndef IRK_IO_ARCHIVE_H
#define IRK_IO_ARCHIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/** The version that is written. Every earlier one must still be read. */
enum { IRK_ARCHIVE_VERSION = 1 };

/** The CRC-32 of zlib and PNG. */
typedef struct {
  uint32_t value;
  uint32_t table[8][256];
} IrkChecksum;

void irk_checksum_start(IrkChecksum *checksum);
void irk_checksum_add(IrkChecksum *checksum, const void *bytes, size_t length);

/* ---- Writing. Failures stay in the stream, for its owner to find. ---- */

typedef struct {
  FILE *stream;
  IrkChecksum checksum;
} IrkArchiveWriter;

void irk_archive_start(IrkArchiveWriter *writer, FILE *stream);

/** A record's name is `group` followed by `name`. */
void irk_archive_put_text(IrkArchiveWriter *writer, const char *group, const char *name,
                          const char *text);
void irk_archive_put_numbers(IrkArchiveWriter *writer, const char *group, const char *name,
                             size_t count, const double *numbers);

/** The same in pieces: the counts of the appends that follow add up to the record's. */
void irk_archive_begin_numbers(IrkArchiveWriter *writer, const char *group, const char *name,
                               size_t count);
void irk_archive_append(IrkArchiveWriter *writer, size_t count, const double *numbers);

void irk_archive_finish(IrkArchiveWriter *writer);

/* ---- Reading. Records point into the archive's bytes. ---- */

typedef struct {
  const char *bytes; /* borrowed; aligned for doubles */
  size_t length;
} IrkArchive;

typedef struct {
  const char *name;
  const char *text;      /* NULL unless it holds text */
  const double *numbers; /* NULL unless it holds numbers */
  size_t count;          /* of numbers */
  size_t next;           /* the offset of the record after it */
} IrkRecord;

/** NULL if the bytes are a whole archive; if not, a static clause, such as "it is cut short". */
const char *irk_archive_fault(IrkArchive archive);

/** The same, as far as the first few bytes tell. */
const char *irk_archive_start_fault(IrkArchive start);

/** Moves `record`, zeroed at first, to the next whose name starts with `group`, and drops the group
 *  from its name. Returns false after the last. */
bool irk_archive_next(IrkArchive archive, const char *group, IrkRecord *record);

/** The first record of that name; all zeros if there is none. */
IrkRecord irk_archive_find(IrkArchive archive, const char *group, const char *name);

#endif
