/* Times a model's stage residual, Jacobian action and matrices through the runtime's operator, and
 * the core's peak. Arguments are name=value; the output is JSON. kernels.py builds and runs it. */
#include "operator/matrix.h"
#include "stepper/private.h"

#undef IRK_INLINE /* emitted code has its own */
#include <irk/lanes.h>
#include <math.h>
#include <time.h>

extern const IrkModel bench_model;

/* For the counters that kernels.py puts into the model's assembly. */
long long bench_operations, bench_saved;

static const double SECONDS_TO_SAMPLE = 0.25;

typedef struct {
  IrkOperator *op;
  Vec w, result;
} Work;

typedef PetscErrorCode Task(Work *work);

static double processor_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static PetscErrorCode residual(Work *work) {
  return irk_operator_residual(work->op, work->w, work->result);
}

static PetscErrorCode action(Work *work) {
  return MatMult(irk_operator_jacobian(work->op), work->w, work->result);
}

/* All that the stage Jacobian is made of: each matrix once, or at each stage if it varies. */
static PetscErrorCode matrices(Work *work) {
  const IrkSystem *system = irk_operator_layout(work->op)->system;
  const double *entries;
  PetscFunctionBeginUser;
  irk_operator_invalidate(work->op);
  PetscCall(irk_operator_linearise(work->op, work->w));
  for (IrkMatrixKind kind = 0; kind < IRK_NUM_MATRICES; kind++) {
    if (irk_matrix_is_zero(system, kind)) continue;
    const int count = irk_matrix_varies_by_stage(system, kind) ? system->num_stages : 1;
    for (int stage = 0; stage < count; stage++)
      PetscCall(irk_matrix_get_entries(work->op, IRK_OWNED_ROWS, kind, stage, &entries));
  }
  PetscFunctionReturn(0);
}

/* Prints the time of the fastest of many runs, and the operations of one. */
static PetscErrorCode report(const char *name, Task *task, Work *work) {
  double least = INFINITY;
  PetscFunctionBeginUser;
  PetscCall(task(work));
  for (const double end = processor_seconds() + SECONDS_TO_SAMPLE; processor_seconds() < end;) {
    const double start = processor_seconds();
    bench_operations = 0;
    PetscCall(task(work));
    least = fmin(least, processor_seconds() - start);
  }
  printf("\"%s\": {\"seconds\": %g, \"operations\": %lld},\n", name, least, bench_operations);
  PetscFunctionReturn(0);
}

/* Operations a second in independent multiply-adds of full vectors. */
static double peak(void) {
  enum { CHAINS = 12, STEPS = 200000, TRIALS = 200 };
  static volatile double seed = 0.5;
  double best = 0;
  for (int trial = 0; trial < TRIALS; trial++) {
    const IrkLanes factor = (IrkLanes){0} + seed;
    IrkLanes chains[CHAINS];
    for (int c = 0; c < CHAINS; c++) chains[c] = factor + (double)c;
    const double start = processor_seconds();
    for (int step = 0; step < STEPS; step++) {
      IRK_UNROLL for (int c = 0; c < CHAINS; c++) chains[c] = chains[c] * factor + factor;
    }
    best = fmax(best, 2.0 * IRK_LANES * CHAINS * STEPS / (processor_seconds() - start));
    IRK_UNROLL for (int c = 1; c < CHAINS; c++) chains[0] += chains[c];
    const IrkLanes sum = chains[0];
    for (int lane = 0; lane < IRK_LANES; lane++) seed = IRK_LANE(sum, lane) / (2 * CHAINS);
  }
  return best;
}

int main(int argc, char **argv) {
  IrkStepper *stepper;
  PetscCall(PetscInitialize(NULL, NULL, NULL, NULL));
  PetscCall(irk_stepper_create(PETSC_COMM_SELF, &bench_model, &stepper));
  for (int n = 1; n < argc; n++) {
    char *value = strchr(argv[n], '=');
    PetscCheck(value, PETSC_COMM_SELF, PETSC_ERR_USER_INPUT, "'%s' is not name=value", argv[n]);
    *value++ = '\0';
    PetscCall(irk_stepper_set_constant(stepper, argv[n], strtod(value, NULL)));
  }
  PetscCall(irk_stepper_advance(stepper, 0.01)); /* leaves the operator set to a step */

  Work work = {.op = stepper->scheme.stages.op, .w = stepper->scheme.stages.w};
  PetscCall(irk_operator_create_vector(work.op, &work.result));
  PetscCall(irk_operator_linearise(work.op, work.w));
  printf("{\"cells\": %d,\n", stepper->scheme.level->mesh->num_owned);
  PetscCall(report("residual", residual, &work));
  PetscCall(report("action", action, &work));
  PetscCall(report("matrices", matrices, &work));
  printf("\"peak\": %g}\n", peak());

  PetscCall(VecDestroy(&work.result));
  PetscCall(irk_stepper_destroy(&stepper));
  PetscCall(PetscFinalize());
  return 0;
}
