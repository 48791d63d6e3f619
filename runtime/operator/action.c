/* The residual and the Jacobian's action. On one rank the kernels work in the Vecs' own arrays. */
#include "operator/private.h"

#include "mesh/region.h"

static void clear_fixed(const IrkLayout *layout, double *local) {
  const int s = layout->num_stages;
  for (int k = 0; k < layout->num_fixed; k++)
    for (int i = 0; i < s; i++) local[(size_t)layout->fixed[k] * s + i] = 0;
}

/* Krylov vectors that come from a residual do, and then need no copy to clear. */
static bool vanishes_where_fixed(const IrkLayout *layout, const double *local) {
  const int s = layout->num_stages;
  for (int k = 0; k < layout->num_fixed; k++)
    for (int i = 0; i < s; i++)
      if (local[(size_t)layout->fixed[k] * s + i] != 0) return false;
  return true;
}

/* The local array into which kernels add, so that their sum ends up in `owned`. */
static PetscErrorCode begin_sum(IrkOperator *op, double *owned, double **sum) {
  PetscFunctionBeginUser;
  *sum = op->layout.num_ranks == 1 ? owned : op->output;
  PetscCall(PetscArrayzero(*sum, (size_t)op->layout.num_local * op->layout.num_stages));
  PetscFunctionReturn(0);
}

static PetscErrorCode end_sum(IrkOperator *op, double *sum, double *owned) {
  PetscFunctionBeginUser;
  clear_fixed(&op->layout, sum);
  if (sum != owned)
    PetscCall(PetscArraycpy(owned, sum, (size_t)op->layout.num_owned * op->layout.num_stages));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_run_kernels(IrkOperator *op, IrkTask task, const IrkStages *stages,
                                        const double *z, double *sum) {
  IrkLevel *level = op->layout.level;
  const IrkSystem *system = op->layout.system;
  PetscFunctionBeginUser;
  for (int n = 0; n < system->num_integrals; n++) {
    const IrkSystemIntegral *integral = &system->integrals[n];
    const IrkRegion *region;
    if (!integral->residual || (task == IRK_RUN_SOURCES) != !integral->action) continue;
    PetscCall(irk_mesh_region(level->mesh, &integral->domain, IRK_REACH_ROWS, &region));
    for (int g = 0; g < region->num_groups; g++) {
      if (task == IRK_RUN_ACTION)
        integral->action(&level->data, &region->groups[g], stages, z, sum);
      else
        integral->residual(&level->data, &region->groups[g], stages, sum);
    }
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_operator_residual(IrkOperator *op, Vec w, Vec r) {
  const IrkLayout *layout = &op->layout;
  IrkStages stages = op->stages;
  const double *unknowns;
  double *owned, *sum;
  PetscFunctionBeginUser;
  PetscCall(PetscLogEventBegin(op->events.residual, 0, 0, 0, 0));
  if (op->layout.num_ranks > 1)
    PetscCall(irk_space_localise(layout->space, layout->num_stages, w, op->input));
  PetscCall(VecGetArrayRead(w, &unknowns));
  PetscCall(VecGetArrayWrite(r, &owned));
  stages.w = op->layout.num_ranks == 1 ? unknowns : op->input;
  PetscCall(begin_sum(op, owned, &sum));
  PetscCall(irk_sources_add(op, sum));
  PetscCall(irk_operator_run_kernels(op, IRK_RUN_RESIDUAL, &stages, NULL, sum));
  PetscCall(end_sum(op, sum, owned));
  PetscCall(VecRestoreArrayWrite(r, &owned));
  PetscCall(VecRestoreArrayRead(w, &unknowns));
  if (layout->null_space) PetscCall(MatNullSpaceRemove(layout->null_space, r));
  PetscCall(PetscLogEventEnd(op->events.residual, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_jacobian_multiply(Mat jacobian, Vec z, Vec y) {
  IrkOperator *op;
  const double *direction;
  double *owned, *sum;
  PetscFunctionBeginUser;
  PetscCall(MatShellGetContext(jacobian, &op));
  const IrkLayout *layout = &op->layout;
  PetscCall(PetscLogEventBegin(op->events.action, 0, 0, 0, 0));
  PetscCall(VecGetArrayRead(z, &direction));
  const bool in_place = op->layout.num_ranks == 1 && vanishes_where_fixed(layout, direction);
  if (!in_place) {
    PetscCall(irk_space_localise(layout->space, layout->num_stages, z, op->input));
    clear_fixed(layout, op->input);
  }
  PetscCall(VecGetArrayWrite(y, &owned));
  PetscCall(begin_sum(op, owned, &sum));
  PetscCall(irk_operator_run_kernels(op, IRK_RUN_ACTION, &op->stages,
                                     in_place ? direction : op->input, sum));
  PetscCall(end_sum(op, sum, owned));
  if (!in_place) irk_layout_copy_fixed(layout, layout->num_stages, direction, owned);
  PetscCall(VecRestoreArrayWrite(y, &owned));
  PetscCall(VecRestoreArrayRead(z, &direction));
  PetscCall(PetscLogEventEnd(op->events.action, 0, 0, 0, 0));
  PetscFunctionReturn(0);
}
