/* Fields sampled at the nodes of VTK's Lagrange cells, of a degree that holds them all, and brought
 * to rank 0. Cells share points only if every field is continuous. All calls are collective. */
#ifndef IRK_IO_PICTURE_H
#define IRK_IO_PICTURE_H

#include "io/vtu.h"
#include "space/space.h"

typedef struct IrkPicture IrkPicture;

/** The name and the space are borrowed for the picture's life. */
typedef struct {
  const char *name;
  IrkSpace *space;
  int field;
} IrkPictureField;

/** There is at least one field. */
PetscErrorCode irk_picture_create(int num_fields, const IrkPictureField *fields,
                                  IrkPicture **result);

/** Accepts a pointer to NULL. */
PetscErrorCode irk_picture_destroy(IrkPicture **handle);

/** Takes the values of the picture's field `index` from a local array of its space. */
PetscErrorCode irk_picture_sample(IrkPicture *picture, int index, const double *local);

/** The picture with its latest samples; empty but on rank 0. Not collective. */
const IrkVtu *irk_picture_vtu(const IrkPicture *picture);

#endif
