/* A host's DMPlex as a list of cells. Each rank describes its own cells in records of numbers,
 * which all ranks then gather. */
#include "mesh/draft.h"
#include "mesh/row.h"

#include <petscdmplex.h>
#include <stdlib.h>

/* A cell as PETSc has it: its vertices' global numbers and places, in our order. */
typedef struct {
  int vertices[IRK_MAX_CELL_VERTICES];
  double x[IRK_MAX_CELL_VERTICES][3];
} CellRecord;

/* A labelled cell, known by its number, or a labelled facet, known by its rising vertices. */
typedef struct {
  int key[4], value;
} Tag;

typedef struct {
  DM dm;
  MPI_Comm comm;
  const IrkCell *reference;
  PetscInt first_vertex, end_vertex;
  const PetscInt *vertex_numbers, *cell_numbers; /* global; -(n + 1) where another rank owns it */
} Plex;

/* An array that irk_gmsh_destroy or free releases. */
static PetscErrorCode allocate(size_t count, size_t size, void *address) {
  void *array = calloc(count + 1, size);
  PetscFunctionBeginUser;
  memcpy(address, &array, sizeof array);
  PetscCheck(array, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory for the mesh");
  PetscFunctionReturn(0);
}

/* Replaces each rank's *count records by those of all ranks. */
static PetscErrorCode gather(MPI_Comm comm, size_t bytes, int *count, void *address) {
  PetscMPIInt size, *counts, *starts;
  MPI_Datatype record;
  void *mine, *all;
  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_size(comm, &size));
  PetscCall(PetscCalloc2(size, &counts, size + 1, &starts));
  PetscCallMPI(MPI_Allgather(count, 1, MPI_INT, counts, 1, MPI_INT, comm));
  for (int rank = 0; rank < size; rank++) starts[rank + 1] = starts[rank] + counts[rank];
  memcpy(&mine, address, sizeof mine);
  PetscCall(allocate(starts[size], bytes, address));
  memcpy(&all, address, sizeof all);
  PetscCall(irk_row_type_create(bytes, &record));
  PetscCallMPI(MPI_Allgatherv(mine, *count, record, all, counts, starts, record, comm));
  PetscCallMPI(MPI_Type_free(&record));
  free(mine);
  *count = starts[size];
  PetscCall(PetscFree2(counts, starts));
  PetscFunctionReturn(0);
}

static PetscErrorCode find_cell_type(Plex *plex) {
  static const DMPolytopeType types[IRK_NUM_CELL_TYPES] = {
      DM_POLYTOPE_SEGMENT, DM_POLYTOPE_TRIANGLE, DM_POLYTOPE_QUADRILATERAL, DM_POLYTOPE_TETRAHEDRON,
      DM_POLYTOPE_HEXAHEDRON};
  PetscInt first, end;
  unsigned seen = 0;
  PetscFunctionBeginUser;
  PetscCall(DMPlexGetHeightStratum(plex->dm, 0, &first, &end));
  for (PetscInt cell = first; cell < end; cell++) {
    DMPolytopeType type;
    int ours = 0;
    PetscCall(DMPlexGetCellType(plex->dm, cell, &type));
    while (ours < IRK_NUM_CELL_TYPES && types[ours] != type) ours++;
    seen |= 1U << ours;
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &seen, 1, MPI_UNSIGNED, MPI_BOR, plex->comm));
  for (int type = 0; type < IRK_NUM_CELL_TYPES; type++)
    if (seen == 1U << type) plex->reference = irk_cell((IrkCellType)type);
  PetscCheck(plex->reference, plex->comm, PETSC_ERR_USER_INPUT,
             "DMPlex: the mesh needs cells of one type: intervals, triangles, quadrilaterals, "
             "tetrahedra or hexahedra");
  PetscFunctionReturn(0);
}

