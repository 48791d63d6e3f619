#include "space/numbering.h"

#include "common/cell.h"
#include "mesh/memory.h"

#include <math.h>

/* Kernels index stage vectors with an int, so a space leaves room for the stages of any family. */
enum { STAGE_ROOM = 8 };

enum { UNSEEN = -1, FOREIGN = -2 };

/* The entities of one dimension that carry dofs. */
typedef struct {
  int size; /* dofs on each, of all fields */
  const IrkIncidence *entities;
  int *starts; /* [entity]: its first dof, or one of the marks above */
} Stratum;

static PetscErrorCode check_size(const IrkSpace *space, const Stratum *strata) {
  const IrkMesh *mesh = space->mesh;
  enum { DOFS, MAP_ENTRIES, NUM_SIZES };
  double largest[NUM_SIZES] = {[MAP_ENTRIES] = (double)mesh->num_cells * space->dofs_per_cell};
  double total;
  PetscFunctionBeginUser;
  for (int dim = 0; dim <= mesh->dim; dim++)
    if (strata[dim].size) largest[DOFS] += (double)strata[dim].size * strata[dim].entities->count;
  PetscCallMPI(MPI_Allreduce(&largest[DOFS], &total, 1, MPI_DOUBLE, MPI_SUM, mesh->comm));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, largest, NUM_SIZES, MPI_DOUBLE, MPI_MAX, mesh->comm));
  PetscCheck(largest[DOFS] * STAGE_ROOM <= INT_MAX && largest[MAP_ENTRIES] <= INT_MAX &&
                 total * STAGE_ROOM <= (double)PETSC_MAX_INT,
             mesh->comm, PETSC_ERR_USER_INPUT,
             "the function space is too large: it would have %.3g unknowns, and the limits are %d "
             "on one rank and %.3g in all",
             total, INT_MAX / STAGE_ROOM, (double)PETSC_MAX_INT / STAGE_ROOM);
  /* The map, and the ten vectors that even the leanest solver needs. */
  const double bytes = sizeof(int) * largest[MAP_ENTRIES] + 10 * sizeof(double) * largest[DOFS];
  PetscCall(irk_check_memory(mesh->comm, bytes, "FunctionSpace", "the space"));
  PetscFunctionReturn(0);
}

/* An entity that a lower-numbered cell of another rank touches belongs to that rank or a lower. */
static void mark_foreign(const IrkMesh *mesh, Stratum *stratum) {
  const IrkIncidence *entities = stratum->entities;
  for (int e = 0; e < entities->count; e++) stratum->starts[e] = UNSEEN;
  for (int cell = mesh->num_owned; cell < mesh->num_cells; cell++)
    for (int e = 0; e < entities->per_cell && mesh->global[cell] < mesh->first; e++)
      stratum->starts[entities->of_cell[cell * entities->per_cell + e]] = FOREIGN;
}

/* Gives dofs, from `count` on, to the unnumbered entities of some cells. */
static int number_entities(Stratum *strata, int num_cells, bool foreign_too, int count) {
  for (int cell = 0; cell < num_cells; cell++)
    for (Stratum *stratum = strata; stratum < strata + 4; stratum++) {
      const IrkIncidence *entities = stratum->entities;
      for (int e = 0; stratum->size && e < entities->per_cell; e++) {
        int *start = &stratum->starts[entities->of_cell[cell * entities->per_cell + e]];
        if (*start >= 0 || (*start == FOREIGN && !foreign_too)) continue;
        *start = count;
        count += stratum->size;
      }
    }
  return count;
}

/* Where a hexahedron's node lies among the `count` of its edge or face, in the frame that all cells
 * around it share: from the entity's lowest vertex, first towards the lower of its neighbours. */
static int shared_position(const int *vertices, int dim, int entity, int count, int node) {
  const int *corners = irk_cell(IRK_HEXAHEDRON)->entity_vertices[dim][entity];
  if (dim == 1) return vertices[corners[0]] < vertices[corners[1]] ? node : count - 1 - node;
  int origin = 0;
  for (int k = 1; k < 4; k++)
    if (vertices[corners[k]] < vertices[corners[origin]]) origin = k;
  const int side = (int)lround(sqrt(count));
  const int a = origin & 1 ? side - 1 - node % side : node % side;
  const int b = origin & 2 ? side - 1 - node / side : node / side;
  const bool swap = vertices[corners[origin ^ 2]] < vertices[corners[origin ^ 1]];
  return swap ? a * side + b : b * side + a;
}

/* One field's dofs on a cell's entities of one dimension, where `before` dofs of earlier fields
 * precede them on each. Returns the end of what it wrote. */
