/* Chooses step sizes from error estimates. Pure arithmetic: it reads no clock, so that a run
 * repeats itself after a restart and on any number of ranks. */
#ifndef IRK_STEPPER_CONTROLLER_H
#define IRK_STEPPER_CONTROLLER_H

typedef struct {
  double dtmin, dtmax;
  int power;          /* errors are O(dt^power) */
  double change_cost; /* of setting the solver up for another dt, in steps */
} IrkControl;

/** All zero but the proposal at the start of a run. */
typedef struct {
  double proposal;  /* for the next step */
  double dt, error; /* of the last step that was accepted at its proposed size */
  double waste;     /* steps lost so far by holding the size */
} IrkController;

/** After a step of size dt, which may be shorter than proposed, with error <= 1. */
void irk_controller_accept(IrkController *controller, IrkControl control, double dt, double error,
                           int num_rejections);

/** After a step with error > 1; infinity if it could not be solved. */
void irk_controller_reject(IrkController *controller, IrkControl control, double dt, double error);

#endif
