#include "solver/inverse.h"

#include "operator/matrix.h"

#include <math.h>

/* A step longer or shorter by this factor makes a refresh due. */
static const double STEP_RATIO = 1.4;

/* What tells one Jacobian from another. */
typedef struct {
  double dt;
  PetscInt64 versions[IRK_NUM_MATRICES];
} Stamp;

struct IrkInverse {
  IrkOperator *op;
  int rank; /* in irk_methods */
  void *self;
  bool ready, expired;
  Stamp stamp;
  double cost;
  int solves, applications; /* since the refresh, in solves that have ended */
  int running;              /* applications in the solve under way */
  PetscLogEvent refresh_event, apply_event;
};

const IrkMethod *irk_inverse_method(const IrkInverse *inverse) {
  return irk_methods[inverse->rank];
}

static PetscErrorCode take_first_that_suits(IrkInverse *inverse, int rank, bool exact) {
  PetscFunctionBeginUser;
  inverse->self = NULL;
  inverse->ready = false;
  for (; !inverse->self; rank++) {
    inverse->rank = rank;
    if (exact && !irk_methods[rank]->exact) continue;
    PetscCall(irk_methods[rank]->create(inverse->op, &inverse->self));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_create(IrkOperator *op, bool exact, IrkInverse **inverse) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(inverse));
  (*inverse)->op = op;
  PetscCall(PetscLogEventRegister("IrkInverseSetUp", PC_CLASSID, &(*inverse)->refresh_event));
  PetscCall(PetscLogEventRegister("IrkInverseApply", PC_CLASSID, &(*inverse)->apply_event));
  PetscCall(take_first_that_suits(*inverse, 0, exact));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_destroy(IrkInverse **inverse) {
  PetscFunctionBeginUser;
  if (*inverse && (*inverse)->self) {
    PetscCall(irk_inverse_method(*inverse)->destroy((*inverse)->self));
  }
  PetscCall(PetscFree(*inverse));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_fall_back(IrkInverse *inverse) {
  const IrkMethod *failed = irk_inverse_method(inverse);
  PetscFunctionBeginUser;
  PetscCall(failed->destroy(inverse->self));
  PetscCall(take_first_that_suits(inverse, inverse->rank + 1, false));
  PetscCall(PetscFPrintf(irk_operator_layout(inverse->op)->level->comm, PETSC_STDERR,
                         "note: at t = %g, %s stalled; going on with %s\n",
                         irk_operator_stages(inverse->op)->t, failed->name,
                         irk_inverse_method(inverse)->name));
  PetscFunctionReturn(0);
}

static Stamp stamp_of(const IrkOperator *op) {
  Stamp stamp = {.dt = irk_operator_stages(op)->dt};
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    stamp.versions[kind] = irk_operator_version(op, (IrkMatrixKind)kind);
  }
  return stamp;
}

/* Whether the step differs from that of the refresh by more than a factor, and that matters. */
static bool step_has_changed(const IrkInverse *inverse, double factor) {
  const double now = irk_operator_stages(inverse->op)->dt;
  const double then = inverse->stamp.dt;
  if (irk_matrix_is_zero(irk_operator_layout(inverse->op)->system, IRK_STIFFNESS)) return false;
  return now * then < 0 || fabs(now) > factor * fabs(then) || fabs(then) > factor * fabs(now);
}

bool irk_inverse_is_current(const IrkInverse *inverse) {
  const Stamp now = stamp_of(inverse->op);
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    if (now.versions[kind] != inverse->stamp.versions[kind]) return false;
  }
  return inverse->ready && !step_has_changed(inverse, 1 + 1e-12);
}

bool irk_inverse_is_due(const IrkInverse *inverse) {
  return !inverse->ready || inverse->expired || step_has_changed(inverse, STEP_RATIO);
}

void irk_inverse_expire(IrkInverse *inverse) { inverse->expired = true; }

PetscErrorCode irk_inverse_refresh(IrkInverse *inverse, bool *singular) {
  PetscFunctionBeginUser;
  while (!irk_inverse_is_current(inverse)) {
    PetscCall(PetscLogEventBegin(inverse->refresh_event, 0, 0, 0, 0));
    PetscCall(irk_inverse_method(inverse)->refresh(inverse->self, &inverse->cost));
    PetscCall(PetscLogEventEnd(inverse->refresh_event, 0, 0, 0, 0));
    inverse->stamp = stamp_of(inverse->op);
    inverse->ready = inverse->cost >= 0;
    if (inverse->ready || irk_inverse_method(inverse)->exact) break;
    PetscCall(irk_inverse_fall_back(inverse));
  }
  inverse->expired = false;
  inverse->solves = inverse->applications = inverse->running = 0;
  *singular = !inverse->ready;
  PetscFunctionReturn(0);
}

double irk_inverse_cost(const IrkInverse *inverse) { return inverse->cost; }

PetscErrorCode irk_inverse_estimate(IrkInverse *inverse, Vec b, Vec x) {
  MatNullSpace null_space = irk_operator_layout(inverse->op)->null_space;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(inverse->apply_event, 0, 0, 0, 0));
  PetscCall(irk_inverse_method(inverse)->apply(inverse->self, b, x));
  if (null_space) PetscCall(MatNullSpaceRemove(null_space, x));
  PetscCall(PetscLogEventEnd(inverse->apply_event, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_apply(IrkInverse *inverse, Vec b, Vec x) {
  inverse->running++;
  return irk_inverse_estimate(inverse, b, x);
}

/* As an inverse ages, its solves lengthen. The mean price of a solve, the refresh included, is
 * least if the inverse is renewed as soon as one solve has cost more than that mean. */
void irk_inverse_end_solve(IrkInverse *inverse) {
  inverse->solves++;
  inverse->applications += inverse->running;
  const double mean = (inverse->cost + inverse->applications) / inverse->solves;
  if (inverse->running - 0.5 > mean) inverse->expired = true;
  inverse->running = 0;
}