/* Only one point for each vertex, in a space of the cells' dimension, describes the cells. */
static PetscErrorCode check_coordinates(const Plex *plex) {
  PetscInt dim, size = 0;
  PetscBool periodic;
  Vec coordinates;
  PetscFunctionBeginUser;
  PetscCall(DMGetCoordinateDim(plex->dm, &dim));
  PetscCall(DMGetCoordinatesLocalized(plex->dm, &periodic));
  PetscCall(DMGetCoordinatesLocal(plex->dm, &coordinates));
  if (coordinates) PetscCall(VecGetLocalSize(coordinates, &size));
  int plain = !periodic && dim == plex->reference->dim &&
              size == dim * (plex->end_vertex - plex->first_vertex);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &plain, 1, MPI_INT, MPI_LAND, plex->comm));
  PetscCheck(plain, plex->comm, PETSC_ERR_USER_INPUT,
             "DMPlex: periodic meshes, curved cells and surfaces in space cannot be imported");
  PetscFunctionReturn(0);
}

static PetscErrorCode closure_vertices(const Plex *plex, PetscInt point, PetscInt *vertices) {
  PetscInt size, *closure = NULL;
  PetscFunctionBeginUser;
  PetscCall(DMPlexGetTransitiveClosure(plex->dm, point, PETSC_TRUE, &size, &closure));
  for (PetscInt n = 0; n < 2 * size; n += 2)
    if (closure[n] >= plex->first_vertex && closure[n] < plex->end_vertex) *vertices++ = closure[n];
  PetscCall(DMPlexRestoreTransitiveClosure(plex->dm, point, PETSC_TRUE, &size, &closure));
  PetscFunctionReturn(0);
}

static int plain_number(PetscInt number) { return (int)(number < 0 ? -(number + 1) : number); }

static int global_vertex(const Plex *plex, PetscInt point) {
  return plain_number(plex->vertex_numbers[point - plex->first_vertex]);
}

static PetscErrorCode describe_cell(const Plex *plex, PetscInt cell, CellRecord *record) {
  /* PETSc goes around a quadrilateral, and around a hexahedron's two ends in opposite senses. */
  static const int orders[IRK_NUM_CELL_TYPES][IRK_MAX_CELL_VERTICES] = {
      {0, 1}, {0, 1, 2}, {0, 1, 3, 2}, {0, 1, 2, 3}, {0, 3, 1, 2, 4, 5, 7, 6}};
  PetscInt points[IRK_MAX_CELL_VERTICES] = {0}, offset;
  PetscSection section;
  Vec coordinates;
  const PetscScalar *x;
  PetscFunctionBeginUser;
  PetscCall(closure_vertices(plex, cell, points));
  PetscCall(DMGetCoordinateSection(plex->dm, &section));
  PetscCall(DMGetCoordinatesLocal(plex->dm, &coordinates));
  PetscCall(VecGetArrayRead(coordinates, &x));
  for (int v = 0; v < plex->reference->num_vertices; v++) {
    const PetscInt point = points[orders[plex->reference->type][v]];
    record->vertices[v] = global_vertex(plex, point);
    PetscCall(PetscSectionGetOffset(section, point, &offset));
    PetscCall(PetscArraycpy(record->x[v], x + offset, plex->reference->dim));
  }
  PetscCall(VecRestoreArrayRead(coordinates, &x));
  PetscFunctionReturn(0);
}

static PetscErrorCode import_cells(const Plex *plex, IrkGmsh *list) {
  const int per_cell = list->nodes_per_cell, dim = list->dimension;
  PetscInt first, end;
  CellRecord *records;
  PetscFunctionBeginUser;
  PetscCall(DMPlexGetHeightStratum(plex->dm, 0, &first, &end));
  PetscCall(allocate(end - first, sizeof *records, &records));
  for (PetscInt cell = first; cell < end; cell++)
    if (plex->cell_numbers[cell - first] >= 0)
      PetscCall(describe_cell(plex, cell, &records[list->num_cells++]));
  PetscCall(gather(plex->comm, sizeof *records, &list->num_cells, &records));
  for (int cell = 0; cell < list->num_cells; cell++)
    for (int v = 0; v < per_cell; v++)
      list->num_vertices = PetscMax(list->num_vertices, records[cell].vertices[v] + 1);
  list->num_nodes = list->num_vertices;
  PetscCall(allocate(list->num_cells, sizeof(int) * per_cell, &list->cells));
  PetscCall(allocate(list->num_nodes, sizeof(double) * dim, &list->coordinates));
  for (int cell = 0; cell < list->num_cells; cell++)
    for (int v = 0; v < per_cell; v++) {
      const int vertex = list->cells[(size_t)cell * per_cell + v] = records[cell].vertices[v];
      memcpy(list->coordinates + (size_t)vertex * dim, records[cell].x[v], sizeof(double) * dim);
    }
  free(records);
  PetscFunctionReturn(0);
}

