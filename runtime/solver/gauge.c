#include "solver/gauge.h"

#include <math.h>

/* The share of a field's size that counts towards its scale. An algebraic field's is larger, as its
 * errors do not add up from step to step. */
static const double DIFFERENTIAL_SHARE = 0.02;
static const double ALGEBRAIC_SHARE = 0.3;
/* The least scale of a field, as a fraction of the largest. */
static const double STRICT_FLOOR = 1e-8;
static const double BALANCED_FLOOR = 1e-3;

struct IrkGauge {
  IrkOperator *op;
  const IrkLayout *layout;
  int num_fields;
  double *scales; /* [field] */
  double largest;
  double *sums; /* [2][field] */
};

PetscErrorCode irk_gauge_create(IrkOperator *op, IrkGauge **gauge) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(gauge));
  IrkGauge *g = *gauge;
  g->op = op;
  g->layout = irk_operator_layout(op);
  g->num_fields = g->layout->space->spec->num_fields;
  PetscCall(PetscCalloc2(2 * (size_t)g->num_fields, &g->sums, g->num_fields, &g->scales));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gauge_destroy(IrkGauge **gauge) {
  PetscFunctionBeginUser;
  if (*gauge) PetscCall(PetscFree2((*gauge)->sums, (*gauge)->scales));
  PetscCall(PetscFree(*gauge));
  PetscFunctionReturn(0);
}

/* What u is multiplied by to have the units of w; zero if w does not move the stage values. */
static double units_of_start(const IrkSystem *system, double dt) {
  if (system->solves_for_values) return 1;
  double largest = 0;
  for (int n = 0; n < system->num_stages * system->num_stages; n++)
    largest = fmax(largest, fabs(dt * system->B[n]));
  return largest > 0 ? 1 / largest : 0;
}

static int field_of(const IrkGauge *gauge, int dof) {
  return irk_space_part_of(gauge->layout->space, dof).field;
}

/* Where the run of dofs in the same field as `first` ends. */
static int end_of_run(const IrkGauge *gauge, int first) {
  int end = gauge->num_fields == 1 ? gauge->layout->num_owned : first + 1;
  while (end < gauge->layout->num_owned && field_of(gauge, end) == field_of(gauge, first)) end++;
  return end;
}

static double sum_of_squares(const double *x, size_t first, size_t end) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (size_t n = first; n < end; n++) sum += x[n] * x[n];
  return sum;
}

/* `origin` is what the stages start from in w's own terms; NULL stands for zero. */
static double squared_movement(const double *w, const double *correction, const double *origin,
                               size_t stages, size_t first, size_t end) {
  double sum = 0;
  if (origin) {
    for (size_t n = first * stages; n < end * stages; n++) {
      const double moved = w[n] - correction[n] - origin[n / stages];
      sum += moved * moved;
    }
    return sum;
  }
#pragma omp simd reduction(+ : sum)
  for (size_t n = first * stages; n < end * stages; n++)
    sum += (w[n] - correction[n]) * (w[n] - correction[n]);
  return sum;
}

static PetscErrorCode add_over_ranks(IrkGauge *gauge) {
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, gauge->sums, 2 * gauge->num_fields, MPI_DOUBLE, MPI_SUM,
                             gauge->layout->level->comm));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_gauge_calibrate(IrkGauge *gauge, Vec w, Vec correction) {
  const IrkSystem *system = gauge->layout->system;
  const IrkStages *step = irk_operator_stages(gauge->op);
  const double *origin = system->solves_for_values ? step->u : NULL;
  double *movements = gauge->sums;
  double *starts = gauge->sums + gauge->num_fields;
  const double *unknowns;
  const double *change;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(gauge->sums, 2 * (size_t)gauge->num_fields));
  PetscCall(VecGetArrayRead(w, &unknowns));
  PetscCall(VecGetArrayRead(correction, &change));
  for (int first = 0, end; first < gauge->layout->num_owned; first = end) {
    const int field = field_of(gauge, first);
    end = end_of_run(gauge, first);
    movements[field] += squared_movement(unknowns, change, origin, system->num_stages, first, end);
    if (step->u) starts[field] += system->num_stages * sum_of_squares(step->u, first, end);
  }
  PetscCall(VecRestoreArrayRead(correction, &change));
  PetscCall(VecRestoreArrayRead(w, &unknowns));
  PetscCall(add_over_ranks(gauge));

  const double units = units_of_start(system, step->dt);
  gauge->largest = 0;
  for (int f = 0; f < gauge->num_fields; f++) {
    const double share = system->traits[f].differential ? DIFFERENTIAL_SHARE : ALGEBRAIC_SHARE;
    gauge->scales[f] = sqrt(movements[f]) + share * units * sqrt(starts[f]);
    gauge->largest = fmax(gauge->largest, gauge->scales[f]);
  }
  PetscFunctionReturn(0);
}

static double size_with_floor(const IrkGauge *gauge, double least) {
  double size = 0;
  for (int f = 0; f < gauge->num_fields; f++) {
    const double norm = sqrt(gauge->sums[f]);
    const double scale = fmax(gauge->scales[f], least * gauge->largest);
    if (!isfinite(norm)) return NAN;
    if (norm > 0) size = fmax(size, scale > 0 ? norm / scale : 1);
  }
  return size;
}

PetscErrorCode irk_gauge_measure(IrkGauge *gauge, Vec correction, IrkSize *size) {
  const size_t stages = gauge->layout->num_stages;
  const double *change;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(gauge->sums, 2 * (size_t)gauge->num_fields));
  PetscCall(VecGetArrayRead(correction, &change));
  for (int first = 0, end; first < gauge->layout->num_owned; first = end) {
    end = end_of_run(gauge, first);
    gauge->sums[field_of(gauge, first)] += sum_of_squares(change, first * stages, end * stages);
  }
  PetscCall(VecRestoreArrayRead(correction, &change));
  PetscCall(add_over_ranks(gauge));
  size->strict = size_with_floor(gauge, STRICT_FLOOR);
  size->balanced = size_with_floor(gauge, BALANCED_FLOOR);
  size->loose = size_with_floor(gauge, 1);
  PetscFunctionReturn(0);
}

void irk_gauge_weights(const IrkGauge *gauge, float *weights) {
  const int stages = gauge->layout->num_stages;
  for (int first = 0, end; first < gauge->layout->num_owned; first = end) {
    const double share = gauge->scales[field_of(gauge, first)] / gauge->largest;
    const float weight = (float)(1 / fmax(share, BALANCED_FLOOR));
    end = end_of_run(gauge, first);
    for (size_t n = (size_t)first * stages; n < (size_t)end * stages; n++) weights[n] = weight;
  }
}
