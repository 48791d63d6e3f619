/* libirk: a model that irkc compiled with --emit=library, inside a host's PETSc program.
 *
 *   IrkStepper *stepper;
 *   PetscCall(heat_create(comm, &stepper));                      from the emitted heat.h
 *   PetscCall(irk_stepper_set_constant(stepper, "N", 64));
 *   PetscCall(irk_stepper_advance(stepper, 0.1));
 *   PetscCall(irk_stepper_get_monitor(stepper, "L2", &error));
 *   PetscCall(irk_stepper_destroy(&stepper));
 *
 * The host initialises and finalises PETSc. Every call is collective on the stepper's communicator,
 * takes the same numbers on all ranks, and reports failure by a PETSc error code. */
#ifndef IRK_H
#define IRK_H

#include <petscsnes.h>

#ifdef __cplusplus
extern "C" {
#endif

struct IrkModel;
typedef struct IrkStepper IrkStepper;

/** Totals since the start of the run. The solvers' counts include rejected and failed steps. */
typedef struct {
  PetscInt64 steps, rejected_steps;
  PetscInt64 nonlinear_solves, nonlinear_iterations, linear_iterations;
  PetscInt64 dofs; /* of one stage */
} IrkStatistics;

/* ---- Life cycle ---- */

/** What PREFIX_create calls. It builds nothing yet, so that the calls below can have their say. */
PetscErrorCode irk_stepper_create(MPI_Comm comm, const struct IrkModel *model,
                                  IrkStepper **stepper);

/** Before set-up: the stepper's PETSc options start with `prefix`, as in -heat_snes_monitor.
 *  Steppers that live at the same time need different prefixes. */
PetscErrorCode irk_stepper_set_options_prefix(IrkStepper *stepper, const char *prefix);

/** Before set-up: a Gmsh file, or a DMPlex on the same communicator, replaces the model's mesh.
 *  Its cells must be of the same type. A DMPlex's markers are its "Face Sets" and "Cell Sets". */
PetscErrorCode irk_stepper_set_mesh_file(IrkStepper *stepper, const char *path);
PetscErrorCode irk_stepper_set_dm(IrkStepper *stepper, DM dm);

/** Builds the mesh, the initial values and the solver. Any call that needs them does this first.
 *  If it fails the stepper is as it was before, and may be given other settings. */
PetscErrorCode irk_stepper_set_up(IrkStepper *stepper);

/** Sets `*stepper`, which may be NULL already, to NULL. */
PetscErrorCode irk_stepper_destroy(IrkStepper **stepper);

/* ---- Constants, by the names that the model binds at top level ---- */

/** Constants computed from this one follow it. After set-up Functions do not, and a Constant that
 *  shapes the mesh is refused. */
PetscErrorCode irk_stepper_set_constant(IrkStepper *stepper, const char *name, double value);

/** Before set-up, a Constant that depends on a Function reads as NaN. After a step, the model's dt
 *  reads as the size of that step, until it is set again. */
PetscErrorCode irk_stepper_get_constant(IrkStepper *stepper, const char *name, double *value);

/** The same for a vector or a matrix of `size` entries, stored by rows. */
PetscErrorCode irk_stepper_set_constant_array(IrkStepper *stepper, const char *name, int size,
                                              const double *values);
PetscErrorCode irk_stepper_get_constant_array(IrkStepper *stepper, const char *name, int size,
                                              double *values);

/* ---- Functions, by name; NULL stands for the unknown ----
 *
 * A Vec holds a Function's dofs, each on one rank. Two steppers with the same mesh and the same
 * space number them alike, so a Vec from one fits the other. */

/** A new Vec that holds a copy of the Function. The caller destroys it. */
PetscErrorCode irk_stepper_create_vector(IrkStepper *stepper, const char *name, Vec *vector);

/** Copy the Function into the Vec, and the Vec into the Function. */
PetscErrorCode irk_stepper_get_function(IrkStepper *stepper, const char *name, Vec vector);
PetscErrorCode irk_stepper_set_function(IrkStepper *stepper, const char *name, Vec vector);

/** The same for the unknown. */
PetscErrorCode irk_stepper_get_solution(IrkStepper *stepper, Vec solution);
PetscErrorCode irk_stepper_set_solution(IrkStepper *stepper, Vec solution);

/** One component of one of the Function's fields at the point x. */
PetscErrorCode irk_stepper_evaluate(IrkStepper *stepper, const char *name, int field, int component,
                                    const double *x, double *value);

/* ---- Stepping ----
 *
 * A step that fails returns PETSC_ERR_NOT_CONVERGED and leaves the time and the solution as they
 * were before that step, so the host may try again with a shorter one. */

/** One step of exactly `dt`, without error control. */
PetscErrorCode irk_stepper_advance(IrkStepper *stepper, double dt);

/** One step of the stepper's own choice, the model's dt or an adaptive one, but not past `limit`.
 *  Does nothing if the time is `limit` already. */
PetscErrorCode irk_stepper_advance_towards(IrkStepper *stepper, double limit);

/** Such steps until the time is exactly `end`. */
PetscErrorCode irk_stepper_advance_to(IrkStepper *stepper, double end);

PetscErrorCode irk_stepper_get_time(IrkStepper *stepper, double *time);
PetscErrorCode irk_stepper_set_time(IrkStepper *stepper, double time);

/* ---- Results ---- */

/** The monitors are evaluated at most once for each state. */
PetscErrorCode irk_stepper_get_monitor(IrkStepper *stepper, const char *name, double *value);

PetscErrorCode irk_stepper_get_statistics(IrkStepper *stepper, IrkStatistics *statistics);

/** The SNES of the stage equations; borrowed. Its vectors are ordered [dof][stage]. */
PetscErrorCode irk_stepper_get_snes(IrkStepper *stepper, SNES *snes);

#ifdef __cplusplus
}
#endif

#endif
