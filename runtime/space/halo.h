/* Communication for arrays of rows: those that this rank owns, and then ghosts, which are copies of
 * other ranks' rows. All functions are collective, and free on one rank. */
#ifndef IRK_SPACE_HALO_H
#define IRK_SPACE_HALO_H

#include "base/compat.h"

enum { IRK_HALO_UNITS = 8 };

typedef struct {
  int num_owned, num_local;

  /* Private. */
  PetscSF copies;  /* roots: the owned rows; leaves: the ghosts, counted from zero */
  PetscSF returns; /* the same, but with a root for each leaf; made on demand */
  int num_shared;
  int *shared; /* [such a root]: its row */
  struct {
    int bytes;
    MPI_Datatype type;
  } units[IRK_HALO_UNITS];
  int next_unit; /* the one to replace */
} IrkHalo;

/** global[row] is the row's number in `owners`. */
PetscErrorCode irk_halo_create(PetscLayout owners, int num_local, const PetscInt *global,
                               IrkHalo *halo);
PetscErrorCode irk_halo_destroy(IrkHalo *halo);

/** Fills the ghosts of local[row][bytes] from their owners. */
PetscErrorCode irk_halo_update(IrkHalo *halo, size_t bytes, void *local);

/** Adds the ghosts of local[row][columns], which is not NULL, to their owners, and clears them. */
PetscErrorCode irk_halo_collect(IrkHalo *halo, int columns, float *local);

#endif
