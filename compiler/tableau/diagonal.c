/* Diagonally implicit and explicit methods that have a closed form. */
#include "tableau/builder.h"

#include <math.h>

/* The root of x^3 - 3 x^2 + 3 x / 2 - 1 / 6 between 1/6 and 1/2, by Viete's formula. */
long double alexander_diagonal(void) {
  const long double root_two = sqrtl(2), pi = acosl(-1);
  return 1 + root_two * cosl((acosl(2 * root_two / 3) - 2 * pi) / 3);
}

/* Alexander (1977): three stages, third order, L-stable. */
void build_alexander(TableauDraft *draft, const double *arguments) {
  (void)arguments;
  const long double x = alexander_diagonal();
  *draft = (TableauDraft){
      .num_stages = 3,
      .order = 3,
      .A = {{x}, {(1 - x) / 2, x}, {-1.5 * x * x + 4 * x - 0.25, 1.5 * x * x - 5 * x + 1.25, x}}};
  draft_weigh_by_last_stage(draft);
}

/* Of second order, or of third if the stage times are Gauss's points. */
void build_pareschi_russo(TableauDraft *draft, const double *arguments) {
  const long double x = arguments[0];
  if (!isfinite(1 - 2 * arguments[0])) {
    draft->choices = "a finite number";
    return;
  }
  *draft = (TableauDraft){.num_stages = 2,
                          .order = fabsl(6 * x * (1 - x) - 1) < 1e-12 ? 3 : 2,
                          .A = {{x}, {1 - 2 * x, x}},
                          .b = {0.5, 0.5}};
}

void build_qin_zhang(TableauDraft *draft, const double *arguments) {
  (void)arguments;
  build_pareschi_russo(draft, (const double[]){0.25});
}

/* The optimal strong-stability-preserving explicit methods. Those of first and second order are
 * chains of forward Euler steps of one size. */
void build_strong_stability(TableauDraft *draft, const double *arguments) {
  const double order = arguments[0], stages = arguments[1];
  const long double sixth = 1.0L / 6;
  if (order == 3 && stages == 3) {
    *draft = (TableauDraft){.A = {{0}, {1}, {0.25, 0.25}}, .b = {sixth, sixth, 4 * sixth}};
  } else if (order == 3 && stages == 4) {
    *draft = (TableauDraft){.A = {{0}, {0.5}, {0.5, 0.5}, {sixth, sixth, sixth}},
                            .b = {sixth, sixth, sixth, 0.5}};
  } else if (argument_in_range(order, 1, 2) &&
             argument_in_range(stages, (int)order, TABLEAU_MAX_STAGES)) {
    for (int i = 0; i < (int)stages; i++) {
      for (int j = 0; j < i; j++) draft->A[i][j] = 1.0L / (stages + 1 - order);
      draft->b[i] = 1.0L / stages;
    }
  } else {
    draft->choices = "order 1 with 1 to 16 stages, order 2 with 2 to 16, or order 3 with 3 or 4";
    return;
  }
  draft->order = (int)order;
  draft->num_stages = (int)stages;
}
