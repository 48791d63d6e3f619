#include "direct/graph.h"

PetscErrorCode irk_graph_free(IrkGraph *graph) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(graph->starts));
  PetscCall(PetscFree(graph->columns));
  PetscFunctionReturn(0);
}

/* Visits each pair of coupled nodes, from either side that has it, and puts it into the lists of
 * both: at lists[ends[node]++], or nowhere if `lists` is NULL. */
static void list_pairs(const IrkGraph *pattern, int num_nodes, const int *firsts,
                       const int *node_of, int *seen, int *ends, int *lists) {
  for (int node = 0; node < num_nodes; node++) seen[node] = -1;
  for (int node = 0; node < num_nodes; node++) {
    seen[node] = node;
    for (int k = pattern->starts[firsts[node]]; k < pattern->starts[firsts[node + 1]]; k++) {
      const int other = node_of[pattern->columns[k]];
      if (seen[other] == node) continue;
      seen[other] = node;
      if (lists) {
        lists[ends[node]] = other;
        lists[ends[other]] = node;
      }
      ends[node]++;
      ends[other]++;
    }
  }
}

static void drop_repeats(IrkGraph *graph, int *seen) {
  int count = 0;
  for (int node = 0; node < graph->size; node++) seen[node] = -1;
  for (int node = 0; node < graph->size; node++) {
    const int first = graph->starts[node];
    graph->starts[node] = count;
    for (int k = first; k < graph->starts[node + 1]; k++) {
      const int other = graph->columns[k];
      if (seen[other] != node) graph->columns[count++] = other;
      seen[other] = node;
    }
  }
  graph->starts[graph->size] = count;
}

PetscErrorCode irk_graph_of_nodes(const IrkGraph *pattern, int num_nodes, const int *firsts,
                                  IrkGraph *graph) {
  int *node_of;
  int *seen;
  int *ends;
  PetscFunctionBeginUser;
  graph->size = num_nodes;
  PetscCall(PetscCalloc3(pattern->size, &node_of, num_nodes, &seen, num_nodes, &ends));
  PetscCall(PetscCalloc1(num_nodes + 1, &graph->starts));
  for (int node = 0; node < num_nodes; node++)
    for (int row = firsts[node]; row < firsts[node + 1]; row++) node_of[row] = node;
  list_pairs(pattern, num_nodes, firsts, node_of, seen, ends, NULL);
  for (int node = 0; node < num_nodes; node++) {
    graph->starts[node + 1] = graph->starts[node] + ends[node];
    ends[node] = graph->starts[node];
  }
  PetscCall(PetscMalloc1(graph->starts[num_nodes] + 1, &graph->columns));
  list_pairs(pattern, num_nodes, firsts, node_of, seen, ends, graph->columns);
  drop_repeats(graph, seen);
  PetscCall(PetscFree3(node_of, seen, ends));
  PetscFunctionReturn(0);
}
