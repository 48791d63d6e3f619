#include "solver/inverse.h"

#include "operator/matrix.h"
#include "solver/probe.h"

#include <math.h>

/* A DIRK whose diagonal entries differ comes back to a few step sizes again and again. Each gets an
 * instance of its own; past the second, only while all together have so many dofs a rank. */
enum { MOST_INSTANCES = 12, MOST_DOFS = 1500000, REMEMBERED_STEPS = 16 };

/* A step longer or shorter by this factor makes a refresh due. */
static const double STEP_RATIO = 1.4;
static const double SAME_STEP = 1 + 1e-9;
/* What a solve by factors costs, in applications of an iterative method. */
static const double DIRECT_SOLVE = 2.5;
/* A method that sees less than this has failed: tolerances could not make up for it. */
static const double LEAST_SIGHT = 1e-2;

typedef struct {
  int position; /* in irk_methods */
  void *self;
  bool ready, expired;
  double dt; /* of the refresh, like the versions */
  PetscInt64 versions[IRK_NUM_MATRICES];
  double cost, sight;
  double excess;            /* applications since then that factors would have saved */
  int solves, applications; /* since the refresh, in solves that have ended */
} Instance;

struct IrkInverse {
  IrkOperator *op;
  const IrkLayout *layout;
  bool exact;
  int least_position; /* of the methods that have not failed */
  Instance instances[MOST_INSTANCES], *current;
  int num_instances, most_instances;
  double steps[REMEMBERED_STEPS]; /* of the last solves, newest first; NaN before the first */
  int running;                    /* applications in the solve under way */
  PetscLogEvent refresh_event, apply_event;
};

static const IrkMethod *method_of(const Instance *instance) {
  return irk_methods[instance->position];
}

