/* Finding the cell that holds a point. */
#ifndef IRK_MESH_LOCATE_H
#define IRK_MESH_LOCATE_H

#include "mesh/mesh.h"

typedef struct {
  int rank;    /* that owns the cell, */
  int cell;    /* its number there, */
  double X[3]; /* and the point's reference coordinates; the last two are set on that rank only */
} IrkLocation;

/** Finds the lowest-numbered cell that holds x, and remembers it. A point outside the mesh is an
 *  error, reported at `where`. Collective. */
PetscErrorCode irk_mesh_locate(IrkMesh *mesh, const double *x, const char *where,
                               IrkLocation *location);

#endif
