/* Writing a file so that no reader, and no crash, ever leaves half of it. Needs no PETSc.
 * Functions that can fail return 0 or an errno value. */
#ifndef IRK_IO_FILE_H
#define IRK_IO_FILE_H

#include "io/path.h"

#include <stdbool.h>
#include <stdio.h>

/** A draft of a file's next contents, kept under a hidden name beside it until they are whole.
 *  A device or a pipe is written in place, and a symbolic link is followed. */
typedef struct {
  FILE *stream;
  char target[IRK_PATH_SIZE];
  char hidden[IRK_PATH_SIZE]; /* empty if written in place */
} IrkFile;

int irk_file_open(IrkFile *draft, const char *path);

/** Closes the draft and renames it. If any write to it failed, the old file stays.
 *  `durable` waits until both the contents and the new name are on the disk. */
int irk_file_commit(IrkFile *draft, bool durable);

void irk_file_discard(IrkFile *draft);

/** Flushes a stream, and reports the failure of any write to it so far. */
int irk_flush(FILE *stream);

/** Whether a draft of this path could be committed. Changes no file. */
int irk_file_probe(const char *path);

#endif
