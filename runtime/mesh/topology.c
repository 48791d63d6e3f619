#include "mesh/topology.h"

#include "common/cell.h"

PetscErrorCode irk_entity_table_create(int num_vertices, size_t capacity, IrkEntityTable *table) {
  PetscFunctionBeginUser;
  *table = (IrkEntityTable){0};
  PetscCall(PetscCalloc1(num_vertices, &table->heads));
  PetscCall(PetscMalloc1(capacity, &table->links));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_entity_table_destroy(IrkEntityTable *table) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(table->heads));
  PetscCall(PetscFree(table->links));
  PetscFunctionReturn(0);
}

int irk_entity_table_find(IrkEntityTable *table, const int *vertices, int count, const int *which,
                          bool add) {
  int first = -1, second = -1, third = -1;
  for (int k = 0; k < count; k++) {
    const int vertex = vertices[which[k]];
    third = PetscMax(third, PetscMin(second, vertex));
    second = PetscMax(second, PetscMin(first, vertex));
    first = PetscMax(first, vertex);
  }
  for (int set = table->heads[first] - 1; set >= 0; set = table->links[set].next)
    if (table->links[set].second == second && table->links[set].third == third) return set;
  if (!add) return -1;
  table->links[table->count] = (struct IrkLink){table->heads[first] - 1, second, third};
  table->heads[first] = table->count + 1;
  return table->count++;
}

static PetscErrorCode number_entities(IrkMesh *mesh, int dim) {
  const IrkCell *reference = irk_cell(mesh->cell);
  IrkIncidence *entities = &mesh->entities[dim];
  const size_t total = (size_t)mesh->num_cells * entities->per_cell;
  IrkEntityTable table;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(total, &entities->of_cell));
  if (dim == mesh->dim) {
    for (int cell = 0; cell < mesh->num_cells; cell++) entities->of_cell[cell] = cell;
    entities->count = mesh->num_cells;
    PetscFunctionReturn(0);
  }
  PetscCall(irk_entity_table_create(mesh->entities[0].count, total, &table));
  for (int cell = 0; cell < mesh->num_cells; cell++)
    for (int e = 0; e < entities->per_cell; e++)
      entities->of_cell[cell * entities->per_cell + e] = irk_entity_table_find(
          &table, irk_mesh_cell_vertices(mesh, cell), reference->entity_num_vertices[dim],
          reference->entity_vertices[dim][e], true);
  entities->count = table.count;
  PetscCall(irk_entity_table_destroy(&table));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_entities(IrkMesh *mesh, int dim, const IrkIncidence **entities) {
  PetscFunctionBeginUser;
  if (dim > 0 && dim <= mesh->dim && !mesh->entities[dim].of_cell)
    PetscCall(number_entities(mesh, dim));
  *entities = &mesh->entities[dim];
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_facet_sides(IrkMesh *mesh, int (**sides)[2], int *crowded) {
  const IrkIncidence *facets;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_entities(mesh, mesh->dim - 1, &facets));
  PetscCall(PetscMalloc1(facets->count, sides));
  for (int f = 0; f < facets->count; f++) (*sides)[f][0] = (*sides)[f][1] = -1;
  *crowded = -1;
  for (int n = 0; n < mesh->num_cells * facets->per_cell; n++) {
    int *pair = (*sides)[facets->of_cell[n]];
    if (pair[1] >= 0) *crowded = n / facets->per_cell;
    pair[pair[0] >= 0] = n;
  }
  PetscFunctionReturn(0);
}
