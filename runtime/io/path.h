/* Paths of files. Needs no PETSc. Functions that can fail return 0 or an errno value. */
#ifndef IRK_IO_PATH_H
#define IRK_IO_PATH_H

#include <stdbool.h>

enum { IRK_PATH_SIZE = 4096 };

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
