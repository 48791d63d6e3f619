#include "driver/files.h"

#include "common/decode.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_FILE_BYTES = 1 << 28 };

bool fail(const char *format, ...) {
  va_list args;
  va_start(args, format);
  fputs("irkc: error: ", stderr);
  vfprintf(stderr, format, args);
  fputc('\n', stderr);
  va_end(args);
  return false;
}

const char *path_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

char *path_stem(Arena *arena, const char *path) {
  char *stem = arena_printf(arena, "%s", path_name(path));
  char *dot = strrchr(stem, '.');
  if (dot && dot > stem) *dot = '\0';
  return stem;
}

const char *path_folder(Arena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  if (!slash) return ".";
  return slash == path ? "/" : arena_printf(arena, "%.*s", (int)(slash - path), path);
}

const char *path_join(Arena *arena, const char *folder, const char *name) {
  return strcmp(folder, ".") == 0 ? name : arena_printf(arena, "%s/%s", folder, name);
}

const char *path_resolve(Arena *arena, const char *path) {
  return realpath(path, ARENA_NEW(arena, char, PATH_MAX));
}

const char *path_relative(Arena *arena, const char *folder, const char *path) {
  const char *from = strcmp(folder, "/") == 0 ? folder : arena_printf(arena, "%s/", folder);
  size_t shared = 0;
  for (size_t n = 0; from[n] && from[n] == path[n]; n++)
    if (from[n] == '/') shared = n + 1;
  Text relative = {.arena = arena};
  for (const char *c = from + shared; *c; c++)
    if (*c == '/') text_printf(&relative, "../");
  text_printf(&relative, "%s", path + shared);
  return text_string(&relative);
}

bool file_exists(const char *path) { return access(path, F_OK) == 0; }

bool same_file(const char *a, const char *b) {
  struct stat first, second;
  return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

const char *file_read(Arena *arena, const char *path) {
  IrkBytes contents;
  if (irk_read_file(path, MAX_FILE_BYTES, &contents) != 0) return NULL;
  const char *copy = arena_printf(arena, "%s", contents.bytes);
  free(contents.bytes);
  return copy;
}

static bool write_in_place(const char *path, const char *contents) {
  FILE *file = fopen(path, "w");
  if (!file) return false;
  const bool written = fputs(contents, file) >= 0;
  return fclose(file) == 0 && written;
}

static bool write_and_rename(Arena *arena, const char *path, const char *contents) {
  const char *draft = arena_printf(arena, "%s.%ld.tmp", path, (long)getpid());
  if (write_in_place(draft, contents) && rename(draft, path) == 0) return true;
  const int cause = errno;
  unlink(draft);
  errno = cause;
  return false;
}

bool file_write(Arena *arena, const char *path, const char *contents) {
  const char *target = path_resolve(arena, path); /* a link stays a link */
  struct stat status;
  const bool special = target && stat(target, &status) == 0 && !S_ISREG(status.st_mode);
  const bool written = special ? write_in_place(target, contents)
                               : write_and_rename(arena, target ? target : path, contents);
  return written || fail("cannot write %s: %s", path, strerror(errno));
}

bool make_folders(Arena *arena, const char *path, mode_t mode) {
  if (file_exists(path)) return true;
  const char *parent = path_folder(arena, path);
  if (strcmp(parent, path) != 0 && !make_folders(arena, parent, mode)) return false;
  return mkdir(path, mode) == 0 || errno == EEXIST;
}

const char *fingerprint(Arena *arena, const char *text) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (const char *c = text; *c; c++) hash = (hash ^ (unsigned char)*c) * UINT64_C(0x100000001b3);
  return arena_printf(arena, "%016" PRIx64, hash);
}
