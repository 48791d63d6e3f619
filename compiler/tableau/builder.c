#include "tableau/builder.h"

#include <math.h>

void draft_weigh_by_last_stage(TableauDraft *draft) {
  for (int j = 0; j < draft->num_stages; j++) draft->b[j] = draft->A[draft->num_stages - 1][j];
}

bool argument_in_range(double argument, int first, int last) {
  return argument >= first && argument <= last && argument == floor(argument);
}

static const double *round_vector(Arena *arena, int s, const long double *exact) {
  double *vector = ARENA_NEW(arena, double, s);
  for (int i = 0; i < s; i++) vector[i] = (double)exact[i] + 0.0; /* not -0 */
  return vector;
}

static const double *round_matrix(Arena *arena, int s,
                                  const long double exact[][TABLEAU_MAX_STAGES]) {
  double *matrix = ARENA_NEW(arena, double, (s * s));
  for (int n = 0; n < s * s; n++) matrix[n] = (double)exact[n / s][n % s] + 0.0;
  return matrix;
}

static const double *stage_times(Arena *arena, const TableauDraft *draft) {
  const int s = draft->num_stages;
  if (draft->has_times) return round_vector(arena, s, draft->c);
  long double sums[TABLEAU_MAX_STAGES] = {0};
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < s; j++) sums[i] += draft->A[i][j];
    if (fabsl(sums[i] - 1) < 1e-14) sums[i] = 1; /* published digits can miss the step's end */
  }
  return round_vector(arena, s, sums);
}

static bool ends_with_weights(int s, const double *A, const double *b) {
  for (int j = 0; j < s; j++)
    if (fabs(A[(s - 1) * s + j] - b[j]) > 1e-14) return false;
  return true;
}

/* Whether the weights integrate all polynomials of degree below s from 0 to `end`. */
static bool integrates_interpolants(int s, const double *c, const double *weights, double end) {
  for (int k = 1; k <= s; k++) {
    double sum = 0;
    for (int j = 0; j < s; j++) sum += weights[j] * pow(c[j], k - 1);
    if (!(fabs(sum - pow(end, k) / k) < 1e-13)) return false;
  }
  return true;
}

static bool is_collocation(const IrkTableau *tableau) {
  const int s = tableau->num_stages;
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < i; j++)
      if (tableau->c[i] == tableau->c[j]) return false;
    if (!integrates_interpolants(s, tableau->c, tableau->A + (size_t)i * s, tableau->c[i]))
      return false;
  }
  return integrates_interpolants(s, tableau->c, tableau->b, 1);
}

IrkTableau *tableau_from_draft(Arena *arena, const TableauDraft *draft, const char *name) {
  const int s = draft->num_stages;
  IrkTableau *tableau = ARENA_NEW(arena, IrkTableau, 1);
  *tableau = (IrkTableau){.name = name,
                          .num_stages = s,
                          .order = draft->order,
                          .A = round_matrix(arena, s, draft->A),
                          .b = round_vector(arena, s, draft->b),
                          .c = stage_times(arena, draft)};
  tableau->stiffly_accurate = ends_with_weights(s, tableau->A, tableau->b);
  tableau->collocation = !draft->imex && is_collocation(tableau);
  if (draft->imex) {
    tableau->A_explicit = round_matrix(arena, s, draft->A_explicit);
    tableau->b_explicit = round_vector(arena, s, draft->b_explicit);
    if (!ends_with_weights(s, tableau->A_explicit, tableau->b_explicit))
      tableau->stiffly_accurate = false;
  }
  return tableau;
}
