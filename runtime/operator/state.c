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

static inline void combine_stages(const IrkOperator *op, size_t s, double start,
                                  const double *restrict row, double *restrict out) {
  const double *u = op->stages.u, *w = op->stages.w;
  for (size_t dof = 0; dof < (size_t)op->layout.num_local; dof++) {
    double sum = start * u[dof];
#pragma GCC unroll 3
    for (size_t j = 0; j < s; j++) sum += row[j] * w[dof * s + j];
    out[dof] = sum;
  }
}

/* out = start u + sum_j row[j] w_j. A constant number of stages unrolls the sum. */
static void combine(const IrkOperator *op, double start, const double *row, double *out) {
  switch (op->layout.num_stages) {
  case 1: combine_stages(op, 1, start, row, out); break;
  case 2: combine_stages(op, 2, start, row, out); break;
  case 3: combine_stages(op, 3, start, row, out); break;
  default: combine_stages(op, op->layout.num_stages, start, row, out);
  }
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
  double *row;
  PetscFunctionBeginUser;
  *state = (IrkState){.t = stage_time(op, stage), .u = op->value, .rate = op->rate};
  if (!irk_operator_varies_with_state(op)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscMalloc1(s, &row));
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
  PetscCall(PetscFree(row));
  PetscFunctionReturn(PETSC_SUCCESS);
}
