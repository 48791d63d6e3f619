#include "direct/plan.h"

static void find_diagonals(IrkPlan *plan) {
  const IrkGraph *pattern = plan->pattern;
  for (int row = 0; row < pattern->size; row++)
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++)
      if (pattern->columns[k] == row) plan->diagonals[row] = k;
}

/* Advances next[front] past each of the front's lower entries, and lists it if there is room. */
static void list_lower_entries(IrkPlan *plan, const int *front_of, int *next) {
  const IrkGraph *pattern = plan->pattern;
  for (int row = 0; row < pattern->size; row++)
    for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; k++) {
      const int front = front_of[pattern->columns[k]];
      if (front >= front_of[row]) continue;
      const int place = next[front]++;
      if (!plan->lower_rows) continue;
      plan->lower_rows[place] = row;
      plan->lower_entries[place] = k;
    }
}

PetscErrorCode irk_plan_build(const IrkGraph *pattern, const bool *opens_node, IrkPlan *plan) {
  const IrkTree *tree = &plan->tree;
  int *front_of;
  PetscFunctionBeginUser;
  *plan = (IrkPlan){.pattern = pattern};
  PetscCall(irk_tree_build(pattern, opens_node, &plan->tree));
  PetscCall(
      PetscCalloc2(pattern->size, &plan->diagonals, tree->num_fronts + 2, &plan->lower_starts));
  find_diagonals(plan);

  PetscCall(PetscMalloc1(pattern->size, &front_of));
  for (int f = 0; f < tree->num_fronts; f++)
    for (int p = tree->firsts[f]; p < tree->firsts[f + 1]; p++) front_of[tree->unknowns[p]] = f;
  int *starts = plan->lower_starts;
  list_lower_entries(plan, front_of, starts + 2);
  for (int f = 0; f < tree->num_fronts; f++) starts[f + 2] += starts[f + 1];
  const int count = starts[tree->num_fronts + 1];
  PetscCall(PetscMalloc2(count + 1, &plan->lower_rows, count + 1, &plan->lower_entries));
  list_lower_entries(plan, front_of, starts + 1);
  PetscCall(PetscFree(front_of));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_plan_free(IrkPlan *plan) {
  PetscFunctionBeginUser;
  PetscCall(irk_tree_free(&plan->tree));
  PetscCall(PetscFree2(plan->diagonals, plan->lower_starts));
  PetscCall(PetscFree2(plan->lower_rows, plan->lower_entries));
  PetscFunctionReturn(0);
}
