/* A model's text, places in it, and diagnostics that point there:
 *
 *   heat.irk:7:8: error: Dt needs an unknown, but 'v' is a test function
 *     F = Dt(v)*v*dx
 *         ^~~~~                                                                                  */
#ifndef IRKC_BASE_SOURCE_H
#define IRKC_BASE_SOURCE_H

#include "base/arena.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

enum { SOURCE_MAX_BYTES = 4 << 20, SOURCE_MAX_ERRORS = 20 };

/** The bytes [begin, end) of Source.text. An empty span at 0 stands for the file as a whole. */
typedef struct {
  int begin, end;
} Span;

typedef struct {
  Arena *arena;
  const char *path;
  const char *text; /* UTF-8 with "\n" for line ends: the file, then whatever was appended */
  int length;       /* of the file's own part */
  FILE *log;        /* NULL: diagnostics are only counted */
  int num_errors;
  bool is_legacy; /* neither UTF-8 nor UTF-16, and so taken for Windows-1252 */
  struct SourceLines *lines;
} Source;

/** Reads a file in any encoding that common/ decodes. Returns NULL after saying why on `log`. */
Source *source_read(Arena *arena, const char *path, FILE *log);

/** The same for a file's bytes in memory; `path` names it and anchors its relative paths. */
Source *source_from_bytes(Arena *arena, const char *path, const char *bytes, size_t size,
                          FILE *log);

/** Adds text from elsewhere, such as the command line; diagnostics there name `origin`. */
Span source_append(Source *source, const char *origin, const char *text);

/** "file:line:column". Columns count characters from 1. It goes into emitted code, so the file
 *  is named without its folder; diagnostics name it as it was typed. */
const char *source_where(const Source *source, Span span);
int source_line_number(const Source *source, Span span);

/** A copy of the span's text. */
const char *source_text(const Source *source, Span span);

/** Reports and counts an error. Those past SOURCE_MAX_ERRORS are only counted. */
void source_error(Source *source, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
void source_verror(Source *source, Span span, const char *format, va_list args)
    __attribute__((format(printf, 3, 0)));
void source_warning(Source *source, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/** A second place that explains the last error. */
void source_note(Source *source, Span span, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
