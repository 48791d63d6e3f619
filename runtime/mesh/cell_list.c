/* A draft from a list of cells, as a Gmsh file or a DMPlex gives it. */
#include "mesh/draft.h"
#include "mesh/labels.h"
#include "mesh/topology.h"

static PetscErrorCode check_kind(const IrkMesh *draft, const IrkGmsh *list, const char *name) {
  PetscFunctionBeginUser;
  PetscCheck(list->cell == draft->cell, draft->comm, PETSC_ERR_USER_INPUT,
             "%s: the mesh has %s cells, but the model was compiled for %s cells", name,
             irk_cell(list->cell)->name, irk_cell(draft->cell)->name);
  PetscCheck(list->order == 1 || draft->geometry == IRK_GEOMETRY_CURVED, draft->comm,
             PETSC_ERR_USER_INPUT,
             "%s: the mesh has curved (second-order) cells, but the model was compiled for "
             "straight ones; name this file in the model's Mesh(...)",
             name);
  PetscFunctionReturn(0);
}

/* A straight cell in a curved mesh has its further nodes at the middles of its entities. */
static void fill_cell(IrkMesh *draft, const IrkGmsh *list, int cell) {
  const IrkCell *reference = irk_cell(draft->cell);
  const int *nodes = list->cells + (size_t)cell * list->nodes_per_cell;
  const size_t width = draft->dim;
  double *x = irk_mesh_cell_nodes(draft, cell);
  memcpy(irk_mesh_cell_vertices(draft, cell), nodes, sizeof *nodes * reference->num_vertices);
  for (int n = 0; n < list->nodes_per_cell; n++)
    memcpy(x + n * width, list->coordinates + nodes[n] * width, sizeof *x * width);
  for (int n = list->nodes_per_cell; n < draft->nodes_per_cell; n++) {
    int dim, entity;
    irk_cell_node_entity(reference, n, &dim, &entity);
    const int count = reference->entity_num_vertices[dim];
    for (size_t i = 0; i < width; i++) {
      double sum = 0;
      for (int k = 0; k < count; k++)
        sum += x[reference->entity_vertices[dim][entity][k] * width + i];
      x[n * width + i] = sum / count;
    }
  }
}

static PetscErrorCode label_facets(IrkMesh *draft, const IrkGmsh *list) {
  const IrkCell *reference = irk_cell(draft->cell);
  const int size = reference->entity_num_vertices[draft->dim - 1], in_order[] = {0, 1, 2, 3};
  int *labels, *label_of_set;
  IrkEntityTable table;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(list->num_facets, &labels, list->num_facets, &label_of_set));
  PetscCall(irk_labels_build(&draft->labels[IRK_FACET_LABELS], &list->facet_groups, labels));
  PetscCall(irk_entity_table_create(list->num_vertices, list->num_facets, &table));
  for (int f = 0; f < list->num_facets; f++) {
    const int *vertices = list->facets + (size_t)f * size;
    label_of_set[irk_entity_table_find(&table, vertices, size, in_order, true)] = labels[f];
  }
  for (int cell = 0; cell < draft->num_cells; cell++)
    for (int f = 0; f < reference->num_facets; f++) {
      const int set = irk_entity_table_find(&table, irk_mesh_cell_vertices(draft, cell), size,
                                            reference->entity_vertices[draft->dim - 1][f], false);
      if (set >= 0) irk_mesh_cell_facet_labels(draft, cell)[f] = label_of_set[set];
    }
  PetscCall(irk_entity_table_destroy(&table));
  PetscCall(PetscFree2(labels, label_of_set));
  PetscFunctionReturn(0);
}

static PetscErrorCode refuse_cell(const IrkMesh *draft, int cell, const char *name,
                                  const char *fault) {
  double x[3];
  PetscFunctionBeginUser;
  irk_mesh_cell_centre(draft, cell, x);
  SETERRQ(draft->comm, PETSC_ERR_USER_INPUT, "%s: the cell around (%g, %g, %g) %s", name, x[0],
          x[1], x[2], fault);
}

static PetscErrorCode find_boundary(IrkMesh *draft, const char *name) {
  const IrkIncidence *facets = &draft->entities[draft->dim - 1];
  int(*sides)[2], crowded;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_facet_sides(draft, &sides, &crowded));
  for (int f = 0; f < facets->count; f++) {
    const int side = sides[f][0];
    if (side >= 0 && sides[f][1] < 0)
      draft->exterior[side / facets->per_cell] |= 1U << side % facets->per_cell;
  }
  PetscCall(PetscFree(sides));
  if (crowded >= 0)
    PetscCall(refuse_cell(draft, crowded, name, "shares a facet with more than one other cell"));
  PetscFunctionReturn(0);
}

static int find_repeated_vertex(const IrkMesh *draft) {
  for (int cell = 0; cell < draft->num_cells; cell++) {
    const int *vertices = irk_mesh_cell_vertices(draft, cell);
    for (int a = 1; a < draft->entities[0].per_cell; a++)
      for (int b = 0; b < a; b++)
        if (vertices[a] == vertices[b]) return cell;
  }
  return -1;
}

PetscErrorCode irk_draft_cell_list(IrkMesh *draft, const IrkGmsh *list, const char *name) {
  PetscFunctionBeginUser;
  PetscCall(check_kind(draft, list, name));
  PetscCall(irk_draft_allocate(draft, list->num_cells));
  draft->entities[0].count = list->num_vertices;
  for (int cell = 0; cell < list->num_cells; cell++) fill_cell(draft, list, cell);
  const int repeating = find_repeated_vertex(draft);
  if (repeating >= 0) PetscCall(refuse_cell(draft, repeating, name, "names a vertex twice"));
  const int degenerate = irk_draft_find_degenerate(draft, draft->num_cells);
  if (degenerate >= 0) PetscCall(refuse_cell(draft, degenerate, name, "is flat or folded"));

  PetscCall(PetscCalloc1(IRK_NUM_LABEL_KINDS, &draft->labels));
  PetscCall(
      irk_labels_build(&draft->labels[IRK_CELL_LABELS], &list->cell_groups, draft->cell_labels));
  PetscCall(label_facets(draft, list));
  PetscCall(find_boundary(draft, name));
  PetscCall(irk_draft_order(draft));
  PetscCall(irk_draft_orient(draft, name));
  PetscFunctionReturn(0);
}
