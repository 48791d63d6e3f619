#include "driver/toolchain.h"

#include "config.h"
#include "driver/files.h"
#include "driver/places.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/utsname.h>

const char *environment_or(const char *name, const char *fallback) {
  const char *value = getenv(name);
  return value && *value ? value : fallback;
}

/* Steps through the folders of a list like PATH; returns NULL after the last. */
static const char *next_folder(Arena *arena, const char **list) {
  if (!**list) return NULL;
  const size_t length = strcspn(*list, ":");
  const char *folder = length ? arena_printf(arena, "%.*s", (int)length, *list) : ".";
  *list += length + ((*list)[length] == ':');
  return folder;
}

static const char *find_self(Arena *arena, const char *argv0) {
  const char *self = path_resolve(arena, "/proc/self/exe");
  if (!self && strchr(argv0, '/')) self = path_resolve(arena, argv0);
  const char *list = environment_or("PATH", ""), *folder;
  while (!self && (folder = next_folder(arena, &list)))
    self = path_resolve(arena, path_join(arena, folder, argv0));
  return self ? self : PLACE_BIN "/irkc";
}

static bool try_runtime(Arena *arena, Toolchain *toolchain, const char *include, const char *lib) {
  if (!file_exists(path_join(arena, include, "irk/descriptor.h"))) return false;
  if (!file_exists(path_join(arena, lib, "libirk.so")) &&
      !file_exists(path_join(arena, lib, "libirk.dylib")))
    return false;
  toolchain->include_dir = path_resolve(arena, include);
  toolchain->lib_dir = path_resolve(arena, lib);
  return true;
}

/* Where `place` is now, if the installation has moved as a whole and irkc is in `home`. */
static const char *moved(Arena *arena, const char *home, const char *place) {
  return path_join(arena, home, path_relative(arena, PLACE_BIN, place));
}

Toolchain toolchain_find(Arena *arena, const char *argv0) {
  Toolchain toolchain = {.irkc = find_self(arena, argv0),
                         .petsc_cflags = PLACE_PETSC_CFLAGS,
                         .cc = environment_or("CC", "cc"),
                         .cflags = environment_or("CFLAGS", DEFAULT_CFLAGS),
                         .mpiexec = environment_or("MPIEXEC", PLACE_MPIEXEC)};
  const char *home = path_folder(arena, toolchain.irkc);
  if (same_file(home, PLACE_BUILD))
    try_runtime(arena, &toolchain, PLACE_SOURCE "/runtime/include", PLACE_BUILD "/.libs");
  else if (!try_runtime(arena, &toolchain, moved(arena, home, PLACE_INCLUDE),
                        moved(arena, home, PLACE_LIB)))
    try_runtime(arena, &toolchain, PLACE_INCLUDE, PLACE_LIB);
  return toolchain;
}

static void describe_file(const char *path, Text *description) {
  struct stat status;
  if (stat(path, &status) == 0)
    text_printf(description, "%s %lld %lld\n", path_resolve(description->arena, path),
                (long long)status.st_size, (long long)status.st_mtime);
}

/* Asking the compiler for its version would cost each run a process. Instead, note every file that
 * a word of CC can mean, which sees through wrappers such as ccache too. */
static void describe_compiler(const char *cc, Text *description) {
  Arena *arena = description->arena;
  char *rest;
  for (const char *word = strtok_r(arena_printf(arena, "%s", cc), " ", &rest); word;
       word = strtok_r(NULL, " ", &rest)) {
    const char *list = environment_or("PATH", ""), *folder;
    if (strchr(word, '/')) describe_file(word, description);
    while ((folder = next_folder(arena, &list)))
      describe_file(path_join(arena, folder, word), description);
  }
}

/* libirk is loaded anew by each run, so only its place and its headers are part of a program. */
static void describe_runtime(const Toolchain *toolchain, Text *description) {
  Arena *arena = description->arena;
  text_printf(description, "%s %s\n", PACKAGE_VERSION, toolchain->lib_dir);
  const char *folder = path_join(arena, toolchain->include_dir, "irk");
  struct dirent **headers;
  const int count = scandir(folder, &headers, NULL, alphasort);
  for (int n = 0; n < count; n++) {
    const char *text = file_read(arena, path_join(arena, folder, headers[n]->d_name));
    if (text) text_printf(description, "%s", text);
    free(headers[n]);
  }
  if (count >= 0) free(headers);
}

/* -march=native builds for this processor alone, and a home folder may serve several. */
static void describe_processor(Text *description) {
  static const char *const keys[] = {"vendor_id", "cpu family", "model",
                                     "flags",     "Features",   "CPU part"};
  struct utsname system;
  const bool named = uname(&system) == 0;
  if (named) text_printf(description, "%s\n", system.machine);
  FILE *info = fopen("/proc/cpuinfo", "r");
  if (!info) {
    if (named) text_printf(description, "%s\n", system.nodename);
    return;
  }
  char line[8192];
  while (fgets(line, sizeof line, info) && line[0] != '\n')
    for (size_t n = 0; n < sizeof keys / sizeof *keys; n++)
      if (strncmp(line, keys[n], strlen(keys[n])) == 0) text_printf(description, "%s", line);
  fclose(info);
}

void toolchain_describe(const Toolchain *toolchain, Text *description) {
  text_printf(description, "%s\n%s %s\n", toolchain->cc, REQUIRED_CFLAGS, toolchain->cflags);
  describe_compiler(toolchain->cc, description);
  describe_runtime(toolchain, description);
  describe_processor(description);
}
