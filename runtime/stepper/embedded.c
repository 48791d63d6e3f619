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

static void copy_solution(const IrkConditions *conditions, double *weights) {
  for (int j = 0; j < conditions->s; j++) weights[j] = conditions->solution[j];
}

static bool can_meet(IrkConditions *conditions, const double *row, double value) {
  return irk_conditions_add(conditions, row, value) != IRK_CONTRADICTED;
}

/* Returns the highest order, up to 3, whose conditions some weights meet, and the smallest such:
 *
 *   order 1: l.1 = 1;   order 2: l.c = 0;   order 3: l.c^2 = l.Ac = 0.
 *
 * At order 2 the estimate is l.c^2/2 f''(f, f) + l.Ac f'f'f. Where it can, it weighs both alike,
 * and so is a multiple of u'''. Else it may all but miss one: for Alexander's method the smallest
 * weights give l.Ac = -0.02, and f'f'f is the whole error of a linear problem. */
static int solve_order_conditions(const IrkMethod *method, double *weights) {
  const int s = method->s, order = method->spec->tableau.order;
  double ones[IRK_MAX_STAGES], squares[IRK_MAX_STAGES], imbalance[IRK_MAX_STAGES];
  IrkConditions conditions = {.s = s};
  for (int j = 0; j < s; j++) {
    ones[j] = 1;
    squares[j] = method->c[j] * method->c[j];
    imbalance[j] = irk_dot(s, method->A.at[j], method->c) - squares[j] / 2;
  }
  if (order < 1 || !can_meet(&conditions, ones, 1)) return 0;
  copy_solution(&conditions, weights);
  if (order < 2 || !can_meet(&conditions, method->c, 0)) return 1;
  const bool balanced = can_meet(&conditions, imbalance, 0);
  copy_solution(&conditions, weights);
  if (order < 3 || !balanced || !can_meet(&conditions, squares, 0)) return 2;
  copy_solution(&conditions, weights);
  return 3;
}

static IrkProbe probe_with(const IrkMethod *method, double theta, const double *weights) {
  IrkProbe probe = {.theta = theta};
  irk_square_combine(method->s, weights, &method->to_rates, probe.rate);
  return probe;
}

IrkProbe irk_embedded_probe(const IrkMethod *method, double theta) {
  double weights[IRK_MAX_STAGES];
  irk_lagrange_values(method->s, method->c, theta, weights);
  return probe_with(method, theta, weights);
}

/* 1 - b^T A^-1 1 */
static double stability_at_infinity(const IrkMethod *method) {
  double weights[IRK_MAX_STAGES], rest = 1;
  irk_square_combine(method->s, method->b, &method->inverse, weights);
  for (int j = 0; j < method->s; j++) rest -= weights[j];
  return rest;
}

/* At a node the defect vanishes, so Lobatto's methods are probed between their last two, which is
 * where a new event shows first. */
static IrkEmbedded formula_on_polynomial(const IrkMethod *method) {
  const double theta = has_node_at_start(method) ? (last_node_before_end(method) + 1) / 2 : 0;
  IrkEmbedded formula = {.order = method->s,
                         .probe = irk_embedded_probe(method, theta),
                         .scale = 1,
                         .on_polynomial = true};
  if (method->spec->tableau.stiffly_accurate) return formula;
  formula.start = irk_embedded_probe(method, 0);
  formula.end = irk_embedded_probe(method, 1);
  formula.damping = stability_at_infinity(method);
  return formula;
}

IrkEmbedded irk_embedded_formula(const IrkMethod *method) {
  const int s = method->s;
  const bool stiffly_accurate = method->spec->tableau.stiffly_accurate;
  const bool can_filter = method->coupled || method->A.at[s - 1][s - 1] != 0;
  const bool has_polynomial = method->distinct_nodes && has_stage_order(method, s - 1);
  if (!method->has_rates || !can_filter) return (IrkEmbedded){0};
  if (has_polynomial && (stiffly_accurate || method->invertible))
    return formula_on_polynomial(method);
  if (!stiffly_accurate || has_node_at_start(method)) return (IrkEmbedded){0};
  double weights[IRK_MAX_STAGES] = {0};
  const int order = solve_order_conditions(method, weights);
  /* A DIRK's filter multiplies by its last a_ii, and a small one makes no step more accurate. */
  const double scale = method->coupled ? 1 : 1 / fabs(method->A.at[s - 1][s - 1]);
  return (IrkEmbedded){.order = order, .probe = probe_with(method, 0, weights), .scale = scale};
}