static PetscErrorCode clear(Instance *instance) {
  PetscFunctionBeginUser;
  if (instance->self) PetscCall(method_of(instance)->destroy(instance->self));
  *instance = (Instance){0};
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_create(IrkOperator *op, bool exact, IrkInverse **inverse) {
  const IrkLayout *layout = irk_operator_layout(op);
  PetscFunctionBeginUser;
  PetscCall(PetscNew(inverse));
  IrkInverse *self = *inverse;
  *self = (IrkInverse){.op = op, .layout = layout, .exact = exact, .num_instances = 1};
  self->current = self->instances;
  const PetscInt affordable = MOST_DOFS / (layout->space->num_global / layout->num_ranks + 1);
  self->most_instances =
      layout->num_stages > 1 ? 1 : (int)PetscClipInterval(affordable, 2, MOST_INSTANCES);
  for (int n = 0; n < REMEMBERED_STEPS; n++) self->steps[n] = NAN;
  PetscCall(PetscLogEventRegister("IrkInverseSetUp", PC_CLASSID, &self->refresh_event));
  PetscCall(PetscLogEventRegister("IrkInverseApply", PC_CLASSID, &self->apply_event));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_destroy(IrkInverse **inverse) {
  PetscFunctionBeginUser;
  for (int n = 0; *inverse && n < MOST_INSTANCES; n++) PetscCall(clear(&(*inverse)->instances[n]));
  PetscCall(PetscFree(*inverse));
  PetscFunctionReturn(0);
}

const char *irk_inverse_name(const IrkInverse *inverse) {
  return inverse->current->self ? method_of(inverse->current)->name : "no inverse needed";
}

PetscErrorCode irk_inverse_view(const IrkInverse *inverse, PetscViewer viewer) {
  const Instance *instance = inverse->current;
  PetscFunctionBeginUser;
  PetscCall(
      PetscViewerASCIIPrintf(viewer, "  approximate inverse: %s\n", irk_inverse_name(inverse)));
  if (!instance->ready) PetscFunctionReturn(0);
  PetscCall(PetscViewerASCIIPrintf(viewer,
                                   "  set up for dt = %g, at the price of %.0f iterations\n",
                                   instance->dt, instance->cost));
  if (method_of(instance)->view) PetscCall(method_of(instance)->view(instance->self, viewer));
  PetscFunctionReturn(0);
}

bool irk_inverse_is_exact(const IrkInverse *inverse) {
  return inverse->current->self && method_of(inverse->current)->exact;
}

static PetscErrorCode choose_method(IrkInverse *inverse) {
  Instance *instance = inverse->current;
  PetscFunctionBeginUser;
  for (int position = inverse->least_position; !instance->self; position++) {
    instance->position = position;
    if (inverse->exact && !irk_methods[position]->exact) continue;
    PetscCall(irk_methods[position]->create(inverse->op, &instance->self));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_note_stall(const IrkOperator *op, const char *method, const char *remedy,
                              const char *substitute) {
  char time[32]; /* PETSc would print 1 as "1." */
  snprintf(time, sizeof time, "%g", irk_operator_stages(op)->t);
  return PetscFPrintf(irk_operator_layout(op)->level->comm, PETSC_STDERR,
                      "note: at t = %s, %s stalled; %s %s\n", time, method, remedy, substitute);
}

static PetscErrorCode take_next_method(IrkInverse *inverse) {
  PetscFunctionBeginUser;
  inverse->least_position = inverse->current->position + 1;
  for (int n = 0; n < inverse->num_instances; n++) PetscCall(clear(&inverse->instances[n]));
  inverse->num_instances = 1;
  inverse->current = inverse->instances;
  PetscCall(choose_method(inverse));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_fall_back(IrkInverse *inverse) {
  const char *failed = irk_inverse_name(inverse);
  PetscFunctionBeginUser;
  PetscCall(take_next_method(inverse));
  PetscCall(irk_note_stall(inverse->op, failed, "going on with", irk_inverse_name(inverse)));
  PetscFunctionReturn(0);
}

/* How long a run will go on is not known, so the next method is bought once it would have paid. */
static bool is_outgrown(const IrkInverse *inverse) {
  const Instance *instance = inverse->current;
  if (!instance->ready || !method_of(instance)->price_of_next) return false;
  return instance->excess > method_of(instance)->price_of_next(inverse->layout);
}

/* The larger of the ratios of two steps, as far as the Jacobian can tell. */
static double step_ratio(const IrkInverse *inverse, double other) {
  const double dt = irk_operator_stages(inverse->op)->dt;
  if (dt == other || irk_matrix_is_zero(inverse->layout->system, IRK_STIFFNESS)) return 1;
  return dt * other > 0 ? fmax(dt / other, other / dt) : INFINITY;
}

void irk_inverse_begin_solve(IrkInverse *inverse) {
  bool recurs = false;
  for (int n = REMEMBERED_STEPS - 1; n > 0; n--) {
    if (n > 1) recurs |= step_ratio(inverse, inverse->steps[n - 1]) <= SAME_STEP;
    inverse->steps[n] = inverse->steps[n - 1];
  }
  recurs &= step_ratio(inverse, inverse->steps[0]) > SAME_STEP;
  inverse->steps[0] = irk_operator_stages(inverse->op)->dt;
  for (int n = 0; n < inverse->num_instances; n++) {
    Instance *other = &inverse->instances[n];
    if (step_ratio(inverse, other->dt) < step_ratio(inverse, inverse->current->dt))
      inverse->current = other;
  }
  if (recurs && inverse->current->ready && step_ratio(inverse, inverse->current->dt) > SAME_STEP &&
      inverse->num_instances < inverse->most_instances) {
    inverse->current = &inverse->instances[inverse->num_instances++];
  }
  inverse->running = 0;
}

bool irk_inverse_is_current(const IrkInverse *inverse) {
  const Instance *instance = inverse->current;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    if (irk_operator_version(inverse->op, (IrkMatrixKind)kind) != instance->versions[kind])
      return false;
  }
  return instance->ready && step_ratio(inverse, instance->dt) <= SAME_STEP;
}

bool irk_inverse_is_due(const IrkInverse *inverse) {
  const Instance *instance = inverse->current;
  return !instance->ready || instance->expired || is_outgrown(inverse) ||
         step_ratio(inverse, instance->dt) > STEP_RATIO;
}

void irk_inverse_expire(IrkInverse *inverse) { inverse->current->expired = true; }

static PetscErrorCode set_up(IrkInverse *inverse) {
  Instance *instance = inverse->current;
  PetscFunctionBeginUser;
  /* What suits an explicit stage need not suit an implicit one, nor the other way round. */
  if (instance->ready && isinf(step_ratio(inverse, instance->dt))) PetscCall(clear(instance));
  PetscCall(choose_method(inverse));
  PetscCall(PetscLogEventBegin(inverse->refresh_event, 0, 0, 0, 0));
  PetscCall(method_of(instance)->refresh(instance->self, &instance->cost));
  PetscCall(PetscLogEventEnd(inverse->refresh_event, 0, 0, 0, 0));
  instance->sight = 1;
  if (instance->cost >= 0 && !method_of(instance)->sees_all)
    PetscCall(irk_probe_sight(inverse->op, method_of(instance), instance->self, &instance->sight));
  instance->ready = instance->cost >= 0 && instance->sight >= LEAST_SIGHT;
  instance->excess = 0;
  instance->dt = irk_operator_stages(inverse->op)->dt;
  for (int kind = 0; kind < IRK_NUM_MATRICES; kind++)
    instance->versions[kind] = irk_operator_version(inverse->op, (IrkMatrixKind)kind);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_inverse_refresh(IrkInverse *inverse, bool *singular) {
  PetscFunctionBeginUser;
  if (is_outgrown(inverse)) PetscCall(take_next_method(inverse));
  while (!irk_inverse_is_current(inverse)) {
    PetscCall(set_up(inverse));
    if (inverse->current->ready || irk_inverse_is_exact(inverse)) break;
    PetscCall(irk_inverse_fall_back(inverse));
  }
  inverse->current->expired = false;
  inverse->current->solves = inverse->current->applications = inverse->running = 0;
  *singular = !inverse->current->ready;
  PetscFunctionReturn(0);
}

double irk_inverse_sight(const IrkInverse *inverse) { return inverse->current->sight; }

PetscErrorCode irk_inverse_has_gone_blind(IrkInverse *inverse, bool *blind) {
  const Instance *instance = inverse->current;
  double sight;
  PetscFunctionBeginUser;
  PetscCall(irk_probe_sight(inverse->op, method_of(instance), instance->self, &sight));
  *blind = sight < instance->sight / 2;
  PetscFunctionReturn(0);
}

double irk_inverse_cost(const IrkInverse *inverse) { return inverse->current->cost; }

double irk_inverse_patience(const IrkInverse *inverse) {
  const IrkMethod *method = method_of(inverse->current);
  return method->patience ? (double)method->patience(inverse->layout) : INFINITY;
}

PetscErrorCode irk_inverse_apply(IrkInverse *inverse, Vec b, Vec x) {
  const Instance *instance = inverse->current;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(inverse->apply_event, 0, 0, 0, 0));
  PetscCall(method_of(instance)->apply(instance->self, b, x));
  if (inverse->layout->null_space) PetscCall(MatNullSpaceRemove(inverse->layout->null_space, x));
  PetscCall(PetscLogEventEnd(inverse->apply_event, 0, 0, 0, 0));
  inverse->running++;
  PetscFunctionReturn(0);
}

/* As an inverse ages, its solves lengthen. The mean price of a solve, the refresh included, is
 * least if the inverse is renewed as soon as one solve has cost more than that mean. */
void irk_inverse_end_solve(IrkInverse *inverse) {
  Instance *instance = inverse->current;
  instance->solves++;
  instance->applications += inverse->running;
  instance->excess += fmax(0, inverse->running - DIRECT_SOLVE);
  const double mean = (instance->cost + instance->applications) / instance->solves;
  if (inverse->running - 0.5 > mean) instance->expired = true;
  inverse->running = 0;
}
