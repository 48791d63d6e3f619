#include "driver/cache.h"

#include "driver/files.h"
#include "driver/toolchain.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { KEPT_SECONDS = 30 * 24 * 60 * 60 };

#define ENTRY_PREFIX "program-"

/* Whoever can write to the cache can make its user run anything. */
static bool is_private(const char *folder) {
  struct stat status;
  return stat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid() &&
         !(status.st_mode & (S_IWGRP | S_IWOTH));
}

static const char *default_root(Arena *arena) {
  const char *home = environment_or("HOME", NULL);
  const char *caches = environment_or("XDG_CACHE_HOME", NULL);
  if (!caches && home) caches = path_join(arena, home, ".cache");
  const char *root = caches ? path_join(arena, caches, "irkc") : NULL;
  if (root && make_folders(arena, root, S_IRWXU) && access(root, W_OK) == 0) return root;
  return arena_printf(arena, "%s/irkc-%ld", environment_or("TMPDIR", "/tmp"), (long)geteuid());
}

/* The root is resolved before it is judged, so that no link can be bent afterwards. */
static const char *open_root(Arena *arena) {
  const char *given = environment_or("IRKC_CACHE", NULL);
  const char *name = given ? given : default_root(arena);
  const char *root = make_folders(arena, name, S_IRWXU) ? path_resolve(arena, name) : NULL;
  if (!root)
    fail("cannot make the cache %s: %s; set IRKC_CACHE to another folder", name, strerror(errno));
  else if (!is_private(root))
    fail("the cache %s is not a private folder: it must be yours, and writable by you alone "
         "(chmod 700); or set IRKC_CACHE to another",
         name);
  else
    return root;
  return NULL;
}

CacheEntry cache_open(Arena *arena, const char *description) {
  const char *root = open_root(arena);
  if (!root) return (CacheEntry){0};
  const char *folder =
      arena_printf(arena, "%s/" ENTRY_PREFIX "%s", root, fingerprint(arena, description));
  const int lock = make_folders(arena, folder, S_IRWXU) ? open(folder, O_RDONLY | O_CLOEXEC) : -1;
  if (lock < 0) {
    fail("cannot use %s in the cache: %s", folder, strerror(errno));
    return (CacheEntry){0};
  }
  futimens(lock, NULL);
  /* The lock only saves work, so a file system may lack it: all files arrive by renaming. */
  flock(lock, LOCK_EX);
  return (CacheEntry){.folder = folder, .lock = lock};
}

void cache_close(CacheEntry entry) { close(entry.lock); }

static void remove_entry(const char *folder) {
  DIR *files = opendir(folder);
  if (!files) return;
  for (const struct dirent *file; (file = readdir(files));) unlinkat(dirfd(files), file->d_name, 0);
  closedir(files);
  rmdir(folder);
}

void cache_prune(Arena *arena, CacheEntry entry) {
  const char *root = path_folder(arena, entry.folder);
  DIR *entries = opendir(root);
  if (!entries) return;
  for (const struct dirent *other; (other = readdir(entries));) {
    const bool ours = strncmp(other->d_name, ENTRY_PREFIX, strlen(ENTRY_PREFIX)) == 0 &&
                      strlen(other->d_name) == strlen(path_name(entry.folder));
    const char *folder = path_join(arena, root, other->d_name);
    struct stat status;
    if (ours && lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
        difftime(time(NULL), status.st_mtime) > KEPT_SECONDS)
      remove_entry(folder);
  }
  closedir(entries);
}
