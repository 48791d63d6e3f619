#include "mesh/region.h"

#include "mesh/draft.h"
#include "mesh/labels.h"
#include "mesh/topology.h"

enum {
  NUM_ORIENTATIONS = 8,
  NUM_KINDS = IRK_MAX_CELL_FACETS * IRK_MAX_CELL_FACETS * NUM_ORIENTATIONS
};

/* One region, in a list. It is known by the labels that it selects, so the domain may go away. */
struct IrkRegionCache {
  IrkMeasure measure;
  IrkReach reach;
  bool *selected; /* [label]; NULL: all */
  IrkRegion region;
  IrkEntities *groups;
  int *cells; /* of all groups */
  IrkRegionCache *next;
};

/* A cell or a facet. Those of one kind form a group. */
typedef struct {
  int kind, cells[2];
} Member;

static int kind_of(int plus_facet, int minus_facet, int orientation) {
  return (plus_facet * IRK_MAX_CELL_FACETS + minus_facet) * NUM_ORIENTATIONS + orientation;
}

static int cells_in_reach(const IrkMesh *mesh, IrkReach reach) {
  if (reach == IRK_REACH_OWNED) return mesh->num_owned;
  return reach == IRK_REACH_ROWS ? mesh->num_near : mesh->num_cells;
}

static bool selects(const IrkRegionCache *entry, int label) {
  return !entry->selected || entry->selected[label];
}

static int list_cells(const IrkMesh *mesh, const IrkRegionCache *entry, Member *members) {
  int count = 0;
  for (int cell = 0; cell < cells_in_reach(mesh, entry->reach); cell++)
    if (selects(entry, mesh->cell_labels[cell])) members[count++] = (Member){0, {cell}};
  return count;
}

static int list_exterior(const IrkMesh *mesh, const IrkRegionCache *entry, Member *members) {
  int count = 0;
  for (int cell = 0; cell < cells_in_reach(mesh, entry->reach); cell++)
    for (int f = 0; mesh->exterior[cell] >> f; f++)
      if (mesh->exterior[cell] >> f & 1 &&
          selects(entry, irk_mesh_cell_facet_labels(mesh, cell)[f]))
        members[count++] = (Member){kind_of(f, 0, 0), {cell}};
  return count;
}

/* IrkEntities.orientation, from where the first two corners of the "+" face lie in the "-" face. */
static int orientation_of(const IrkMesh *mesh, const int *cells, const int *facets) {
  if (mesh->cell != IRK_HEXAHEDRON) return 0;
  const IrkCell *reference = irk_cell(mesh->cell);
  const int *plus = irk_mesh_cell_vertices(mesh, cells[0]);
  const int *minus = irk_mesh_cell_vertices(mesh, cells[1]);
  int images[2] = {0};
  for (int k = 0; k < 2; k++)
    for (int corner = 0; corner < 4; corner++)
      if (minus[reference->entity_vertices[2][facets[1]][corner]] ==
          plus[reference->entity_vertices[2][facets[0]][k]])
        images[k] = corner;
  return images[0] << 1 | ((images[0] ^ images[1]) == 2);
}

static PetscErrorCode list_interior(IrkMesh *mesh, const IrkRegionCache *entry, Member *members,
                                    int *count) {
  const IrkIncidence *all = &mesh->entities[mesh->dim - 1];
  const int per_cell = all->per_cell, reach = cells_in_reach(mesh, entry->reach);
  int(*sides)[2], crowded;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_facet_sides(mesh, &sides, &crowded));
  for (int f = 0; f < all->count; f++) {
    const int *pair = sides[f];
    if (pair[1] < 0 || !selects(entry, mesh->facet_labels[pair[0]])) continue;
    const int plus = mesh->global[pair[0] / per_cell] > mesh->global[pair[1] / per_cell];
    const int cells[2] = {pair[plus] / per_cell, pair[!plus] / per_cell};
    const int facets[2] = {pair[plus] % per_cell, pair[!plus] % per_cell};
    if (cells[0] >= reach && (cells[1] >= reach || entry->reach == IRK_REACH_OWNED)) continue;
    const int kind = kind_of(facets[0], facets[1], orientation_of(mesh, cells, facets));
    members[(*count)++] = (Member){kind, {cells[0], cells[1]}};
  }
  PetscCall(PetscFree(sides));
  PetscFunctionReturn(0);
}

