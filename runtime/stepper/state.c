/* The state of a run, as a checkpoint saves and restores it. */
#include "stepper/private.h"

#include <math.h>

enum {
  TIME,
  CARRY,
  LAST_DT, /* this one and those after it cannot be negative */
  PAST_DT,
  PROPOSAL,
  CONTROLLER_DT,
  CONTROLLER_ERROR,
  WASTE,
  STEPS, /* this one and those after it are counts */
  REJECTED_STEPS,
  SOLVES,
  NONLINEAR_ITERATIONS,
  LINEAR_ITERATIONS,
  NUM_NUMBERS
};
_Static_assert((int)NUM_NUMBERS == (int)IRK_STATE_NUMBERS, "stepper.h counts these");

void irk_stepper_describe(IrkStepper *stepper, IrkRunState *state) {
  const IrkStatistics counts = irk_stepper_statistics(stepper);
  const IrkController *controller = &stepper->controller;
  *state = (IrkRunState){
      .numbers =
          {
              [TIME] = {"time", stepper->values[stepper->spec->time_slot]},
              [CARRY] = {"time_carry", stepper->carry},
              [LAST_DT] = {"last_dt", irk_stepper_step_size(stepper)},
              [PAST_DT] = {"slopes_dt", stepper->past_dt},
              [PROPOSAL] = {"next_dt", controller->proposal},
              [CONTROLLER_DT] = {"controller_dt", controller->dt},
              [CONTROLLER_ERROR] = {"controller_error", controller->error},
              [WASTE] = {"controller_waste", controller->waste},
              [STEPS] = {"steps", (double)counts.steps},
              [REJECTED_STEPS] = {"rejected_steps", (double)counts.rejected_steps},
              [SOLVES] = {"nonlinear_solves", (double)counts.nonlinear_solves},
              [NONLINEAR_ITERATIONS] = {"nonlinear_iterations",
                                        (double)counts.nonlinear_iterations},
              [LINEAR_ITERATIONS] = {"linear_iterations", (double)counts.linear_iterations},
          },
      .arrays = {{"solution", 1, stepper->solution},
                 {"previous", 1, stepper->previous},
                 {"slopes", stepper->scheme.method.s, stepper->slopes}}};
}

static bool is_possible(int index, double value) {
  if (index >= STEPS) return value >= 0 && value <= 0x1p53 && value == floor(value);
  if (index == LAST_DT) return isfinite(value) && value > 0;
  return isfinite(value) && (index < LAST_DT || value >= 0);
}

PetscErrorCode irk_stepper_resume(IrkStepper *stepper, const IrkRunState *state, bool whole) {
  double saved[NUM_NUMBERS];
  PetscFunctionBeginUser;
  for (int n = 0; n < NUM_NUMBERS; n++) {
    saved[n] = state->numbers[n].value;
    PetscCheck(is_possible(n, saved[n]), stepper->comm, PETSC_ERR_FILE_UNEXPECTED,
               "the checkpoint is damaged: its %s is %g", state->numbers[n].name, saved[n]);
  }
  stepper->values[stepper->spec->time_slot] = saved[TIME];
  stepper->values[stepper->spec->step_slot] = saved[LAST_DT];
  stepper->carry = saved[CARRY];
  stepper->past_dt = whole ? saved[PAST_DT] : 0;
  stepper->controller =
      (IrkController){saved[PROPOSAL], saved[CONTROLLER_DT], saved[CONTROLLER_ERROR], saved[WASTE]};
  stepper->observed = false;

  const IrkStatistics totals = irk_stepper_statistics(stepper);
  IrkStatistics *counts = &stepper->counts;
  counts->steps = (PetscInt64)saved[STEPS];
  counts->rejected_steps = (PetscInt64)saved[REJECTED_STEPS];
  counts->nonlinear_solves += (PetscInt64)saved[SOLVES] - totals.nonlinear_solves;
  counts->nonlinear_iterations +=
      (PetscInt64)saved[NONLINEAR_ITERATIONS] - totals.nonlinear_iterations;
  counts->linear_iterations += (PetscInt64)saved[LINEAR_ITERATIONS] - totals.linear_iterations;
  PetscCall(irk_space_update(stepper->scheme.space, 1, stepper->solution));
  PetscFunctionReturn(0);
}
