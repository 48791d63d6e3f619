/* The numbering of a space's dofs on a mesh.
 *
 * A local array holds the owned dofs, then the ghosts: all dofs of all local cells. Dofs are
 * numbered entity by entity, as the cells first reach them; within an entity field by field, node
 * by node, copy by copy. Owned dof i has the global number first + i. */
#ifndef IRK_SPACE_SPACE_H
#define IRK_SPACE_SPACE_H

#include "mesh/mesh.h"
#include "space/halo.h"

/** Read-only outside space/. */
typedef struct {
  IrkMesh *mesh;            /* borrowed */
  const IrkSpaceSpec *spec; /* borrowed */

  int dofs_per_cell;
  int *field_offsets; /* [field + 1]: where each field starts among a cell's dofs */
  int *dofs;          /* [cell][cell dof], as in IrkData */

  int num_owned, num_local;
  PetscInt num_global, first;
  PetscInt *global; /* [local dof] */

  /* A space's copies are counted through all its fields: those of field f start at
   * copy_offsets[f]. irk_space_part_of turns a dof into its field and copy. */
  int *copy_offsets;       /* [field + 1] */
  unsigned short *copy_of; /* [local dof] */
  IrkPart *parts;          /* [copy] */

  IrkHalo halo;
} IrkSpace;

/** Collective. Refuses a space that indices or memory cannot hold, and leaves `*space` NULL. */
PetscErrorCode irk_space_create(IrkMesh *mesh, const IrkSpaceSpec *spec, IrkSpace **space);

/** Collective; takes NULL. */
PetscErrorCode irk_space_destroy(IrkSpace **space);

/** Fills the ghosts of local[dof][columns] from their owners. Collective; free on one rank. */
PetscErrorCode irk_space_update(IrkSpace *space, int columns, double *local);

/** The same for rows of any type: local[dof][bytes]. */
PetscErrorCode irk_space_update_bytes(IrkSpace *space, size_t bytes, void *local);

/** A global Vec of the owned dofs, [dof][columns], without ghosts. Collective. */
PetscErrorCode irk_space_create_vector(const IrkSpace *space, int columns, Vec *vector);

/** Copies such a Vec into local[dof][columns], and fills the ghosts. Collective. */
PetscErrorCode irk_space_localise(IrkSpace *space, int columns, Vec vector, double *local);

/** Copies a part of one local array into a part of another, ghosts included. The two parts have
 *  the same element and as many copies, on the same mesh. Not collective. */
void irk_space_copy_part(const IrkSpace *from, IrkPart from_part, const double *source,
                         const IrkSpace *to, IrkPart to_part, double *target);

/** The cell dofs of a part: node n's k-th copy is first + n * stride + k, for k < copies. */
typedef struct {
  const IrkElement *element;
  int first, stride, copies;
} IrkPartLayout;

IrkPartLayout irk_space_layout(const IrkSpace *space, IrkPart part);

/** The field and copy of a cell dof. */
IrkPart irk_space_part_at(const IrkSpace *space, int cell_dof);

static inline IrkPart irk_space_part_of(const IrkSpace *space, int dof) {
  return space->parts[space->copy_of[dof]];
}

static inline const int *irk_space_cell_dofs(const IrkSpace *space, int cell) {
  return space->dofs + (size_t)cell * space->dofs_per_cell;
}

#endif
