/* Fields sampled at the nodes of VTK's Lagrange cells, of a degree that holds them all, and brought
 * to rank 0. Cells share points only if every field is continuous. All calls are collective. */
#ifndef IRK_IO_GRID_H
#define IRK_IO_GRID_H

#include "io/vtu.h"
#include "space/space.h"

typedef struct IrkGrid IrkGrid;

/** The name and the space are borrowed for the grid's life. */
typedef struct {
  const char *name;
  IrkSpace *space;
  int field;
} IrkGridField;

/** There is at least one field. */
PetscErrorCode irk_grid_create(int num_fields, const IrkGridField *fields, IrkGrid **result);

/** Accepts a pointer to NULL. */
PetscErrorCode irk_grid_destroy(IrkGrid **handle);

/** Takes the values of the grid's field `index` from a local array of its space. */
PetscErrorCode irk_grid_sample(IrkGrid *grid, int index, const double *local);

/** The grid with its latest samples; empty but on rank 0. Not collective. */
const IrkVtu *irk_grid_vtu(const IrkGrid *grid);

#endif
