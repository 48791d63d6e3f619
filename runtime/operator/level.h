/* A model discretised on one mesh: all that its kernels read. */
#ifndef IRK_OPERATOR_LEVEL_H
#define IRK_OPERATOR_LEVEL_H

#include "base/zeros.h"
#include "mesh/mesh.h"
#include "space/space.h"

#include <irk/descriptor.h>

typedef struct IrkLevel IrkLevel;

/** Read the members freely. The Functions' entries may be written too: bring their ghosts up to
 *  date afterwards, and invalidate the operators whose forms read them. */
struct IrkLevel {
  MPI_Comm comm;
  const IrkModel *model;
  IrkMesh *mesh;
  IrkSpace **spaces;  /* by space */
  double **functions; /* by function: [local dof] */
  IrkData data;       /* points at the above, and at the values */
  IrkLevel *coarser;  /* NULL until it is asked for */
};

/** Builds every space of the model, with all Functions zero. Collective. The mesh and the model's
 *  scalars, `values`, are borrowed for the life of the level. */
PetscErrorCode irk_level_create(const IrkModel *model, IrkMesh *mesh, const double *values,
                                IrkLevel **level);

/** Destroys the coarser levels too. Takes NULL. */
PetscErrorCode irk_level_destroy(IrkLevel **level);

/** The level on the next coarser mesh, or NULL. Collective; borrowed. It shares the values; its
 *  Functions are zero until irk_level_inject_functions. */
PetscErrorCode irk_level_get_coarser(IrkLevel *level, IrkLevel **coarser);

/** Carries the Functions, all but number `except` (-1: none), to the next coarser level, which must
 *  exist. Collective. */
PetscErrorCode irk_level_inject_functions(IrkLevel *level, int except);

#endif
