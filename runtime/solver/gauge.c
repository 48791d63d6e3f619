#include "solver/gauge.h"

#include <math.h>

/* The share of a field's size that counts towards its scale. An algebraic field's is larger, as its
 * errors do not add up from step to step. */
static const double DIFFERENTIAL_SHARE = 0.02;
static const double ALGEBRAIC_SHARE = 0.3;
/* The least scale of a field, as a fraction of the largest. */
static const double STRICT_FLOOR = 1e-8;
static const double BALANCED_FLOOR = 1e-3;

/* Sums of squares over one field. */
typedef struct {
  double start, movement, correction;
} Sums;

struct IrkGauge {
  IrkOperator *op;
  const IrkLayout *layout;
  int num_fields;
  Sums *sums;     /* [field] */
  double *scales; /* [field] */
  double largest;
};

PetscErrorCode irk_gauge_create(IrkOperator *op, IrkGauge **gauge) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(gauge));
  IrkGauge *g = *gauge;
  g->op = op;
  g->layout = irk_operator_layout(op);
  g->num_fields = g->layout->space->spec->num_fields;
  PetscCall(PetscCalloc2(g->num_fields, &g->sums, g->num_fields, &g->scales));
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
  for (int n = 0; n < system->num_stages * system->num_stages; n++) {
    largest = fmax(largest, fabs(dt * system->B[n]));
  }
  return largest > 0 ? 1 / largest : 0;
}

static void add_squares(IrkGauge *gauge, const double *u, const double *w,
                        const double *correction) {
  const IrkLayout *layout = gauge->layout;
  const int stages = layout->num_stages;
  const bool values = layout->system->solves_for_values;
  Sums sums = {0};
  int field = 0;
  for (int dof = 0; dof < layout->num_owned; dof++) {
    if (gauge->num_fields > 1 && irk_space_part_of(layout->space, dof).field != field) {
      gauge->sums[field] = sums;
      field = irk_space_part_of(layout->space, dof).field;
      sums = gauge->sums[field];
    }
    const double start = u ? u[dof] : 0;
    const double origin = values ? start : 0;
    double movement = 0;
    double change = 0;
    for (size_t n = (size_t)dof * stages; n < (size_t)(dof + 1) * stages; n++) {
      const double moved = w[n] + correction[n] - origin;
      movement += moved * moved;
      change += correction[n] * correction[n];
    }
    sums.start += stages * start * start;
    sums.movement += movement;
    sums.correction += change;
  }
  gauge->sums[field] = sums;
}

static double size_with_floor(const IrkGauge *gauge, double least) {
  double size = 0;
  for (int f = 0; f < gauge->num_fields; f++) {
    const double norm = sqrt(gauge->sums[f].correction);
    if (!isfinite(norm)) return NAN;
    if (norm > 0) size = fmax(size, norm / fmax(gauge->scales[f], least * gauge->largest));
  }
  return size;
}

PetscErrorCode irk_gauge_measure(IrkGauge *gauge, Vec w, Vec correction, IrkSize *size) {
  const IrkStages *stages = irk_operator_stages(gauge->op);
  const double *unknowns;
  const double *change;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(gauge->sums, gauge->num_fields));
  PetscCall(VecGetArrayRead(w, &unknowns));
  PetscCall(VecGetArrayRead(correction, &change));
  add_squares(gauge, stages->u, unknowns, change);
  PetscCall(VecRestoreArrayRead(correction, &change));
  PetscCall(VecRestoreArrayRead(w, &unknowns));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, gauge->sums, 3 * gauge->num_fields, MPI_DOUBLE, MPI_SUM,
                             gauge->layout->level->comm));

  const IrkSystem *system = gauge->layout->system;
  const double units = units_of_start(system, stages->dt);
  gauge->largest = 0;
  for (int f = 0; f < gauge->num_fields; f++) {
    const Sums *sums = &gauge->sums[f];
    const double share =
        units * (system->traits[f].differential ? DIFFERENTIAL_SHARE : ALGEBRAIC_SHARE);
    gauge->scales[f] = sqrt(fmax(sums->movement, sums->correction)) + share * sqrt(sums->start);
    gauge->largest = fmax(gauge->largest, gauge->scales[f]);
  }
  size->strict = size_with_floor(gauge, STRICT_FLOOR);
  size->balanced = size_with_floor(gauge, BALANCED_FLOOR);
  size->loose = size_with_floor(gauge, 1);
  PetscFunctionReturn(0);
}

void irk_gauge_weights(const IrkGauge *gauge, float *weights) {
  const IrkLayout *layout = gauge->layout;
  for (int dof = 0; dof < layout->num_owned; dof++) {
    const double scale = gauge->scales[irk_space_part_of(layout->space, dof).field];
    weights[dof] = (float)(1 / fmax(scale / gauge->largest, BALANCED_FLOOR));
  }
}
