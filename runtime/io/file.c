#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const char *irk_path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

void irk_path_folder(const char *path, char folder[IRK_PATH_SIZE]) {
  const int length = (int)(irk_path_name(path) - path);
  if (length == 0)
    snprintf(folder, IRK_PATH_SIZE, ".");
  else
    snprintf(folder, IRK_PATH_SIZE, "%.*s", length > 1 ? length - 1 : 1, path);
}

bool irk_path_has_extension(const char *path, const char *extension) {
  const char *dot = strrchr(irk_path_name(path), '.');
  return dot && strcasecmp(dot, extension) == 0;
}

bool irk_path_is_special(const char *path) {
  struct stat status;
  if (strncmp(path, "/dev/std", strlen("/dev/std")) == 0) return true;
  if (strncmp(path, "/dev/fd/", strlen("/dev/fd/")) == 0) return true;
  return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

/* resolved = realpath(existing) + separator + name */
static int resolve_and_join(const char *existing, const char *separator, const char *name,
                            char resolved[IRK_PATH_SIZE]) {
  char *real = realpath(existing, NULL);
  if (!real) return errno;
  const int length = snprintf(resolved, IRK_PATH_SIZE, "%s%s%s", real, separator, name);
  free(real);
  return length < IRK_PATH_SIZE ? 0 : ENAMETOOLONG;
}

/* Replaces the path of a link by that of its target; returns EINVAL or ENOENT if it is no link. */
static int follow_link(char path[IRK_PATH_SIZE]) {
  char target[IRK_PATH_SIZE];
  const ssize_t length = readlink(path, target, sizeof target);
  if (length < 0) return errno;
  const size_t kept = target[0] == '/' ? 0 : (size_t)(irk_path_name(path) - path);
  if (kept + length >= IRK_PATH_SIZE) return ENAMETOOLONG;
  memcpy(path + kept, target, length);
  path[kept + length] = '\0';
  return 0;
}

/* realpath refuses a file that is yet to be made, and a link to one. It does report a loop. */
int irk_path_resolve(const char *path, char resolved[IRK_PATH_SIZE]) {
  char folder[IRK_PATH_SIZE], target[IRK_PATH_SIZE];
  int error = resolve_and_join(path, "", "", resolved);
  if (error != ENOENT || !*irk_path_name(path)) return error;
  irk_path_folder(path, folder);
  error = resolve_and_join(folder, "/", irk_path_name(path), resolved);
  if (error) return error;
  memcpy(target, resolved, strlen(resolved) + 1);
  error = follow_link(target);
  if (error == ENOENT || error == EINVAL) return 0;
  return error ? error : irk_path_resolve(target, resolved);
}

int irk_path_make_folders(const char *path) {
  char folder[IRK_PATH_SIZE];
  irk_path_folder(path, folder);
  if (access(folder, F_OK) == 0) return 0;
  if (errno != ENOENT || strcmp(folder, path) == 0) return errno;
  const int error = irk_path_make_folders(folder);
  if (error) return error;
  return mkdir(folder, 0777) == 0 || errno == EEXIST ? 0 : errno;
}

int irk_flush(FILE *stream) {
  if (fflush(stream) == 0 && !ferror(stream)) return 0;
  return errno ? errno : EIO;
}

/* The name is fixed, so that runs that are killed leave no growing litter. */
static int open_hidden(IrkDraft *draft) {
  const char *name = irk_path_name(draft->target);
  const int length = snprintf(draft->hidden, IRK_PATH_SIZE, "%.*s.%s.irk-draft",
                              (int)(name - draft->target), draft->target, name);
  if (length >= IRK_PATH_SIZE) return ENAMETOOLONG;
  unlink(draft->hidden);
  draft->stream = fopen(draft->hidden, "wbx");
  return draft->stream ? 0 : errno;
}

int irk_draft_open(IrkDraft *draft, const char *path) {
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

int irk_draft_commit(IrkDraft *draft, bool durable) {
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

void irk_draft_discard(IrkDraft *draft) {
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

int irk_path_probe(const char *path) {
  if (irk_path_is_special(path)) return probe_special(path);
  IrkDraft draft;
  int error = irk_draft_open(&draft, path);
  if (error) return error;
  fputc('\n', draft.stream); /* a full disk still has room for an empty file */
  error = irk_flush(draft.stream);
  irk_draft_discard(&draft);
  return error;
}
