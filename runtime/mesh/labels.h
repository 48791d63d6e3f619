/* Markers. A cell or a facet may be in several groups, so it carries a label that stands for a set
 * of them: label 0 is the empty set, and every other adds one group to an earlier label. */
#ifndef IRK_MESH_LABELS_H
#define IRK_MESH_LABELS_H

#include "common/gmsh.h"
#include "mesh/mesh.h"

enum { IRK_CELL_LABELS, IRK_FACET_LABELS, IRK_NUM_LABEL_KINDS };

struct IrkLabels {
  IrkGmshGroups groups; /* their numbers and names, without members */
  int count;
  struct {
    int earlier, group;
  } * list;
};

/** Labels the members of the groups. `label_of` comes cleared. */
PetscErrorCode irk_labels_build(IrkLabels *labels, const IrkGmshGroups *groups, int *label_of);

/** Frees the array of both kinds. */
PetscErrorCode irk_labels_destroy(IrkLabels **labels);

/** A new array that says which labels of a kind hold one of the markers. */
PetscErrorCode irk_labels_select(const IrkMesh *mesh, int kind, const IrkMarkers *markers,
                                 bool **selected);

#endif