static PetscErrorCode key_of_point(const Plex *plex, int height, PetscInt point, Tag *tag) {
  const int count = plex->reference->entity_num_vertices[plex->reference->dim - 1];
  PetscInt vertices[IRK_MAX_CELL_VERTICES] = {0};
  PetscFunctionBeginUser;
  if (height == 0) {
    tag->key[0] = plain_number(plex->cell_numbers[point]);
    PetscFunctionReturn(0);
  }
  PetscCall(closure_vertices(plex, point, vertices));
  for (int k = 0; k < count; k++) vertices[k] = global_vertex(plex, vertices[k]);
  PetscCall(PetscSortInt(count, vertices));
  for (int k = 0; k < count; k++) tag->key[k] = (int)vertices[k];
  PetscFunctionReturn(0);
}

/* Appends the points of one height to which the label gives a value. */
static PetscErrorCode add_tags(const Plex *plex, DMLabel label, PetscInt value, int height,
                               int *count, Tag *tags) {
  const PetscInt *points;
  PetscInt first, end, size;
  IS stratum;
  PetscFunctionBeginUser;
  PetscCall(DMLabelGetStratumIS(label, value, &stratum));
  if (!stratum) PetscFunctionReturn(0);
  PetscCall(DMPlexGetHeightStratum(plex->dm, height, &first, &end));
  PetscCall(ISGetLocalSize(stratum, &size));
  PetscCall(ISGetIndices(stratum, &points));
  for (PetscInt n = 0; n < size; n++) {
    if (points[n] < first || points[n] >= end) continue;
    Tag *tag = &tags[(*count)++];
    tag->value = (int)value;
    PetscCall(key_of_point(plex, height, points[n], tag));
  }
  PetscCall(ISRestoreIndices(stratum, &points));
  PetscCall(ISDestroy(&stratum));
  PetscFunctionReturn(0);
}

static PetscErrorCode list_own_tags(const Plex *plex, DMLabel label, int height, int *count,
                                    Tag **tags) {
  const PetscInt *values;
  PetscInt num_values, size;
  size_t most = 0;
  IS value_set;
  PetscFunctionBeginUser;
  PetscCall(DMLabelGetValueIS(label, &value_set));
  PetscCall(ISGetLocalSize(value_set, &num_values));
  PetscCall(ISGetIndices(value_set, &values));
  for (PetscInt v = 0; v < num_values; v++) {
    PetscCall(DMLabelGetStratumSize(label, values[v], &size));
    most += size;
  }
  PetscCall(allocate(most, sizeof **tags, tags));
  for (PetscInt v = 0; v < num_values; v++)
    PetscCall(add_tags(plex, label, values[v], height, count, *tags));
  PetscCall(ISRestoreIndices(value_set, &values));
  PetscCall(ISDestroy(&value_set));
  PetscFunctionReturn(0);
}

/* The label's points of one height, from all ranks. A shared point comes more than once. Only an
 * interpolated mesh has facets. */
static PetscErrorCode gather_tags(const Plex *plex, const char *name, int height, int *count,
                                  Tag **tags) {
  PetscInt depth;
  DMLabel label;
  PetscFunctionBeginUser;
  *count = 0;
  *tags = NULL;
  PetscCall(DMGetLabel(plex->dm, name, &label));
  PetscCall(DMPlexGetDepth(plex->dm, &depth));
  if (label && (height == 0 || depth == plex->reference->dim))
    PetscCall(list_own_tags(plex, label, height, count, tags));
  PetscCall(gather(plex->comm, sizeof **tags, count, tags));
  PetscFunctionReturn(0);
}

