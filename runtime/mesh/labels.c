#include "mesh/labels.h"

#include "common/marker.h"

PetscErrorCode irk_labels_build(IrkLabels *labels, const IrkGmshGroups *groups, int *label_of) {
  size_t most = 1;
  int *extended; /* [label]: the latest label that was made from it */
  PetscFunctionBeginUser;
  for (int g = 0; g < groups->count; g++) most += groups->list[g].count;
  PetscCall(PetscCalloc1(groups->count, &labels->groups.list));
  PetscCall(PetscCalloc1(most, &labels->list));
  PetscCall(PetscCalloc1(most, &extended));
  labels->groups.count = groups->count;
  labels->count = 1;
  for (int g = 0; g < groups->count; g++) {
    const IrkGmshGroup *group = &groups->list[g];
    const int first_new = labels->count;
    labels->groups.list[g].number = group->number;
    PetscCall(PetscStrallocpy(group->name, &labels->groups.list[g].name));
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
    for (int g = 0; g < some->groups.count; g++) PetscCall(PetscFree(some->groups.list[g].name));
    PetscCall(PetscFree(some->groups.list));
    PetscCall(PetscFree(some->list));
  }
  PetscCall(PetscFree(*labels));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_labels_select(const IrkMesh *mesh, int kind, const IrkMarkers *markers,
                                 bool **selected) {
  const IrkLabels *labels = &mesh->labels[kind];
  const char *noun = kind == IRK_CELL_LABELS ? "cell" : "facet";
  IrkGmshError error;
  PetscFunctionBeginUser;
  PetscCheck(irk_markers_exist(markers, &labels->groups, noun, &error), mesh->comm,
             PETSC_ERR_USER_INPUT, "%s: %s", markers->where ? markers->where : "model",
             error.message);
  PetscCall(PetscCalloc1(labels->count, selected));
  for (int label = 1; label < labels->count; label++) {
    const IrkGmshGroup *group = &labels->groups.list[labels->list[label].group];
    bool holds = (*selected)[labels->list[label].earlier];
    for (int m = 0; m < markers->count && !holds; m++)
      holds = irk_marker_names(&markers->list[m], group);
    (*selected)[label] = holds;
  }
  PetscFunctionReturn(0);
}
