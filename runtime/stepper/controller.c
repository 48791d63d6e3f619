/* Gustafsson's predictive controller (Hairer and Wanner, Solving ODEs II, section IV.8), with two
 * additions. Sizes come from a ladder, so that the last digits of an estimate, which depend on the
 * solver's history, almost never decide anything. And a longer step is taken up only once holding
 * the present one has wasted as much as the change will cost. */
#include "stepper/controller.h"

#include <math.h>
#include <stdbool.h>

static const double SAFETY = 0.9;
static const double MOST_GROWTH = 8, MOST_SHRINKAGE = 0.125, SHRINKAGE_ON_FAILURE = 0.25;
static const double RUNGS_PER_DOUBLING = 4;

/* An error below this is too much at the mercy of cancellation to show a trend. */
static const double LEAST_TRUSTED_ERROR = 1e-2;

/* The rung at or below dt, within the bounds. */
static double settle(IrkControl control, double dt) {
  const double rung = floor(RUNGS_PER_DOUBLING * log2(dt) + 1e-6);
  return fmax(control.dtmin, fmin(control.dtmax, exp2(rung / RUNGS_PER_DOUBLING)));
}

static double ideal_factor(IrkControl control, double error) {
  return SAFETY * pow(fmax(error, 1e-30), -1.0 / control.power);
}

static void grow(IrkController *controller, IrkControl control, double longer) {
  if (longer <= controller->proposal) return;
  controller->waste += 1 - controller->proposal / longer;
  if (controller->waste < control.change_cost && longer < 2 * controller->proposal) return;
  controller->proposal = longer;
  controller->waste = 0;
}

void irk_controller_accept(IrkController *controller, IrkControl control, double dt, double error,
                           int num_rejections) {
  const bool shortened = dt < controller->proposal;
  double factor = ideal_factor(control, error);
  if (!shortened) {
    const double trusted = fmax(error, LEAST_TRUSTED_ERROR);
    if (controller->dt > 0 && error > LEAST_TRUSTED_ERROR) {
      const double trend = pow(controller->error / trusted, 1.0 / control.power);
      factor *= fmin(1, trend * dt / controller->dt);
    }
    controller->dt = dt;
    controller->error = trusted;
  }
  factor = fmax(MOST_SHRINKAGE, fmin(MOST_GROWTH, factor));
  if (factor < 1) {
    controller->proposal = settle(control, factor * dt);
    controller->waste = 0;
  } else if (!shortened && num_rejections == 0) {
    grow(controller, control, settle(control, factor * dt));
  }
}

void irk_controller_reject(IrkController *controller, IrkControl control, double dt, double error) {
  const double factor =
      isinf(error) ? SHRINKAGE_ON_FAILURE : fmax(MOST_SHRINKAGE, ideal_factor(control, error));
  controller->proposal = settle(control, factor * dt);
  controller->waste = 0;
}
