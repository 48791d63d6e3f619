/* The inside of an IrkStepper, for the files of this folder. */
#ifndef IRK_STEPPER_PRIVATE_H
#define IRK_STEPPER_PRIVATE_H

#include "stepper/controller.h"
#include "stepper/estimator.h"
#include "stepper/instance.h"
#include "stepper/stepper.h"

#include <locale.h>

/** The time is in its slot, and the step's slot holds the size of the last step. */
struct IrkStepper {
  MPI_Comm comm;
  const IrkModel *model;
  const IrkStepperSpec *spec;
  IrkInstance instance;
  double *values; /* the instance's scalars */
  bool is_set_up;
  bool observed; /* the monitors' slots are current */

  IrkScheme scheme;
  IrkEstimator estimator; /* zeroed unless adaptive */
  IrkController controller;
  double model_dt; /* the fixed step, or the first adaptive one */
  double carry;    /* what rounding has kept out of the time */

  double *solution;       /* the unknown Function */
  double *previous;       /* [local dof]: the solution before the last step */
  double *slopes;         /* [local dof][stage]: of the last step */
  double past_dt;         /* its size; 0 if those two do not describe one */
  double *next, *attempt; /* where a step under way puts its solution and its slopes */

  bool looks_back; /* `next` holds the true solution, */
  double now;      /* and this is the true time */

  IrkStatistics counts; /* all but what the present solvers have counted */

  /* PETSc reads a model's options with strtod, as late as their first use, and the host may have
   * chosen a decimal comma. So this locale is in force during set-up, steps and monitors. */
  locale_t c_locale;

  PetscLogEvent step_event, observe_event;
};

/** The last step, of size past_dt. */
static inline IrkStep irk_stepper_past(const IrkStepper *stepper) {
  const double end = stepper->values[stepper->spec->time_slot];
  return (IrkStep){end - stepper->past_dt, stepper->past_dt, stepper->previous, stepper->solution,
                   stepper->slopes};
}

/** Whether `time` is the present one, up to rounding. */
bool irk_stepper_is_now(const IrkStepper *stepper, double time);

IrkTolerance irk_stepper_tolerance(const IrkStepper *stepper);
IrkStatistics irk_stepper_statistics(const IrkStepper *stepper);

/** Refuses a step size or adaptive parameters that make no sense. With `lenient`, a NaN passes: it
 *  may stand for a value that set-up has yet to assemble. */
PetscErrorCode irk_stepper_check_parameters(const IrkStepper *stepper, bool lenient);

#endif
