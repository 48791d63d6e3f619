/* A model's scalars, mesh and Functions, and the actions that give them their values. */
#ifndef IRK_STEPPER_INSTANCE_H
#define IRK_STEPPER_INSTANCE_H

#include "stepper/equations.h"
#include "stepper/scalars.h"

typedef struct IrkProjection IrkProjection;

typedef struct {
  IrkScalars scalars;
  char prefix[128]; /* of PETSc's options */
  char *mesh_file;  /* NULL, or what replaces the model's mesh; */
  DM dm;            /* likewise */
  IrkMesh *mesh;
  IrkLevel *level;
  IrkProjection *projections; /* kept, since a monitor repeats its own at every step */
} IrkInstance;

/** Runs the model's set-up actions. Collective, like the rest. */
PetscErrorCode irk_instance_build(IrkInstance *instance);

/** Frees all that irk_instance_build made, or began to make. */
PetscErrorCode irk_instance_clear(IrkInstance *instance);

PetscErrorCode irk_instance_perform(IrkInstance *instance, IrkActions actions);

#endif
