/* An embedded method that also uses Dt u at the start of the step differs from the step by a
 * multiple of dt (Dt u - sum_j l_j k_j), which is the defect F(t, u, sum_j l_j k_j) up to a mass
 * matrix. Its order is that to which the weights l reproduce Dt u. For RadauIIA they extrapolate
 * the k_j to 0, and this is the estimate of Hairer and Wanner (Solving ODEs II, section IV.8). */
#include "stepper/embedded.h"

#include "stepper/lagrange.h"

#include <math.h>

/* Whether sum_j a_ij c_j^(q-1) = c_i^q / q for q up to `order`. */
static bool has_stage_order(const IrkMethod *method, int order) {
  double powers[IRK_MAX_STAGES];
  for (int q = 1; q <= order; q++) {
    for (int j = 0; j < method->s; j++) powers[j] = pow(method->c[j], q - 1);
    for (int i = 0; i < method->s; i++)
      if (fabs(irk_dot(method->s, method->A.at[i], powers) - pow(method->c[i], q) / q) > 1e-9)
        return false;
  }
  return true;
}

static bool has_node_at_start(const IrkMethod *method) {
  for (int i = 0; i < method->s; i++)
    if (fabs(method->c[i]) < IRK_NODE_TOLERANCE) return true;
  return false;
}

static double last_node_before_end(const IrkMethod *method) {
  double last = 0;
  for (int i = 0; i < method->s; i++)
    if (method->c[i] < 1 - IRK_NODE_TOLERANCE) last = fmax(last, method->c[i]);
  return last;
}

/* Returns the highest order, up to 3, whose conditions some weights meet, and the smallest such.
 * The conditions are l.1 = 1; l.c = 0; l.c^2 = l.Ac = 0. */
static int solve_order_conditions(const IrkMethod *method, double *weights) {
  static const int last_of_order[] = {0, 1, 3};
  const int s = method->s;
  double rows[4][IRK_MAX_STAGES];
  IrkConditions conditions = {.s = s};
  for (int j = 0; j < s; j++) {
    rows[0][j] = 1;
    rows[1][j] = method->c[j];
    rows[2][j] = method->c[j] * method->c[j];
    rows[3][j] = irk_dot(s, method->A.at[j], method->c);
  }
  int order = 0;
  for (int row = 0; order < 3 && order < method->spec->tableau.order; order++) {
    for (; row <= last_of_order[order]; row++)
      if (irk_conditions_add(&conditions, rows[row], row == 0) == IRK_CONTRADICTED) return order;
    for (int j = 0; j < s; j++) weights[j] = conditions.solution[j];
  }
  return order;
}

IrkEmbedded irk_embedded_formula(const IrkMethod *method) {
  const int s = method->s;
  const bool can_filter = method->coupled || method->A.at[s - 1][s - 1] != 0;
  IrkEmbedded formula = {0};
  double weights[IRK_MAX_STAGES] = {0};
  if (!method->has_rates || !can_filter) return formula;
  if (method->distinct_nodes && has_stage_order(method, s - 1)) {
    /* At a node the defect vanishes, so Lobatto's methods are sampled between their last two, which
     * is where a new event shows first. */
    formula.theta = has_node_at_start(method) ? (last_node_before_end(method) + 1) / 2 : 0;
    formula.order = s;
    formula.on_polynomial = true;
    irk_lagrange_values(s, method->c, formula.theta, weights);
  } else if (!has_node_at_start(method)) {
    formula.order = solve_order_conditions(method, weights);
  }
  irk_square_combine(s, weights, &method->to_rates, formula.rate);
  return formula;
}
