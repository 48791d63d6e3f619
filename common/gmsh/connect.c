/* From the file's elements to cells, facets and groups. Elements with the same vertices are one. */
#include "common/decode.h"
#include "common/gmsh/file.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
  int vertices[IRK_MAX_CELL_VERTICES]; /* rising, then zeros */
  int element;
} Key;

typedef struct {
  int group, member;
} Membership;

/* The elements of one dimension, as cells or as facets. */
typedef struct {
  int count;    /* of distinct ones */
  Key *keys;    /* theirs, sorted, each with the first element that has it */
  int *numbers; /* [element]: 0, 1, ... in the file's order; -1 for elements of another kind */
} Distinct;

static int compare(int a, int b) { return (a > b) - (a < b); }

static int compare_vertices(const void *a, const void *b) {
  const Key *first = a, *second = b;
  for (int n = 0; n < IRK_MAX_CELL_VERTICES; n++)
    if (first->vertices[n] != second->vertices[n])
      return compare(first->vertices[n], second->vertices[n]);
  return 0;
}

static int compare_keys(const void *a, const void *b) {
  const int order = compare_vertices(a, b);
  return order ? order : compare(((const Key *)a)->element, ((const Key *)b)->element);
}

static int compare_memberships(const void *a, const void *b) {
  const Membership *first = a, *second = b;
  return first->group != second->group ? compare(first->group, second->group)
                                       : compare(first->member, second->member);
}

static void insert_vertex(Key *key, int count, int vertex) {
  for (; count > 0 && key->vertices[count - 1] > vertex; count--)
    key->vertices[count] = key->vertices[count - 1];
  key->vertices[count] = vertex;
}

static Key element_key(IrkMshFile *file, int e) {
  const IrkMshElement *element = &file->elements.items[e];
  Key key = {.element = e};
  for (int n = 0; n < element->type->num_vertices; n++)
    insert_vertex(&key, n, (int)file->element_nodes.items[element->first_node + n]);
  for (int n = 1; n < element->type->num_vertices; n++)
    if (key.vertices[n] == key.vertices[n - 1] && key.vertices[n] >= 0)
      irk_scan_fail(&file->in, element->place, "element %lld has the same vertex twice",
                    (long long)element->tag);
  return key;
}

static Distinct find_distinct(IrkMshFile *file, int dim, bool grouped_only) {
  const int num_elements = file->elements.count;
  Distinct set = {.keys = irk_scan_allocate(&file->in, num_elements, sizeof(Key)),
                  .numbers = irk_scan_allocate(&file->in, num_elements, sizeof(int))};
  if (!set.keys || !set.numbers) return set;
  int num_keys = 0;
  for (int e = 0; e < num_elements; e++) {
    const IrkMshElement *element = &file->elements.items[e];
    set.numbers[e] = -1;
    if (element->type->dim == dim && (element->groups.count > 0 || !grouped_only))
      set.keys[num_keys++] = element_key(file, e);
  }
  qsort(set.keys, (size_t)num_keys, sizeof(Key), compare_keys);
  for (int k = 0; k < num_keys; k++) { /* each element points to the first of its kind ... */
    if (set.count == 0 || compare_vertices(&set.keys[k], &set.keys[set.count - 1]) != 0)
      set.keys[set.count++] = set.keys[k];
    set.numbers[set.keys[k].element] = set.keys[set.count - 1].element;
  }
  for (int e = 0, next = 0; e < num_elements; e++) /* ... which is numbered before it */
    if (set.numbers[e] >= 0)
      set.numbers[e] = set.numbers[e] == e ? next++ : set.numbers[set.numbers[e]];
  return set;
}

static char *group_name(IrkMshFile *file, IrkMshId id) {
  if (file->names.count == 0) return NULL;
  const IrkMshName *name =
      bsearch(&id, file->names.items, (size_t)file->names.count, sizeof *name, irk_msh_compare_ids);
  if (!name || name->text.length == 0) return NULL;
  IrkBytes text;
  if (irk_decode_text(name->text.text, (size_t)name->text.length, &text) != 0)
    irk_scan_fail(&file->in, NULL, "there is not enough memory for the names of the groups");
  return text.bytes;
}

/* `pairs` is sorted and not empty. */
static void make_groups(IrkMshFile *file, int dim, const Membership *pairs, int count,
                        IrkGmshGroups *groups) {
  size_t num_groups = 1;
  for (int n = 1; n < count; n++) num_groups += pairs[n].group != pairs[n - 1].group;
  groups->list = irk_scan_allocate(&file->in, num_groups, sizeof *groups->list);
  for (int begin = 0, end = 0; begin < count && groups->list; begin = end) {
    while (end < count && pairs[end].group == pairs[begin].group) end++;
    IrkGmshGroup *group = &groups->list[groups->count++];
    group->number = pairs[begin].group;
    group->name = group_name(file, (IrkMshId){dim, group->number});
    group->members = irk_scan_allocate(&file->in, (size_t)(end - begin), sizeof(int));
    for (int n = begin; n < end && group->members; n++)
      if (n == begin || pairs[n].member != pairs[n - 1].member)
        group->members[group->count++] = pairs[n].member;
  }
}

