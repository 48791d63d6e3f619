#include "io/path.h"

#include <errno.h>
#include <stdio.h>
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