/* Sorts the members by kind, and keeps their order within each. */
static PetscErrorCode form_groups(IrkRegionCache *entry, int count, const Member *members) {
  const int num_sides = entry->measure == IRK_INTERIOR_FACETS ? 2 : 1;
  int sizes[NUM_KINDS] = {0}, next[NUM_KINDS], num_groups = 0;
  PetscFunctionBeginUser;
  for (int m = 0; m < count; m++) num_groups += sizes[members[m].kind]++ == 0;
  PetscCall(PetscMalloc1(num_groups, &entry->groups));
  PetscCall(PetscMalloc1((size_t)count * num_sides, &entry->cells));
  entry->region = (IrkRegion){.groups = entry->groups};
  for (int kind = 0, start = 0; kind < NUM_KINDS; start += sizes[kind++]) {
    next[kind] = start;
    if (sizes[kind] == 0) continue;
    const int facets = kind / NUM_ORIENTATIONS;
    entry->groups[entry->region.num_groups++] = (IrkEntities){
        .count = sizes[kind],
        .cells = {entry->cells + start, num_sides == 2 ? entry->cells + count + start : NULL},
        .facets = {facets / IRK_MAX_CELL_FACETS, facets % IRK_MAX_CELL_FACETS},
        .orientation = kind % NUM_ORIENTATIONS};
  }
  for (int m = 0; m < count; m++) {
    const int place = next[members[m].kind]++;
    for (int side = 0; side < num_sides; side++)
      entry->cells[side * count + place] = members[m].cells[side];
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode build_region(IrkMesh *mesh, IrkRegionCache *entry) {
  const int per_cell = entry->measure == IRK_CELLS ? 1 : irk_cell(mesh->cell)->num_facets;
  Member *members;
  int count = 0;
  PetscFunctionBeginUser;
  if (entry->measure == IRK_CELLS && !entry->selected) {
    PetscCall(PetscNew(&entry->groups));
    entry->groups->count = cells_in_reach(mesh, entry->reach);
    entry->region = (IrkRegion){entry->groups->count > 0, entry->groups};
    PetscFunctionReturn(0);
  }
  PetscCall(PetscMalloc1((size_t)mesh->num_cells * per_cell, &members));
  switch (entry->measure) {
  case IRK_CELLS: count = list_cells(mesh, entry, members); break;
  case IRK_EXTERIOR_FACETS: count = list_exterior(mesh, entry, members); break;
  case IRK_INTERIOR_FACETS: PetscCall(list_interior(mesh, entry, members, &count)); break;
  }
  PetscCall(form_groups(entry, count, members));
  PetscCall(PetscFree(members));
  PetscFunctionReturn(0);
}

static bool same_selection(const bool *a, const bool *b, int num_labels) {
  return a && b ? memcmp(a, b, sizeof *a * num_labels) == 0 : a == b;
}

PetscErrorCode irk_mesh_region(IrkMesh *mesh, const IrkDomain *domain, IrkReach reach,
                               const IrkRegion **region) {
  const int kind = domain->measure == IRK_CELLS ? IRK_CELL_LABELS : IRK_FACET_LABELS;
  IrkRegionCache *entry = mesh->regions;
  bool *selected = NULL;
  PetscFunctionBeginUser;
  if (domain->markers.count) PetscCall(irk_labels_select(mesh, kind, &domain->markers, &selected));
  while (entry && !(entry->measure == domain->measure && entry->reach == reach &&
                    same_selection(entry->selected, selected, mesh->labels[kind].count)))
    entry = entry->next;
  if (entry) {
    PetscCall(PetscFree(selected));
  } else {
    PetscCall(PetscNew(&entry));
    *entry = (IrkRegionCache){
        .measure = domain->measure, .reach = reach, .selected = selected, .next = mesh->regions};
    mesh->regions = entry;
    PetscCall(build_region(mesh, entry));
  }
  *region = &entry->region;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_region_cache_destroy(IrkRegionCache **cache) {
  PetscFunctionBeginUser;
  while (*cache) {
    IrkRegionCache *entry = *cache;
    *cache = entry->next;
    PetscCall(PetscFree(entry->selected));
    PetscCall(PetscFree(entry->groups));
    PetscCall(PetscFree(entry->cells));
    PetscCall(PetscFree(entry));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_mesh_mark_facets(const IrkMesh *mesh, const IrkMarkers *markers,
                                    unsigned char *facets) {
  const int num_facets = irk_cell(mesh->cell)->num_facets;
  bool *selected;
  PetscFunctionBeginUser;
  if (markers->count == 0) {
    PetscCall(PetscArraycpy(facets, mesh->exterior, mesh->num_cells));
    PetscFunctionReturn(0);
  }
  PetscCall(irk_labels_select(mesh, IRK_FACET_LABELS, markers, &selected));
  for (int cell = 0; cell < mesh->num_cells; cell++) {
    const int *labels = irk_mesh_cell_facet_labels(mesh, cell);
    facets[cell] = 0;
    for (int f = 0; f < num_facets; f++) facets[cell] |= selected[labels[f]] << f;
  }
  PetscCall(PetscFree(selected));
  PetscFunctionReturn(0);
}