static void find_groups(IrkMshFile *file, int dim, const Distinct *set, IrkGmshGroups *groups) {
  IRK_LIST(Membership) pairs = {0};
  for (int e = 0; e < file->elements.count && !file->in.failed; e++) {
    const IrkMshTags tags = file->elements.items[e].groups;
    for (int n = 0; n < tags.count && set->numbers[e] >= 0; n++) {
      const Membership pair = {file->physicals.items[tags.first + n], set->numbers[e]};
      IRK_APPEND(&file->in, pairs, pair);
    }
  }
  if (pairs.count > 0) {
    qsort(pairs.items, (size_t)pairs.count, sizeof *pairs.items, compare_memberships);
    make_groups(file, dim, pairs.items, pairs.count, groups);
  }
  free(pairs.items);
}

static void fill_cells(IrkMshFile *file, const Distinct *set, IrkGmsh *mesh) {
  mesh->cells = irk_scan_allocate(&file->in, set->count, mesh->nodes_per_cell * sizeof(int));
  for (int e = 0; e < file->elements.count && !file->in.failed; e++) {
    if (set->numbers[e] != mesh->num_cells) continue;
    const IrkMshElement *element = &file->elements.items[e];
    int *nodes = mesh->cells + (size_t)mesh->num_cells * mesh->nodes_per_cell;
    for (int n = 0; n < element->type->num_nodes; n++)
      nodes[n] = (int)file->element_nodes.items[element->first_node + element->type->nodes[n]];
    if (irk_msh_cell_is_flat(mesh, mesh->num_cells++))
      irk_scan_fail(&file->in, element->place, "element %lld is degenerate: its size is zero",
                    (long long)element->tag);
  }
}

/* Marks those of the set that are facets of a cell. */
static void find_facets_of_cells(const Distinct *set, const IrkGmsh *mesh, bool *found) {
  const IrkCell *cell = irk_cell(mesh->cell);
  for (int c = 0; c < mesh->num_cells; c++) {
    const int *nodes = mesh->cells + (size_t)c * mesh->nodes_per_cell;
    for (int f = 0; f < cell->num_facets; f++) {
      Key key = {0};
      for (int n = 0; n < mesh->vertices_per_facet; n++)
        insert_vertex(&key, n, nodes[cell->entity_vertices[cell->dim - 1][f][n]]);
      const Key *match = bsearch(&key, set->keys, (size_t)set->count, sizeof key, compare_vertices);
      if (match) found[match - set->keys] = true;
    }
  }
}

static void fill_facets(IrkMshFile *file, const Distinct *set, IrkGmsh *mesh) {
  const size_t row = mesh->vertices_per_facet * sizeof(int);
  mesh->num_facets = set->count;
  mesh->facets = irk_scan_allocate(&file->in, set->count, row);
  bool *found = irk_scan_allocate(&file->in, set->count, sizeof *found);
  if (!found) return;
  find_facets_of_cells(set, mesh, found);
  for (int k = 0; k < set->count; k++) {
    const Key *key = &set->keys[k];
    const IrkMshElement *element = &file->elements.items[key->element];
    if (!found[k] || element->type->num_vertices != mesh->vertices_per_facet)
      irk_scan_fail(&file->in, element->place,
                    "element %lld of physical group %d is not a facet of any cell; embed it in "
                    "the region, and put that region in a physical group",
                    (long long)element->tag, file->physicals.items[element->groups.first]);
    memcpy(mesh->facets + (size_t)set->numbers[key->element] * mesh->vertices_per_facet,
           key->vertices, row);
  }
  free(found);
}

void irk_msh_connect(IrkMshFile *file, IrkGmsh *mesh) {
  if (file->names.count > 0)
    qsort(file->names.items, (size_t)file->names.count, sizeof *file->names.items,
          irk_msh_compare_ids);
  for (int dim = mesh->dimension; dim >= mesh->dimension - 1 && !file->in.failed; dim--) {
    const bool facets = dim < mesh->dimension;
    const Distinct set = find_distinct(file, dim, facets);
    if (set.keys && set.numbers) {
      if (facets)
        fill_facets(file, &set, mesh);
      else
        fill_cells(file, &set, mesh);
      find_groups(file, dim, &set, facets ? &mesh->facet_groups : &mesh->cell_groups);
    }
    free(set.keys);
    free(set.numbers);
  }
}
