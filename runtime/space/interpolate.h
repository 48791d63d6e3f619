/* Applying an element's dofs to an expression: on the whole mesh, or on marked facets.
 *
 * An interpolant writes one copy for each copy of the part; NULL stands for zero. Where cells
 * disagree on a dof, the lowest-numbered one decides. */
#ifndef IRK_SPACE_INTERPOLATE_H
#define IRK_SPACE_INTERPOLATE_H

#include "space/space.h"

/** Sets the part's dofs in a local array, ghosts included, and leaves the others. The interpolant
 *  may read that array. Collective. */
PetscErrorCode irk_space_interpolate(IrkSpace *space, IrkPart part, IrkFormKernel *interpolant,
                                     const IrkData *data, const IrkState *state, double *local);

/** Fills a local array with the function that is 1 in every copy of one field, and 0 in the other
 *  fields. Collective. */
PetscErrorCode irk_space_constant(IrkSpace *space, int field, double *local);

/** The dofs of a part that lie in the closure of some facets. */
typedef struct {
  int num_owned, num_local;
  int *dofs; /* the owned ones, then the ghosts */

  /* Private. */
  IrkSpace *space;
  IrkPart part;
  int num_cells;
  int *cells;   /* those that decide an owned dof */
  int *offsets; /* [num_cells + 1]: each one's range of `dofs` */
  int *nodes;   /* [owned dof / copies]: its node in that cell */
} IrkTrace;

/** No markers means the whole boundary. The space is borrowed. Collective. */
PetscErrorCode irk_trace_create(IrkSpace *space, IrkPart part, const IrkMarkers *markers,
                                IrkTrace **trace);

/** All dofs of the part, inside the mesh too. Not collective. */
PetscErrorCode irk_trace_create_everywhere(IrkSpace *space, IrkPart part, IrkTrace **trace);

/** Takes NULL. */
PetscErrorCode irk_trace_destroy(IrkTrace **trace);

/** Sets out[dof * stride] for the trace's owned dofs, visiting only their cells. The interpolant
 *  must not read `out`. Not collective. */
PetscErrorCode irk_trace_interpolate(const IrkTrace *trace, IrkFormKernel *interpolant,
                                     const IrkData *data, const IrkState *state, int stride,
                                     double *out);

#endif
