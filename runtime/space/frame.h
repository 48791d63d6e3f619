/* An element on one cell: the two matrices between its physical and its reference basis and dofs.
 * Private to space/. */
#ifndef IRK_SPACE_FRAME_H
#define IRK_SPACE_FRAME_H

#include "mesh/mesh.h"

typedef struct {
  const IrkElement *element;
  const IrkMesh *mesh;
  double *basis, *dual; /* as in IrkElement; NULL for the identity */
} IrkFrame;

/** Not collective: irk_space_create has made the vertex sizes that the element needs. */
PetscErrorCode irk_frame_create(const IrkMesh *mesh, const IrkElement *element, IrkFrame *frame);
PetscErrorCode irk_frame_destroy(IrkFrame *frame);

void irk_frame_move(IrkFrame *frame, int cell);

/** The reference functions' weights in the function whose dofs are local[dofs[n * stride]]. */
void irk_frame_expand(const IrkFrame *frame, const double *local, const int *dofs, int stride,
                      double *weights);

/** One dof, from the values of all reference functionals, which lie `stride` apart. */
double irk_frame_dof(const IrkFrame *frame, int node, const double *functionals, int stride);

#endif