static int *map_entities(IrkSpace *space, const Stratum *stratum, int field, int dim, int before,
                         int cell, int *dofs) {
  const IrkMesh *mesh = space->mesh;
  const IrkField *spec = &space->spec->fields[field];
  const int count = spec->element->entity_dofs[dim], per_cell = stratum->entities->per_cell;
  const bool permuted = mesh->cell == IRK_HEXAHEDRON && count > 1 && (dim == 1 || dim == 2);
  const int *vertices = irk_mesh_cell_vertices(mesh, cell);
  for (int e = 0; e < per_cell; e++) {
    const int start = stratum->starts[stratum->entities->of_cell[cell * per_cell + e]] + before;
    for (int node = 0; node < count; node++) {
      const int position = permuted ? shared_position(vertices, dim, e, count, node) : node;
      for (int copy = 0; copy < spec->copies; copy++) {
        *dofs = start + position * spec->copies + copy;
        space->copy_of[*dofs++] = (unsigned short)(space->copy_offsets[field] + copy);
      }
    }
  }
  return dofs;
}

static void map_cells(IrkSpace *space, const Stratum *strata) {
  int *dofs = space->dofs;
  for (int cell = 0; cell < space->mesh->num_cells; cell++) {
    int before[4] = {0};
    for (int field = 0; field < space->spec->num_fields; field++)
      for (int dim = 0; dim < 4; dim++) {
        const IrkField *spec = &space->spec->fields[field];
        const int size = spec->element->entity_dofs[dim] * spec->copies;
        if (size) dofs = map_entities(space, &strata[dim], field, dim, before[dim], cell, dofs);
        before[dim] += size;
      }
  }
}

PetscErrorCode irk_space_number_locally(IrkSpace *space) {
  IrkMesh *mesh = space->mesh;
  Stratum strata[4] = {0};
  PetscFunctionBeginUser;
  for (int dim = 0; dim <= mesh->dim; dim++) {
    for (int field = 0; field < space->spec->num_fields; field++) {
      const IrkField *spec = &space->spec->fields[field];
      strata[dim].size += spec->element->entity_dofs[dim] * spec->copies;
    }
    if (strata[dim].size) PetscCall(irk_mesh_entities(mesh, dim, &strata[dim].entities));
  }
  PetscCall(check_size(space, strata));
  for (int dim = 0; dim <= mesh->dim; dim++) {
    if (strata[dim].size == 0) continue;
    PetscCall(PetscMalloc1(strata[dim].entities->count, &strata[dim].starts));
    mark_foreign(mesh, &strata[dim]);
  }
  space->num_local = space->num_owned = number_entities(strata, mesh->num_owned, false, 0);
  if (mesh->num_cells > mesh->num_owned)
    space->num_local = number_entities(strata, mesh->num_cells, true, space->num_owned);
  PetscCall(PetscMalloc1((size_t)mesh->num_cells * space->dofs_per_cell, &space->dofs));
  PetscCall(PetscMalloc1(space->num_local, &space->copy_of));
  map_cells(space, strata);
  for (int dim = 0; dim <= mesh->dim; dim++) PetscCall(PetscFree(strata[dim].starts));
  PetscFunctionReturn(0);
}

/* Owned cells tell their copies the numbers that they know. After one round a rank knows all dofs
 * of its owned cells, and after two all of its ghost cells. */
static PetscErrorCode learn_ghost_numbers(IrkSpace *space) {
  const IrkMesh *mesh = space->mesh;
  const size_t owned = (size_t)mesh->num_owned * space->dofs_per_cell;
  const size_t total = (size_t)mesh->num_cells * space->dofs_per_cell;
  PetscInt *numbers;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(total, &numbers));
  for (int round = 0; round < 2; round++) {
    for (size_t n = 0; n < owned; n++) numbers[n] = space->global[space->dofs[n]];
    PetscCall(irk_mesh_update_ghosts(mesh, sizeof *numbers * space->dofs_per_cell, numbers));
    for (size_t n = owned; n < total; n++)
      if (numbers[n] >= 0) space->global[space->dofs[n]] = numbers[n];
  }
  PetscCall(PetscFree(numbers));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_number_globally(IrkSpace *space) {
  MPI_Comm comm = space->mesh->comm;
  PetscLayout layout;
  PetscFunctionBeginUser;
  PetscCall(PetscLayoutCreateFromSizes(comm, space->num_owned, PETSC_DECIDE, 1, &layout));
  PetscCall(PetscLayoutGetSize(layout, &space->num_global));
  PetscCall(PetscLayoutGetRange(layout, &space->first, NULL));
  PetscCall(PetscMalloc1(space->num_local, &space->global));
  for (int dof = 0; dof < space->num_local; dof++)
    space->global[dof] = dof < space->num_owned ? space->first + dof : -1;
  if (layout->size > 1) PetscCall(learn_ghost_numbers(space));
  PetscCall(irk_halo_create(layout, space->num_local, space->global, &space->halo));
  PetscCall(PetscLayoutDestroy(&layout));
  PetscFunctionReturn(0);
}
