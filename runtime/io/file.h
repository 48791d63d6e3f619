/* Writing a file so that no reader, and no crash, ever leaves half of it. Needs no PETSc.
 * Functions that can fail return 0 or an errno value. */
#ifndef IRK_IO_FILE_H
#define IRK_IO_FILE_H

#include <stdbool.h>
#include <stdio.h>

enum { IRK_PATH_SIZE = 4096 };

/** The next contents of a file, kept under a hidden name beside it until they are whole.
 *  A device or a pipe is written in place, and a symbolic link is followed. */
typedef struct {
  FILE *stream;
  char target[IRK_PATH_SIZE];
  char hidden[IRK_PATH_SIZE]; /* empty if written in place */
} IrkDraft;

int irk_draft_open(IrkDraft *draft, const char *path);

/** Closes the draft and renames it. If any write to it failed, the old file stays.
 *  `durable` waits until both the contents and the new name are on the disk. */
int irk_draft_commit(IrkDraft *draft, bool durable);

void irk_draft_discard(IrkDraft *draft);

/** Flushes a stream, and reports the failure of any write to it so far. */
int irk_flush(FILE *stream);

/** Whether a draft of this path could be committed. Changes no file. */
int irk_path_probe(const char *path);

/** The absolute path, without links, of a file that need not exist, in a folder that does. */
int irk_path_resolve(const char *path, char resolved[IRK_PATH_SIZE]);

/** Makes the folders on the way to a file, where they are missing. */
int irk_path_make_folders(const char *path);

/** Whether the path is a device, a pipe or an open stream, which writing does not replace. */
bool irk_path_is_special(const char *path);

/** What follows the last slash. */
const char *irk_path_name(const char *path);

/** What precedes it; "." if there is none. */
void irk_path_folder(const char *path, char folder[IRK_PATH_SIZE]);

/** Compares without regard to case; `extension` includes the dot. */
bool irk_path_has_extension(const char *path, const char *extension);

#endif
