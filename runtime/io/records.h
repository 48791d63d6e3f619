/* What the records of a checkpoint mean. docs/file-formats.md lists them. Needs no PETSc. */
#ifndef IRK_IO_RECORDS_H
#define IRK_IO_RECORDS_H

#include "io/archive.h"
#include "io/history.h"

/** The groups of records that go by the names of Constants, or of parts of the stepper's state. */
#define IRK_GROUP_SETTING "setting/"
#define IRK_GROUP_STATE "state/"
#define IRK_GROUP_ARRAY "array/"

enum { IRK_DESCRIPTION_SIZE = 256 };

/** What a checkpoint's arrays are arrays of, in words that a message can quote. */
typedef struct {
  char mesh[IRK_DESCRIPTION_SIZE];   /* "64 triangle cells, fingerprint 0123456789abcdef" */
  char space[IRK_DESCRIPTION_SIZE];  /* "CG2^2 x CG1" */
  char method[IRK_DESCRIPTION_SIZE]; /* "RadauIIA(2), deriv, AI" */
} IrkIdentity;

void irk_identity_describe(const IrkModel *model, long long num_cells, uint64_t fingerprint,
                           IrkIdentity *identity);

/** Writes the records that every checkpoint starts with. */
void irk_records_write(IrkArchiveWriter *writer, const IrkIdentity *identity,
                       const IrkHistory *history);

/** As irk_archive_fault, and checks those records too. The functions below need that they pass. */
const char *irk_records_fault(IrkArchive archive);

/** The part of the archive that precedes its arrays, and holds all the other records. */
IrkArchive irk_records_head(IrkArchive archive);

void irk_records_read_identity(IrkArchive archive, IrkIdentity *identity);

/** Adds the saved rows to a history. Monitors are matched by name, and one that was not saved
 *  gets NaN. Returns false if memory has run out. */
bool irk_records_read_history(IrkArchive archive, IrkHistory *history);

#endif
