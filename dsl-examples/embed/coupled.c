/* A PETSc host that couples two steppers: the solution u of diffusion.irk is the source of
 * heating.irk, whose solution is then t u. Prints both in a corner at t = 1.
 * Options go to one stepper or the other, as in -diffusion_ksp_monitor or -heating_pc_type lu. */
#include "diffusion_stepper.h"
#include "heating_stepper.h"

/* Over each step, the source is the mean of u at its two ends. */
static PetscErrorCode march(IrkStepper *diffusion, IrkStepper *heating, PetscInt steps) {
  const double dt = 1.0 / (double)steps;
  Vec mean, u;
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_create_vector(diffusion, NULL, &u));
  PetscCall(VecDuplicate(u, &mean));
  for (PetscInt step = 0; step < steps; step++) {
    PetscCall(VecCopy(u, mean));
    PetscCall(irk_stepper_advance(diffusion, dt));
    PetscCall(irk_stepper_get_solution(diffusion, u));
    PetscCall(VecAXPBY(mean, 0.5, 0.5, u));
    PetscCall(irk_stepper_set_function(heating, "source", mean));
    PetscCall(irk_stepper_advance(heating, dt));
  }
  PetscCall(VecDestroy(&mean));
  PetscCall(VecDestroy(&u));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv) {
  IrkStepper *diffusion, *heating;
  PetscInt steps = 20;
  double u, theta;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-steps", &steps, NULL));

  PetscCall(diffusion_stepper_create(PETSC_COMM_WORLD, &diffusion));
  PetscCall(heating_stepper_create(PETSC_COMM_WORLD, &heating));
  PetscCall(irk_stepper_set_options_prefix(diffusion, "diffusion_"));
  PetscCall(irk_stepper_set_options_prefix(heating, "heating_"));
  PetscCall(irk_stepper_set_constant(diffusion, "kappa", 0.05));
  PetscCall(irk_stepper_set_constant(heating, "kappa", 0.05));

  PetscCall(march(diffusion, heating, steps));
  PetscCall(irk_stepper_get_monitor(diffusion, "corner", &u));
  PetscCall(irk_stepper_get_monitor(heating, "corner", &theta));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.15g %.15g\n", u, theta));

  PetscCall(irk_stepper_destroy(&heating));
  PetscCall(irk_stepper_destroy(&diffusion));
  PetscCall(PetscFinalize());
  return 0;
}
