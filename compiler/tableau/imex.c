/* The implicit-explicit pairs of Ascher, Ruuth and Spiteri (1997). The first stage is u itself, so
 * the implicit tableau's first row and column are zero. */
#include "tableau/builder.h"

#include <math.h>

static void euler_111(TableauDraft *draft) {
  *draft = (TableauDraft){
      .A = {{0}, {0, 1}}, .b = {0, 1}, .A_explicit = {{0}, {1}}, .b_explicit = {1, 0}};
}

static void euler_121(TableauDraft *draft) {
  *draft = (TableauDraft){
      .A = {{0}, {0, 1}}, .b = {0, 1}, .A_explicit = {{0}, {1}}, .b_explicit = {0, 1}};
}

static void midpoint_122(TableauDraft *draft) {
  *draft = (TableauDraft){
      .A = {{0}, {0, 0.5}}, .b = {0, 1}, .A_explicit = {{0}, {0.5}}, .b_explicit = {0, 1}};
}

static void pair_222(TableauDraft *draft) {
  const long double gamma = 1 - sqrtl(0.5), delta = 1 - 1 / (2 * gamma);
  *draft = (TableauDraft){.A = {{0}, {0, gamma}, {0, 1 - gamma, gamma}},
                          .b = {0, 1 - gamma, gamma},
                          .A_explicit = {{0}, {gamma}, {delta, 1 - delta}},
                          .b_explicit = {delta, 1 - delta}};
}

static void pair_232(TableauDraft *draft) {
  const long double gamma = 1 - sqrtl(0.5), delta = -2 * sqrtl(2) / 3;
  *draft = (TableauDraft){.A = {{0}, {0, gamma}, {0, 1 - gamma, gamma}},
                          .b = {0, 1 - gamma, gamma},
                          .A_explicit = {{0}, {gamma}, {delta, 1 - delta}},
                          .b_explicit = {0, 1 - gamma, gamma}};
}

static void pair_233(TableauDraft *draft) {
  const long double gamma = (3 + sqrtl(3)) / 6;
  *draft = (TableauDraft){.A = {{0}, {0, gamma}, {0, 1 - 2 * gamma, gamma}},
                          .b = {0, 0.5, 0.5},
                          .A_explicit = {{0}, {gamma}, {gamma - 1, 2 * (1 - gamma)}},
                          .b_explicit = {0, 0.5, 0.5}};
}

/* The implicit part is Alexander's method. The authors chose a_42 = a_43; a_32 then follows from
 * the order condition b . (A_explicit c) = 1/6. */
static void pair_343(TableauDraft *draft) {
  const long double gamma = alexander_diagonal(), c3 = (1 + gamma) / 2, chosen = 0.5529291479L;
  const long double b2 = -1.5 * gamma * gamma + 4 * gamma - 0.25, b3 = 1 - gamma - b2;
  const long double a32 = (1.0L / 6 - gamma * chosen * (gamma + c3)) / (b3 * gamma);
  *draft = (TableauDraft){
      .A = {{0}, {0, gamma}, {0, c3 - gamma, gamma}, {0, b2, b3, gamma}},
      .b = {0, b2, b3, gamma},
      .A_explicit = {{0}, {gamma}, {c3 - a32, a32}, {1 - 2 * chosen, chosen, chosen}},
      .b_explicit = {0, b2, b3, gamma}};
}

static void pair_443(TableauDraft *draft) {
  *draft = (TableauDraft){
      .A = {{0}, {0, 0.5}, {0, 1.0L / 6, 0.5}, {0, -0.5, 0.5, 0.5}, {0, 1.5, -1.5, 0.5, 0.5}},
      .b = {0, 1.5, -1.5, 0.5, 0.5},
      .A_explicit = {{0},
                     {0.5},
                     {11.0L / 18, 1.0L / 18},
                     {5.0L / 6, -5.0L / 6, 0.5},
                     {0.25, 1.75, 0.75, -1.75}},
      .b_explicit = {0.25, 1.75, 0.75, -1.75}};
}

static const struct {
  int implicit_stages, explicit_stages, order;
  void (*fill)(TableauDraft *draft);
} members[] = {{1, 1, 1, euler_111}, {1, 2, 1, euler_121}, {1, 2, 2, midpoint_122},
               {2, 2, 2, pair_222},  {2, 3, 2, pair_232},  {2, 3, 3, pair_233},
               {3, 4, 3, pair_343},  {4, 4, 3, pair_443}};

void build_ascher_ruuth_spiteri(TableauDraft *draft, const double *arguments) {
  for (size_t n = 0; n < sizeof members / sizeof *members; n++) {
    if (arguments[0] != members[n].implicit_stages || arguments[1] != members[n].explicit_stages ||
        arguments[2] != members[n].order)
      continue;
    members[n].fill(draft);
    draft->imex = true;
    draft->num_stages = members[n].implicit_stages + 1;
    draft->order = members[n].order;
    return;
  }
  draft->choices = "(1, 1, 1), (1, 2, 1), (1, 2, 2), (2, 2, 2), (2, 3, 2), (2, 3, 3), (3, 4, 3) "
                   "or (4, 4, 3)";
}
