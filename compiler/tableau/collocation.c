/* The fully implicit families, from their stage times (Hairer and Wanner, section IV.5). */
#include "element/jacobi.h"
#include "tableau/builder.h"

/* The integrals from 0 to `end` of the Lagrange polynomials on n nodes. */
static void integrate_lagrange(int n, const long double *nodes, long double end,
                               long double *integrals) {
  long double x[TABLEAU_MAX_STAGES], w[TABLEAU_MAX_STAGES];
  jacobi_gauss_rule(n, 0, x, w);
  for (int j = 0; j < n; j++) {
    integrals[j] = 0;
    for (int q = 0; q < n; q++)
      integrals[j] += end * w[q] * lagrange_value(n, nodes, j, end * x[q]);
  }
}

static void collocate(TableauDraft *draft) {
  const int s = draft->num_stages;
  for (int i = 0; i < s; i++) integrate_lagrange(s, draft->c, draft->c[i], draft->A[i]);
  integrate_lagrange(s, draft->c, 1, draft->b);
}

/* Each end of the step that is a stage time costs one order. */
static bool begin(TableauDraft *draft, double num_stages, int num_ends) {
  if (!argument_in_range(num_stages, num_ends == 2 ? 2 : 1, TABLEAU_MAX_COLLOCATION_STAGES)) {
    draft->choices = num_ends == 2 ? "2 to 8 stages" : "1 to 8 stages";
    return false;
  }
  draft->num_stages = (int)num_stages;
  draft->order = 2 * draft->num_stages - num_ends;
  draft->has_times = true;
  return true;
}

void build_gauss_legendre(TableauDraft *draft, const double *arguments) {
  if (!begin(draft, arguments[0], 0)) return;
  jacobi_roots(draft->num_stages, 0, 0, draft->c);
  collocate(draft);
}

void build_radau_iia(TableauDraft *draft, const double *arguments) {
  if (!begin(draft, arguments[0], 1)) return;
  jacobi_roots(draft->num_stages - 1, 1, 0, draft->c);
  draft->c[draft->num_stages - 1] = 1;
  collocate(draft);
}

void build_backward_euler(TableauDraft *draft, const double *arguments) {
  (void)arguments;
  build_radau_iia(draft, (const double[]){1});
}

void build_lobatto_iiia(TableauDraft *draft, const double *arguments) {
  if (!begin(draft, arguments[0], 2)) return;
  jacobi_lobatto_points(draft->num_stages, draft->c);
  collocate(draft);
}

/* Each row starts with b_0, and the rest of it makes the row exact to degree s - 2. */
void build_lobatto_iiic(TableauDraft *draft, const double *arguments) {
  if (!begin(draft, arguments[0], 2)) return;
  const int s = draft->num_stages;
  jacobi_lobatto_points(s, draft->c);
  integrate_lagrange(s, draft->c, 1, draft->b);
  const long double *later = draft->c + 1;
  for (int i = 0; i < s; i++) {
    draft->A[i][0] = draft->b[0];
    integrate_lagrange(s - 1, later, draft->c[i], draft->A[i] + 1);
    for (int j = 1; j < s; j++)
      draft->A[i][j] -= draft->b[0] * lagrange_value(s - 1, later, j - 1, 0);
  }
  draft_weigh_by_last_stage(draft);
}
