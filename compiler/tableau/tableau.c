/* The table of families, and what the stages ask of a tableau. */
#include "tableau/tableau.h"

#include "base/dense.h"
#include "base/text.h"
#include "tableau/builder.h"

#include <math.h>

/* A user's coefficients may be decimals of seven digits or so. */
static const double USER_TOLERANCE = 1e-5;

const TableauFamily tableau_families[] = {
    {"RadauIIA", 1, {"num_stages"}, build_radau_iia},
    {"GaussLegendre", 1, {"num_stages"}, build_gauss_legendre},
    {"LobattoIIIA", 1, {"num_stages"}, build_lobatto_iiia},
    {"LobattoIIIC", 1, {"num_stages"}, build_lobatto_iiic},
    {"BackwardEuler", 0, {NULL}, build_backward_euler},
    {"Alexander", 0, {NULL}, build_alexander},
    {"QinZhang", 0, {NULL}, build_qin_zhang},
    {"PareschiRusso", 1, {"x"}, build_pareschi_russo},
    {"WSODIRK", 3, {"stages", "order", "weak_order"}, build_weak_stage_order},
    {"SSPButcherTableau", 2, {"order", "stages"}, build_strong_stability},
    {"ARS_DIRK_IMEX", 3, {"implicit", "explicit", "order"}, build_ascher_ruuth_spiteri},
};

const int tableau_num_families = sizeof tableau_families / sizeof *tableau_families;

static const char *member_name(Arena *arena, const TableauFamily *family, const double *arguments) {
  Text name = {.arena = arena};
  text_printf(&name, "%s(", family->name);
  for (int n = 0; n < family->num_parameters; n++)
    text_printf(&name, "%s%.15g", n > 0 ? ", " : "", arguments[n]);
  text_printf(&name, ")");
  return text_string(&name);
}

const IrkTableau *tableau_create(Arena *arena, const TableauFamily *family, const double *arguments,
                                 const char **why) {
  const char *name = member_name(arena, family, arguments);
  TableauDraft draft = {0};
  family->build(&draft, arguments);
  if (!draft.choices) return tableau_from_draft(arena, &draft, name);
  *why =
      arena_printf(arena, "there is no method %s; %s takes %s", name, family->name, draft.choices);
  return NULL;
}

static bool all_finite(int count, const double *values) {
  for (int n = 0; n < count; n++)
    if (!isfinite(values[n])) return false;
  return true;
}

const IrkTableau *tableau_from_coefficients(Arena *arena, int num_stages, const double *A,
                                            const double *b, const double *c, const char **why) {
  const int s = num_stages;
  if (s < 1 || s > TABLEAU_MAX_STAGES) {
    *why = arena_printf(arena, "a tableau has 1 to %d stages, not %d", TABLEAU_MAX_STAGES, s);
    return NULL;
  }
  if (!all_finite(s * s, A) || !all_finite(s, b) || !all_finite(s, c)) {
    *why = "a tableau's entries must be finite";
    return NULL;
  }
  TableauDraft draft = {.num_stages = s, .has_times = true};
  double total = 0;
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < s; j++) draft.A[i][j] = A[i * s + j];
    draft.b[i] = b[i];
    draft.c[i] = c[i];
    total += b[i];
  }
  IrkTableau *tableau = tableau_from_draft(arena, &draft, "ButcherTableau");
  tableau->order = tableau_order(arena, tableau, USER_TOLERANCE);
  if (tableau->order > 0) return tableau;
  *why = arena_printf(
      arena, "the weights b sum to %.15g, but a method converges only if they sum to 1", total);
  return NULL;
}

/* Whether A is zero from that many places right of its diagonal on. */
static bool vanishes_above(const IrkTableau *tableau, int offset) {
  const int s = tableau->num_stages;
  for (int i = 0; i < s; i++)
    for (int j = i + offset; j < s; j++)
      if (tableau->A[i * s + j] != 0) return false;
  return true;
}

bool tableau_is_triangular(const IrkTableau *tableau) { return vanishes_above(tableau, 1); }

bool tableau_is_explicit(const IrkTableau *tableau) { return vanishes_above(tableau, 0); }

bool tableau_is_imex(const IrkTableau *tableau) { return tableau->A_explicit != NULL; }

static bool invert(const IrkTableau *tableau, long double *inverse) {
  const int s = tableau->num_stages;
  long double A[TABLEAU_MAX_STAGES * TABLEAU_MAX_STAGES];
  for (int n = 0; n < s * s; n++) {
    A[n] = tableau->A[n];
    inverse[n] = n / s == n % s;
  }
  return dense_solve(s, s, A, inverse, 1e-13);
}

bool tableau_is_invertible(const IrkTableau *tableau) {
  long double inverse[TABLEAU_MAX_STAGES * TABLEAU_MAX_STAGES];
  return invert(tableau, inverse);
}

double *tableau_inverse(Arena *arena, const IrkTableau *tableau) {
  const int s = tableau->num_stages;
  long double exact[TABLEAU_MAX_STAGES * TABLEAU_MAX_STAGES];
  if (!invert(tableau, exact)) return NULL;
  const bool triangular = tableau_is_triangular(tableau);
  double *inverse = ARENA_NEW(arena, double, (s * s));
  for (int i = 0; i < s; i++) {
    long double largest = 0;
    for (int j = 0; j < s; j++) largest = fmaxl(largest, fabsl(exact[i * s + j]));
    for (int j = 0; j < (triangular ? i + 1 : s); j++)
      inverse[i * s + j] = dense_round(exact[i * s + j], 1e-14 * (double)largest);
  }
  return inverse;
}
