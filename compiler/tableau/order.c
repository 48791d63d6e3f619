/* Butcher's order conditions: b . Phi(tree) = 1 / density(tree) for each rooted tree.
 *
 * A tree is a smaller one with one more branch at its root, and taking branches in the order of
 * their making gives each tree once. A branch is a tree under A, or for an IMEX pair under either
 * matrix; and where c is not the row sums of A, the time is one more branch of a single vertex. */
#include "tableau/tableau.h"

#include <math.h>

/* Enough for all trees up to MAX_ORDER with one kind of vertex. */
enum { MAX_ORDER = 2 * TABLEAU_MAX_COLLOCATION_STAGES, MAX_TREES = 400000 };

typedef struct {
  const double *phi; /* by stage */
  double density;    /* of a tree, without its root's factor */
  int last_branch;
} Tree;

/** Those with n vertices are list[first[n]] up to list[first[n + 1]]. */
typedef struct {
  Tree *list;
  int count, first[MAX_ORDER + 2];
} Trees;

typedef struct {
  Arena *arena;
  const IrkTableau *tableau;
  double tolerance;
  Trees trees, branches;
} Forest;

static void add_product(Forest *forest, Tree stock, int branch) {
  const int s = forest->tableau->num_stages;
  const Tree *scion = &forest->branches.list[branch];
  double *phi = ARENA_NEW(forest->arena, double, s);
  for (int i = 0; i < s; i++) phi[i] = stock.phi[i] * scion->phi[i];
  ARENA_PUSH(forest->arena, forest->trees.list, forest->trees.count,
             (Tree){phi, stock.density * scion->density, branch});
}

/* Makes the trees of n > 1 vertices; returns false if they are too many. */
static bool grow_trees(Forest *forest, int n) {
  Trees *trees = &forest->trees;
  const int *first_branch = forest->branches.first;
  for (int size = 1; size < n; size++)
    for (int t = trees->first[n - size]; t < trees->first[n - size + 1]; t++) {
      const Tree stock = trees->list[t];
      const int first =
          stock.last_branch > first_branch[size] ? stock.last_branch : first_branch[size];
      for (int branch = first; branch < first_branch[size + 1]; branch++)
        add_product(forest, stock, branch);
      if (trees->count > MAX_TREES) return false;
    }
  trees->first[n + 1] = trees->count;
  return true;
}

static void add_branch(Forest *forest, const double *phi, double density) {
  ARENA_PUSH(forest->arena, forest->branches.list, forest->branches.count,
             (Tree){.phi = phi, .density = density});
}

static void grow_branches(Forest *forest, int n, const double *A) {
  const int s = forest->tableau->num_stages;
  for (int t = forest->trees.first[n]; t < forest->trees.count; t++) {
    const Tree *tree = &forest->trees.list[t];
    double *phi = ARENA_NEW(forest->arena, double, s);
    for (int i = 0; i < s; i++)
      for (int j = 0; j < s; j++) phi[i] += A[i * s + j] * tree->phi[j];
    add_branch(forest, phi, n * tree->density);
  }
}

static bool conditions_hold(const Forest *forest, int n, const double *b) {
  for (int t = forest->trees.first[n]; t < forest->trees.count; t++) {
    const Tree *tree = &forest->trees.list[t];
    double sum = 0;
    for (int i = 0; i < forest->tableau->num_stages; i++) sum += b[i] * tree->phi[i];
    if (!(fabs(n * tree->density * sum - 1) <= forest->tolerance)) return false;
  }
  return true;
}

static bool times_are_row_sums(const Forest *forest) {
  for (int i = 0; i < forest->tableau->num_stages; i++)
    if (fabs(forest->branches.list[0].phi[i] - forest->tableau->c[i]) > forest->tolerance)
      return false;
  return true;
}

int tableau_order(Arena *arena, const IrkTableau *tableau, double tolerance) {
  Forest forest = {.arena = arena, .tableau = tableau, .tolerance = tolerance};
  const int s = tableau->num_stages, highest = 2 * s < MAX_ORDER ? 2 * s : MAX_ORDER;
  double *ones = ARENA_NEW(arena, double, s);
  for (int i = 0; i < s; i++) ones[i] = 1;
  ARENA_PUSH(arena, forest.trees.list, forest.trees.count, (Tree){.phi = ones, .density = 1});
  forest.trees.first[2] = 1;

  const bool imex = tableau_is_imex(tableau);
  for (int n = 1;; n++) {
    if (!conditions_hold(&forest, n, tableau->b)) return n - 1;
    if (imex && !conditions_hold(&forest, n, tableau->b_explicit)) return n - 1;
    if (n == highest) return n;
    grow_branches(&forest, n, tableau->A);
    if (imex) grow_branches(&forest, n, tableau->A_explicit);
    if (n == 1 && !times_are_row_sums(&forest)) add_branch(&forest, tableau->c, 1);
    forest.branches.first[n + 1] = forest.branches.count;
    if (!grow_trees(&forest, n + 1)) return n;
  }
}
