#include "direct/tree.h"

#include "direct/ordering.h"

/* A child joins its parent's front if the zeros that this stores are fewer than the overhead of a
 * front, in entries, or than a small share of the whole. */
static const double FRONT_OVERHEAD = 100;
static const double SHARE_OF_ZEROS = 0.04;
/* Nested dissection is slow to compute, and is tried only if minimum degree leaves this many
 * multiply-adds a node. */
static const double OPERATIONS_TO_DISSECT = 5e4;

/* A node, by its position in the order, and the front that it heads. */
typedef struct {
  int parent;       /* in the elimination tree; -1 at a root */
  int pivots, rest; /* unknowns that the front eliminates, and its others */
  double zeros;
  bool merged;     /* into its parent's front */
  int front;       /* its number in postorder */
  int descendants; /* fronts in its subtree, its own included */
  int scratch;
} Vertex;

typedef struct {
  IrkGraph graph;
  int *firsts;            /* [node + 1]: its rows */
  int *order, *positions; /* [position], [node] */
  Vertex *vertices;
} Analysis;

static int node_size(const Analysis *a, int position) {
  return a->firsts[a->order[position] + 1] - a->firsts[a->order[position]];
}

/* Row i of L is the union of the paths in the tree from i's earlier neighbours up to i. */
static void count_columns(Analysis *a) {
  Vertex *v = a->vertices;
  for (int i = 0; i < a->graph.size; i++) a->positions[a->order[i]] = i;
  for (int i = 0; i < a->graph.size; i++) {
    const int node = a->order[i];
    v[i] = (Vertex){.parent = -1, .pivots = node_size(a, i), .scratch = i};
    for (int k = a->graph.starts[node]; k < a->graph.starts[node + 1]; k++) {
      for (int j = a->positions[a->graph.columns[k]]; j < i && v[j].scratch != i; j = v[j].parent) {
        v[j].scratch = i;
        v[j].rest += v[i].pivots;
        if (v[j].parent < 0) v[j].parent = i;
      }
    }
  }
}

static void merge_fronts(Analysis *a) {
  for (int i = 0; i < a->graph.size; i++) {
    Vertex *child = &a->vertices[i];
    if (child->parent < 0) continue;
    Vertex *parent = &a->vertices[child->parent];
    const double added = 2.0 * child->pivots * (parent->pivots + parent->rest - child->rest);
    const double zeros = child->zeros + parent->zeros + added;
    const double pivots = child->pivots + parent->pivots;
    if (added > FRONT_OVERHEAD && zeros > SHARE_OF_ZEROS * pivots * (pivots + 2 * parent->rest))
      continue;
    child->merged = true;
    parent->pivots += child->pivots;
    parent->zeros = zeros;
  }
}

static PetscErrorCode analyse(Analysis *a, IrkOrdering ordering, IrkTree *tree) {
  PetscFunctionBeginUser;
  PetscCall(irk_graph_order(&a->graph, ordering, a->order));
  count_columns(a);
  merge_fronts(a);
  *tree = (IrkTree){0};
  for (int i = 0; i < a->graph.size; i++) {
    if (a->vertices[i].merged) continue;
    const double k = a->vertices[i].pivots;
    const double r = a->vertices[i].rest;
    tree->num_fronts++;
    tree->entries += k * (k + 2 * r);
    tree->operations += k * (r * r + k * r + k * k / 3);
  }
  PetscFunctionReturn(0);
}

/* Each subtree takes a run of numbers with its root last. `scratch` is where the unassigned part
 * of a front's run ends. */
static void number_fronts(Analysis *a, IrkTree *tree) {
  Vertex *v = a->vertices;
  for (int i = 0; i < a->graph.size; i++) {
    v[i].descendants += !v[i].merged;
    if (v[i].parent >= 0) v[v[i].parent].descendants += v[i].descendants;
  }
  int roots_end = tree->num_fronts;
  for (int i = a->graph.size - 1; i >= 0; i--) {
    int *end = v[i].parent >= 0 ? &v[v[i].parent].scratch : &roots_end;
    v[i].front = v[i].merged ? v[v[i].parent].front : *end - 1;
    v[i].scratch = *end - !v[i].merged;
    *end -= v[i].descendants;
    if (v[i].merged) continue;
    tree->firsts[v[i].front + 1] = v[i].pivots;
    if (v[i].parent >= 0) tree->num_children[v[v[i].parent].front]++;
  }
}

static void list_unknowns(const Analysis *a, IrkTree *tree) {
  int count = 0;
  for (int f = 1; f <= tree->num_fronts; f++) { /* firsts[f + 1] will run through front f */
    const int pivots = tree->firsts[f];
    tree->firsts[f] = count;
    count += pivots;
  }
  for (int i = 0; i < a->graph.size; i++) {
    const int front = a->vertices[i].front;
    for (int row = a->firsts[a->order[i]]; row < a->firsts[a->order[i] + 1]; row++) {
      tree->positions[row] = tree->firsts[front + 1]++;
      tree->unknowns[tree->positions[row]] = row;
    }
  }
}

PetscErrorCode irk_tree_build(const IrkGraph *pattern, const bool *opens_node, IrkTree *tree) {
  Analysis a;
  int num_nodes = 0;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(pattern->size + 1, &a.firsts));
  for (int row = 0; row < pattern->size; row++)
    if (row == 0 || opens_node[row]) a.firsts[num_nodes++] = row;
  a.firsts[num_nodes] = pattern->size;
  PetscCall(irk_graph_of_nodes(pattern, num_nodes, a.firsts, &a.graph));
  PetscCall(PetscMalloc3(num_nodes, &a.order, num_nodes, &a.positions, num_nodes, &a.vertices));
  PetscCall(analyse(&a, IRK_MINIMUM_DEGREE, tree));
  if (tree->operations > OPERATIONS_TO_DISSECT * num_nodes) {
    const double operations = tree->operations;
    PetscCall(analyse(&a, IRK_NESTED_DISSECTION, tree));
    if (tree->operations > operations) PetscCall(analyse(&a, IRK_MINIMUM_DEGREE, tree));
  }
  PetscCall(PetscInfo(NULL, "%d unknowns, %d fronts, %g entries, %g multiply-adds\n", pattern->size,
                      tree->num_fronts, tree->entries, tree->operations));

  PetscCall(PetscCalloc4(tree->num_fronts + 1, &tree->firsts, tree->num_fronts, &tree->num_children,
                         pattern->size, &tree->unknowns, pattern->size, &tree->positions));
  number_fronts(&a, tree);
  list_unknowns(&a, tree);
  PetscCall(irk_graph_free(&a.graph));
  PetscCall(PetscFree3(a.order, a.positions, a.vertices));
  PetscCall(PetscFree(a.firsts));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_tree_free(IrkTree *tree) {
  return PetscFree4(tree->firsts, tree->num_children, tree->unknowns, tree->positions);
}
