/* A node is dominated by a neighbour that has all its other neighbours too, as the node on an edge
 * is by those at its ends. It causes no fill that its dominator would not, so only the others, the
 * skeleton, are ordered; each dominated node then goes just before the first of its dominators. At
 * degree p the skeleton is some p^d times smaller than the graph. */
#include "direct/ordering.h"

#include <metis.h>
#include <suitesparse/amd.h>

static int degree(const IrkGraph *graph, int node) {
  return graph->starts[node + 1] - graph->starts[node];
}

/* Whether `node` dominates its neighbour; marks[n] == node on it and its neighbours. Of two nodes
 * with the same neighbours, the lower dominates. */
static bool dominates(const IrkGraph *graph, const int *marks, int node, int neighbour) {
  const int excess = degree(graph, node) - degree(graph, neighbour);
  if (excess < 0 || (excess == 0 && node > neighbour)) return false;
  for (int k = graph->starts[neighbour]; k < graph->starts[neighbour + 1]; k++)
    if (marks[graph->columns[k]] != node) return false;
  return true;
}

static void mark_neighbours(const IrkGraph *graph, int node, int *marks) {
  marks[node] = node;
  for (int k = graph->starts[node]; k < graph->starts[node + 1]; k++)
    marks[graph->columns[k]] = node;
}

/* index[node] becomes its number in the skeleton, or -1. Returns the skeleton's size. */
static int find_skeleton(const IrkGraph *graph, int *marks, int *index) {
  for (int node = 0; node < graph->size; node++) index[node] = 0;
  for (int node = 0; node < graph->size; node++) {
    if (index[node] < 0) continue; /* what it dominates, its dominator does too */
    mark_neighbours(graph, node, marks);
    for (int k = graph->starts[node]; k < graph->starts[node + 1]; k++) {
      const int other = graph->columns[k];
      if (index[other] == 0 && dominates(graph, marks, node, other)) index[other] = -1;
    }
  }
  int size = 0;
  for (int node = 0; node < graph->size; node++)
    if (index[node] == 0) index[node] = size++;
  return size;
}

static PetscErrorCode restrict_graph(const IrkGraph *graph, const int *index, IrkGraph *skeleton,
                                     int *nodes) {
  int count = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(skeleton->size + 1, &skeleton->starts));
  PetscCall(PetscMalloc1(graph->starts[graph->size] + 1, &skeleton->columns));
  for (int node = 0; node < graph->size; node++) {
    if (index[node] < 0) continue;
    for (int k = graph->starts[node]; k < graph->starts[node + 1]; k++)
      if (index[graph->columns[k]] >= 0) skeleton->columns[count++] = index[graph->columns[k]];
    skeleton->starts[index[node] + 1] = count;
    nodes[index[node]] = node;
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode dissect(const IrkGraph *graph, int *order) {
  const int num_edges = graph->starts[graph->size];
  idx_t size = graph->size;
  idx_t *starts;
  idx_t *columns;
  idx_t *permutation;
  idx_t *inverse;
  PetscFunctionBeginUser;
  PetscCall(
      PetscMalloc4(size + 1, &starts, num_edges, &columns, size, &permutation, size, &inverse));
  for (int n = 0; n <= graph->size; n++) starts[n] = graph->starts[n];
  for (int k = 0; k < num_edges; k++) columns[k] = graph->columns[k];
  const int status = METIS_NodeND(&size, starts, columns, NULL, NULL, permutation, inverse);
  PetscCheck(status == METIS_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "METIS failed with %d", status);
  for (int n = 0; n < graph->size; n++) order[n] = (int)permutation[n];
  PetscCall(PetscFree4(starts, columns, permutation, inverse));
  PetscFunctionReturn(0);
}

static PetscErrorCode order_skeleton(const IrkGraph *skeleton, IrkOrdering ordering, int *order) {
  PetscFunctionBeginUser;
  if (ordering == IRK_NESTED_DISSECTION && skeleton->starts[skeleton->size] > 0) {
    PetscCall(dissect(skeleton, order));
  } else {
    const int status =
        amd_order(skeleton->size, skeleton->starts, skeleton->columns, order, NULL, NULL);
    PetscCheck(status >= AMD_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "AMD failed with %d", status);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_graph_order(const IrkGraph *graph, IrkOrdering ordering, int *order) {
  const int size = graph->size;
  IrkGraph skeleton;
  int *marks;
  int *index;
  int *nodes;
  int *sequence;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc4(size, &marks, size, &index, size, &nodes, size, &sequence));
  for (int node = 0; node < size; node++) marks[node] = -1;
  skeleton.size = find_skeleton(graph, marks, index);
  PetscCall(restrict_graph(graph, index, &skeleton, nodes));
  PetscCall(order_skeleton(&skeleton, ordering, sequence));

  int count = 0;
  for (int position = 0; position < skeleton.size; position++) {
    const int node = nodes[sequence[position]];
    mark_neighbours(graph, node, marks);
    for (int k = graph->starts[node]; k < graph->starts[node + 1]; k++) {
      const int other = graph->columns[k];
      if (index[other] >= 0 || !dominates(graph, marks, node, other)) continue;
      index[other] = 0; /* placed */
      order[count++] = other;
    }
    order[count++] = node;
  }
  PetscCall(irk_graph_free(&skeleton));
  PetscCall(PetscFree4(marks, index, nodes, sequence));
  PetscFunctionReturn(0);
}
