/* Finds the cells around each entity, and picks their dofs by the vertices that each lies on. */
#include "precond/patches.h"

#include "common/cell.h"

typedef struct {
  const IrkLayout *layout;
  const IrkCell *cell;
  int dim;
  const IrkIncidence *entities;
  size_t *starts, *around; /* each entity's places in entities->of_cell */
  unsigned *supports;      /* [cell dof]: it joins the patches of entities within these vertices */
  int *last_entity;        /* [local dof]: the latest whose patch it joined, plus one */
} Finder;

static void find_supports(const Finder *finder, const bool *closed) {
  const IrkSpaceSpec *spec = finder->layout->space->spec;
  unsigned *support = finder->supports;
  for (int f = 0; f < spec->num_fields; f++) {
    const IrkField *field = &spec->fields[f];
    for (int dim = 0; dim <= finder->cell->dim; dim++)
      for (int entity = 0; entity < finder->cell->num_entities[dim]; entity++)
        for (int k = 0; k < field->element->entity_dofs[dim] * field->copies; k++)
          *support++ = closed[f] ? ~0U : irk_cell_entity_mask(finder->cell, dim, entity);
  }
}

static PetscErrorCode invert_incidence(Finder *finder) {
  const IrkIncidence *entities = finder->entities;
  const size_t places = (size_t)finder->layout->level->mesh->num_cells * entities->per_cell;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(entities->count + 2, &finder->starts));
  PetscCall(PetscMalloc1(places, &finder->around));
  for (size_t k = 0; k < places; k++) finder->starts[entities->of_cell[k] + 2]++;
  for (int e = 0; e < entities->count; e++) finder->starts[e + 2] += finder->starts[e + 1];
  for (size_t k = 0; k < places; k++)
    finder->around[finder->starts[entities->of_cell[k] + 1]++] = k;
  PetscFunctionReturn(0);
}

/* Whether this place is the entity's first in the lowest-numbered cell around it. */
static bool decides_entity(const Finder *finder, int entity, size_t place) {
  const PetscInt *global = finder->layout->level->mesh->global;
  const int per_cell = finder->entities->per_cell;
  size_t lowest = finder->around[finder->starts[entity]];
  for (size_t k = finder->starts[entity]; k < finder->starts[entity + 1]; k++)
    if (global[finder->around[k] / per_cell] < global[lowest / per_cell])
      lowest = finder->around[k];
  return lowest == place;
}

/* Returns the number of dofs in the entity's patch, and lists them unless `dofs` is NULL. */
static int collect_dofs(const Finder *finder, int entity, int *dofs) {
  const IrkLayout *layout = finder->layout;
  const int per_cell = finder->entities->per_cell;
  int count = 0;
  for (size_t k = finder->starts[entity]; k < finder->starts[entity + 1]; k++) {
    const int cell = (int)(finder->around[k] / per_cell);
    const int side = (int)(finder->around[k] % per_cell);
    const unsigned vertices = irk_cell_entity_mask(finder->cell, finder->dim, side);
    const int *cell_dofs = irk_space_cell_dofs(layout->space, cell);
    for (int n = 0; n < layout->space->dofs_per_cell; n++) {
      const int dof = cell_dofs[n];
      if ((finder->supports[n] & vertices) != vertices) continue;
      if (layout->is_fixed[dof] || finder->last_entity[dof] == entity + 1) continue;
      finder->last_entity[dof] = entity + 1;
      if (dofs) dofs[count] = dof;
      count++;
    }
  }
  return count;
}

/* Patches follow the cells, as the dofs do. Lists them if there is room, and else only counts. */
static PetscErrorCode collect_patches(const Finder *finder, IrkPatches *patches) {
  const size_t places = (size_t)finder->layout->level->mesh->num_owned * finder->entities->per_cell;
  PetscFunctionBeginUser;
  PetscCall(PetscArrayzero(finder->last_entity, finder->layout->num_local));
  patches->count = 0;
  for (size_t place = 0; place < places; place++) {
    const int entity = finder->entities->of_cell[place];
    if (!decides_entity(finder, entity, place)) continue;
    const size_t start = patches->starts[patches->count];
    const int count = collect_dofs(finder, entity, patches->dofs ? patches->dofs + start : NULL);
    if (count) patches->starts[++patches->count] = start + count;
    patches->largest = PetscMax(patches->largest, count);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_patches_create(const IrkLayout *layout, int dim, const bool *closed,
                                  IrkPatches *patches) {
  IrkMesh *mesh = layout->level->mesh;
  Finder finder = {.layout = layout, .cell = irk_cell(mesh->cell), .dim = dim};
  PetscFunctionBeginUser;
  *patches = (IrkPatches){0};
  PetscCall(irk_mesh_entities(mesh, dim, &finder.entities));
  PetscCall(PetscMalloc2(layout->space->dofs_per_cell, &finder.supports, layout->num_local,
                         &finder.last_entity));
  find_supports(&finder, closed);
  PetscCall(invert_incidence(&finder));

  PetscCall(PetscCalloc1(finder.entities->count + 1, &patches->starts));
  PetscCall(collect_patches(&finder, patches));
  PetscCall(PetscMalloc1(patches->starts[patches->count], &patches->dofs));
  PetscCall(collect_patches(&finder, patches));

  PetscCall(PetscFree2(finder.supports, finder.last_entity));
  PetscCall(PetscFree(finder.starts));
  PetscCall(PetscFree(finder.around));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_patches_destroy(IrkPatches *patches) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(patches->starts));
  PetscCall(PetscFree(patches->dofs));
  PetscFunctionReturn(0);
}
