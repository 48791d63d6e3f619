/* Paths and files. A function that returns false has said why on standard error. */
#ifndef IRKC_DRIVER_FILES_H
#define IRKC_DRIVER_FILES_H

#include "base/text.h"

#include <stdbool.h>
#include <sys/types.h>

/** Prints "irkc: error: ..." and returns false. */
bool fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/** Of "out/heat.c": "heat.c", "heat" and "out". A bare name lies in ".". */
const char *path_name(const char *path);
char *path_stem(Arena *arena, const char *path);
const char *path_folder(Arena *arena, const char *path);
const char *path_join(Arena *arena, const char *folder, const char *name);

/** Absolute and free of links; NULL if there is no such file. */
const char *path_resolve(Arena *arena, const char *path);

/** How to reach `path` from `folder`; both are absolute and normal. */
const char *path_relative(Arena *arena, const char *folder, const char *path);

bool file_exists(const char *path);
bool same_file(const char *a, const char *b);

/** A file's contents; NULL, without a message, if it cannot be read. */
const char *file_read(Arena *arena, const char *path);

/** Replaces a file in one step, so that nobody ever finds half of it. */
bool file_write(Arena *arena, const char *path, const char *contents);

/** Makes a folder and those above it. Says nothing; on failure, errno has the cause. */
bool make_folders(Arena *arena, const char *path, mode_t mode);

/** The 64-bit FNV-1a hash of a string, as 16 hexadecimal digits. */
const char *fingerprint(Arena *arena, const char *text);

#endif
