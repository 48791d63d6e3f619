#include "mesh/labels.h"

enum { MAX_LISTED = 40 };

PetscErrorCode irk_labels_build(IrkLabels *labels, const IrkGmshGroups *groups, int *label_of) {
  size_t most = 1;
  int *extended; /* [label]: the latest label that was made from it */
  PetscFunctionBeginUser;
  for (int g = 0; g < groups->count; g++) most += groups->list[g].count;
  PetscCall(PetscCalloc1(groups->count, &labels->groups));
  PetscCall(PetscCalloc1(most, &labels->list));
  PetscCall(PetscCalloc1(most, &extended));
  labels->num_groups = groups->count;
  labels->count = 1;
  for (int g = 0; g < groups->count; g++) {
    const IrkGmshGroup *group = &groups->list[g];
    const int first_new = labels->count;
    labels->groups[g].number = group->number;
    PetscCall(PetscStrallocpy(group->name, &labels->groups[g].name));
    for (int m = 0; m < group->count; m++) {
      int *label = &label_of[group->members[m]];
      if (extended[*label] < first_new) {
        labels->list[labels->count].earlier = *label;
        labels->list[labels->count].group = g;
        extended[*label] = labels->count++;
      }
      *label = extended[*label];
    }
  }
  PetscCall(PetscFree(extended));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_labels_destroy(IrkLabels **labels) {
  PetscFunctionBeginUser;
  for (int kind = 0; *labels && kind < IRK_NUM_LABEL_KINDS; kind++) {
    IrkLabels *some = &(*labels)[kind];
    for (int g = 0; g < some->num_groups; g++) PetscCall(PetscFree(some->groups[g].name));
    PetscCall(PetscFree(some->groups));
    PetscCall(PetscFree(some->list));
  }
  PetscCall(PetscFree(*labels));
  PetscFunctionReturn(0);
}

static bool names_group(const IrkLabels *labels, const IrkMarker *marker, int group) {
  const char *name = labels->groups[group].name;
  if (marker->name) return name && strcmp(name, marker->name) == 0;
  return labels->groups[group].number == marker->number;
}

/* As in: 1, 2, 3 ("inlet") */
static void list_groups(const IrkLabels *labels, char *text, size_t size) {
  size_t used = snprintf(text, size, "%s", labels->num_groups ? "" : "none");
  for (int g = 0; g < PetscMin(labels->num_groups, MAX_LISTED) && used < size; g++) {
    const char *name = labels->groups[g].name;
    used += snprintf(text + used, size - used, "%s%d", g ? ", " : "", labels->groups[g].number);
    if (name && used < size) used += snprintf(text + used, size - used, " (\"%s\")", name);
  }
  if (labels->num_groups > MAX_LISTED && used < size)
    snprintf(text + used, size - used, " and %d more", labels->num_groups - MAX_LISTED);
}

static PetscErrorCode check_marker(const IrkMesh *mesh, int kind, const IrkMarker *marker,
                                   const char *where) {
  const IrkLabels *labels = &mesh->labels[kind];
  char wanted[256], known[1024];
  PetscFunctionBeginUser;
  for (int g = 0; g < labels->num_groups; g++)
    if (names_group(labels, marker, g)) PetscFunctionReturn(0);
  if (marker->name)
    snprintf(wanted, sizeof wanted, "\"%s\"", marker->name);
  else
    snprintf(wanted, sizeof wanted, "%d", marker->number);
  list_groups(labels, known, sizeof known);
  SETERRQ(mesh->comm, PETSC_ERR_USER_INPUT, "%s: the mesh has no %s marker %s; it has %s",
          where ? where : "model", kind == IRK_CELL_LABELS ? "cell" : "facet", wanted, known);
}

PetscErrorCode irk_labels_select(const IrkMesh *mesh, int kind, const IrkMarkers *markers,
                                 bool **selected) {
  const IrkLabels *labels = &mesh->labels[kind];
  PetscFunctionBeginUser;
  for (int m = 0; m < markers->count; m++)
    PetscCall(check_marker(mesh, kind, &markers->list[m], markers->where));
  PetscCall(PetscCalloc1(labels->count, selected));
  for (int label = 1; label < labels->count; label++) {
    bool holds = (*selected)[labels->list[label].earlier];
    for (int m = 0; m < markers->count && !holds; m++)
      holds = names_group(labels, &markers->list[m], labels->list[label].group);
    (*selected)[label] = holds;
  }
  PetscFunctionReturn(0);
}
