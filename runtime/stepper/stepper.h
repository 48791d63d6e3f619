/* What a stand-alone program needs of a stepper, beyond <irk.h>. Its loop is
 *
 *   while (!irk_stepper_has_reached(stepper, end)) {
 *     irk_stepper_advance_towards(stepper, irk_stepper_interpolates(stepper) ? end : next_report);
 *     for each report time that irk_stepper_has_reached:
 *       irk_stepper_look_back(stepper, time);  observe and write;  irk_stepper_look_ahead(stepper);
 *   }
 *
 * The stepper must be set up. Functions that return an error code are collective. */
#ifndef IRK_STEPPER_STEPPER_H
#define IRK_STEPPER_STEPPER_H

#include "operator/level.h"

#include <irk.h>

/** The mesh, the spaces, the Functions and, in data.values, the scalars by slot: the time, the end
 *  time, the report times and the monitors. Borrowed, for reading. */
IrkLevel *irk_stepper_level(const IrkStepper *stepper);

/** Brings the monitors' slots up to date. */
PetscErrorCode irk_stepper_observe(IrkStepper *stepper);

/** Runs actions of the model, such as an IrkOutput's `refresh`, on the present state. */
PetscErrorCode irk_stepper_perform(IrkStepper *stepper, IrkActions actions);

/** One line on the stage solver; valid until the next step. */
const char *irk_stepper_solver_name(const IrkStepper *stepper);

/** Call it once, after the last step. */
PetscErrorCode irk_stepper_warn_of_unread_options(IrkStepper *stepper);

/* ---- Reports at chosen times ---- */

/** Whether `time` is now or past, up to rounding. */
bool irk_stepper_has_reached(const IrkStepper *stepper, double time);

/** Whether a collocation polynomial gives the solution inside a step. If not, land on the time. */
bool irk_stepper_interpolates(const IrkStepper *stepper);

/** Shows the time and the unknown as they were at `time`, which is now or, if the stepper
 *  interpolates, inside the last step. Only observe and perform until irk_stepper_look_ahead. */
PetscErrorCode irk_stepper_look_back(IrkStepper *stepper, double time);
PetscErrorCode irk_stepper_look_ahead(IrkStepper *stepper);

/* ---- Checkpoints ----
 *
 * Set-up rebuilds the Constants and all Functions but the unknown. The rest of a run's state is a
 * few named numbers and arrays. To save, describe the state and write it. To restore, describe it,
 * overwrite the numbers and the arrays' owned rows, and resume. */

enum { IRK_STATE_NUMBERS = 13, IRK_STATE_ARRAYS = 3 };

typedef struct {
  const char *name;
  double value;
} IrkStateNumber;

typedef struct {
  const char *name;
  int columns;
  double *local; /* [local dof][columns] in the unknown's space; only owned rows are meaningful */
} IrkStateArray;

/** The first array is the solution. The others only speed up the next step. */
typedef struct {
  IrkStateNumber numbers[IRK_STATE_NUMBERS];
  IrkStateArray arrays[IRK_STATE_ARRAYS];
} IrkRunState;

void irk_stepper_describe(IrkStepper *stepper, IrkRunState *state);

/** `whole` says that all arrays were restored, and not just the first: pass false if the checkpoint
 *  is from another method. Refuses numbers that no run can have saved. */
PetscErrorCode irk_stepper_resume(IrkStepper *stepper, const IrkRunState *state, bool whole);

/** The size of the last step; before the first, of the next. */
double irk_stepper_step_size(const IrkStepper *stepper);

#endif
