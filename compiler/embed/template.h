/* The fixed parts of the output. They are files of the source tree, which the build turns into
 * arrays of lines that end with NULL. In a template, $ is the prefix and @name@ is a hole. */
#ifndef IRKC_EMBED_TEMPLATE_H
#define IRKC_EMBED_TEMPLATE_H

#include "base/text.h"

extern const char *const lines_of_header[], *const lines_of_entry_points[], *const lines_of_ufc[];
/** The runtime's headers that kernels include, one after another. */
extern const char *const lines_of_runtime[];

typedef struct {
  const char *name;
  Text text;
} Hole;

/** Start one as (Filling){.arena = arena, .prefix = prefix}. */
typedef struct {
  Arena *arena;
  const char *prefix;
  int num_holes;
  Hole **holes;
} Filling;

/** The text for a hole, at first empty. A $ in it stands for the prefix too. */
Text *filling_hole(Filling *filling, const char *name);

/** Appends a template with its holes filled. A hole's last newline is dropped. */
void template_print(Text *out, const char *const *lines, Filling *filling);

/** A user's text as a C string literal that is safe in a hole or a comment; "NULL" for NULL. */
const char *template_quote(Arena *arena, const char *text);

#endif