static int compare_keys(const void *a, const void *b) {
  const int *first = ((const Tag *)a)->key, *second = ((const Tag *)b)->key;
  for (int k = 0; k < 4; k++)
    if (first[k] != second[k]) return first[k] < second[k] ? -1 : 1;
  return 0;
}

static int compare_tags(const void *a, const void *b) {
  const int first = ((const Tag *)a)->value, second = ((const Tag *)b)->value;
  return first == second ? compare_keys(a, b) : (first > second) - (first < second);
}

/* Lists each tagged facet once, and replaces the keys by places in that list. */
static PetscErrorCode list_facets(int count, Tag *tags, IrkGmsh *list) {
  const size_t bytes = sizeof(int) * list->vertices_per_facet;
  Tag previous = {.key = {-1}};
  PetscFunctionBeginUser;
  qsort(tags, count, sizeof *tags, compare_keys);
  PetscCall(allocate(count, bytes, &list->facets));
  for (int n = 0; n < count; n++) {
    if (compare_keys(&previous, &tags[n]) != 0)
      memcpy((char *)list->facets + bytes * list->num_facets++, tags[n].key, bytes);
    previous = tags[n];
    tags[n] = (Tag){{list->num_facets - 1}, previous.value};
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode form_groups(int count, Tag *tags, IrkGmshGroups *groups) {
  PetscFunctionBeginUser;
  qsort(tags, count, sizeof *tags, compare_tags);
  PetscCall(allocate(count, sizeof *groups->list, &groups->list));
  for (int start = 0, end = 0; start < count; start = end) {
    IrkGmshGroup *group = &groups->list[groups->count++];
    group->number = tags[start].value;
    while (end < count && tags[end].value == group->number) end++;
    PetscCall(allocate(end - start, sizeof(int), &group->members));
    for (int n = start; n < end; n++)
      if (n == start || tags[n].key[0] != tags[n - 1].key[0])
        group->members[group->count++] = tags[n].key[0];
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode import_groups(const Plex *plex, IrkGmsh *list) {
  int count;
  Tag *tags;
  PetscFunctionBeginUser;
  PetscCall(gather_tags(plex, "Cell Sets", 0, &count, &tags));
  PetscCall(form_groups(count, tags, &list->cell_groups));
  free(tags);
  PetscCall(gather_tags(plex, "Face Sets", 1, &count, &tags));
  PetscCall(list_facets(count, tags, list));
  PetscCall(form_groups(count, tags, &list->facet_groups));
  free(tags);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_cell_list_from_plex(DM dm, IrkGmsh *list) {
  Plex plex = {.dm = dm, .comm = PetscObjectComm((PetscObject)dm)};
  PetscBool is_plex;
  IS vertex_numbers, cell_numbers;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectTypeCompare((PetscObject)dm, DMPLEX, &is_plex));
  PetscCheck(is_plex, plex.comm, PETSC_ERR_ARG_WRONG, "the mesh must be a DMPlex");
  PetscCall(DMPlexGetDepthStratum(dm, 0, &plex.first_vertex, &plex.end_vertex));
  PetscCall(find_cell_type(&plex));
  PetscCall(check_coordinates(&plex));
  const IrkCell *reference = plex.reference;
  *list = (IrkGmsh){.cell = reference->type,
                    .order = 1,
                    .dimension = reference->dim,
                    .nodes_per_cell = reference->num_vertices,
                    .vertices_per_facet = reference->entity_num_vertices[reference->dim - 1]};
  PetscCall(DMPlexGetVertexNumbering(dm, &vertex_numbers));
  PetscCall(DMPlexGetCellNumbering(dm, &cell_numbers));
  PetscCall(ISGetIndices(vertex_numbers, &plex.vertex_numbers));
  PetscCall(ISGetIndices(cell_numbers, &plex.cell_numbers));
  PetscCall(import_cells(&plex, list));
  PetscCall(import_groups(&plex, list));
  PetscCall(ISRestoreIndices(vertex_numbers, &plex.vertex_numbers));
  PetscCall(ISRestoreIndices(cell_numbers, &plex.cell_numbers));
  PetscFunctionReturn(0);
}
