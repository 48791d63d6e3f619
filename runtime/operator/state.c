/* The state (t_k, U_k, R_k) at which a stage evaluates the form; IrkSystem gives the formulas. */
#include "operator/private.h"

/* Row `stage` of an s x s matrix, or the mean of its rows, times a factor. */
static void take_row(int s, const double *matrix, int stage, double factor, double *row) {
  for (int j = 0; j < s; j++) {
    row[j] = 0;
    for (int i = 0; i < s; i++) {
      const double share = stage == IRK_FROZEN ? 1.0 / s : i == stage;
      row[j] += factor * share * matrix[i * s + j];
    }
  }
}

IRK_INLINE void combine_stages(size_t s, const IrkOperator *op, double start,
                               const double *restrict row, double *restrict out) {
  const double *u = op->stages.u, *w = op->stages.w;
  for (size_t dof = 0; dof < (size_t)op->layout.num_local; dof++)
    out[dof] = start * u[dof] + irk_dot(s, row, w + dof * s);
}

/* out = start u + sum_j row[j] w_j. */
static void combine(const IrkOperator *op, double start, const double *row, double *out) {
  IRK_UNROLL_STAGES(combine_stages, op->layout.num_stages, op, start, row, out);
}

static double stage_time(const IrkOperator *op, int stage) {
  const int s = op->layout.num_stages;
  double mean = 0;
  if (stage != IRK_FROZEN) return op->times[stage];
  for (int i = 0; i < s; i++) mean += op->times[i] / s;
  return mean;
}

PetscErrorCode irk_operator_get_state(IrkOperator *op, int stage, IrkState *state) {
  const IrkSystem *system = op->layout.system;
  const int s = system->num_stages;
  const double dt = op->stages.dt;
  double row[IRK_MAX_STAGES] = {0};
  PetscFunctionBeginUser;
  *state = (IrkState){.t = stage_time(op, stage), .u = op->value, .rate = op->rate};
  if (!irk_system_varies_with_state(op->layout.system)) PetscFunctionReturn(0);
  if (system->solves_for_values) {
    double row_sum = 0;
    for (int j = 0; j < s; j++) row[j] = stage == IRK_FROZEN ? 1.0 / s : j == stage;
    combine(op, 0, row, op->value);
    take_row(s, system->C, stage, dt != 0 ? 1 / dt : 0, row);
    for (int j = 0; j < s; j++) row_sum += row[j];
    combine(op, -row_sum, row, op->rate);
  } else {
    take_row(s, system->B, stage, dt, row);
    combine(op, 1, row, op->value);
    take_row(s, system->C, stage, 1, row);
    combine(op, 0, row, op->rate);
  }
  PetscFunctionReturn(0);
}
