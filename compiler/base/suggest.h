/* The name that a user most likely meant. Start with (Suggestion){.typed = name}, then offer every
 * name that would have been right. */
#ifndef IRKC_BASE_SUGGEST_H
#define IRKC_BASE_SUGGEST_H

#include "base/arena.h"

typedef struct {
  const char *typed;
  const char *best; /* NULL while none is near; of equally near names, the first */
  int distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *name);

/** "; did you mean 'grad'?", or "" if no name was near. */
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);

#endif
