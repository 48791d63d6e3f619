#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

int irk_flush(FILE *stream) {
  if (fflush(stream) == 0 && !ferror(stream)) return 0;
  return errno ? errno : EIO;
}

/* The name is fixed, so that runs that are killed leave no growing litter. */
static int open_hidden(IrkFile *draft) {
  const char *name = irk_path_name(draft->target);
  const int length = snprintf(draft->hidden, IRK_PATH_SIZE, "%.*s.%s.irk-draft",
                              (int)(name - draft->target), draft->target, name);
  if (length >= IRK_PATH_SIZE) return ENAMETOOLONG;
  unlink(draft->hidden);
  draft->stream = fopen(draft->hidden, "wbx");
  return draft->stream ? 0 : errno;
}

int irk_file_open(IrkFile *draft, const char *path) {
  draft->stream = NULL;
  draft->hidden[0] = '\0';
  if (irk_path_is_special(path)) {
    draft->stream = fopen(path, "ab");
    return draft->stream ? 0 : errno;
  }
  int error = irk_path_resolve(path, draft->target);
  if (error) return error;
  struct stat old;
  const bool replaces = stat(draft->target, &old) == 0;
  if (replaces && S_ISDIR(old.st_mode)) return EISDIR;
  if (replaces && access(draft->target, W_OK) != 0) return errno;
  error = open_hidden(draft);
  if (!error && replaces) fchmod(fileno(draft->stream), old.st_mode & 0777);
  return error;
}

/* Some file systems cannot sync a folder; the file itself is safe by then. */
static void sync_folder_of(const char *path) {
  char folder[IRK_PATH_SIZE];
  irk_path_folder(path, folder);
  const int descriptor = open(folder, O_RDONLY);
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

int irk_file_commit(IrkFile *draft, bool durable) {
  const bool in_place = !draft->hidden[0];
  int error = irk_flush(draft->stream);
  if (!error && durable && !in_place && fsync(fileno(draft->stream)) != 0) error = errno;
  if (fclose(draft->stream) != 0 && !error) error = errno;
  draft->stream = NULL;
  if (in_place) return error;
  if (!error && rename(draft->hidden, draft->target) != 0) error = errno;
  if (error)
    unlink(draft->hidden);
  else if (durable)
    sync_folder_of(draft->target);
  return error;
}

void irk_file_discard(IrkFile *draft) {
  if (!draft->stream) return;
  fclose(draft->stream);
  draft->stream = NULL;
  if (draft->hidden[0]) unlink(draft->hidden);
}

/* A pipe is not opened: that would wait for its reader, and closing would send the reader away. */
static int probe_special(const char *path) {
  struct stat status;
  if (stat(path, &status) != 0 || access(path, W_OK) != 0) return errno;
  if (!S_ISCHR(status.st_mode)) return 0;
  const int device = open(path, O_WRONLY | O_NONBLOCK | O_NOCTTY);
  if (device < 0) return errno;
  const int error = write(device, "", 0) < 0 ? errno : 0;
  close(device);
  return error;
}

int irk_file_probe(const char *path) {
  if (irk_path_is_special(path)) return probe_special(path);
  IrkFile draft;
  int error = irk_file_open(&draft, path);
  if (error) return error;
  fputc('\n', draft.stream); /* a full disk still has room for an empty file */
  error = irk_flush(draft.stream);
  irk_file_discard(&draft);
  return error;
}
