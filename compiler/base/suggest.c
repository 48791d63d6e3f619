#include "base/suggest.h"

#include <string.h>

enum { MAX_LENGTH = 48, COST_OF_CASE = 1, COST_OF_SWAP = 2, COST_OF_EDIT = 3 };

static int least(int a, int b) { return a < b ? a : b; }

static int lower_case(char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static int cost_of_change(char a, char b) {
  if (a == b) return 0;
  return lower_case(a) == lower_case(b) ? COST_OF_CASE : COST_OF_EDIT;
}

/* The Damerau-Levenshtein distance: d[i][j] is that of the first i bytes of a and j of b. */
static int edit_distance(const char *a, int m, const char *b, int n) {
  int d[MAX_LENGTH + 1][MAX_LENGTH + 1];
  for (int i = 0; i <= m; i++)
    for (int j = 0; j <= n; j++) {
      d[i][j] = (i + j) * COST_OF_EDIT;
      if (i == 0 || j == 0) continue;
      d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + COST_OF_EDIT,
                      d[i - 1][j - 1] + cost_of_change(a[i - 1], b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        d[i][j] = least(d[i][j], d[i - 2][j - 2] + COST_OF_SWAP);
    }
  return d[m][n];
}

/* Near means one edit for every three letters; shorter names may differ by case or by a swap. */
void suggestion_offer(Suggestion *suggestion, const char *name) {
  const int m = (int)strnlen(suggestion->typed, MAX_LENGTH + 1);
  const int n = (int)strnlen(name, MAX_LENGTH + 1);
  if (m > MAX_LENGTH || n > MAX_LENGTH) return;
  const int distance = edit_distance(suggestion->typed, m, name, n);
  if (distance == 0 || distance > (m > n ? m : n)) return;
  if (suggestion->best && distance >= suggestion->distance) return;
  suggestion->best = name;
  suggestion->distance = distance;
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion) {
  return suggestion->best ? arena_printf(arena, "; did you mean '%s'?", suggestion->best) : "";
}
