/* Runs a form's kernels over the regions of its integrals. */
#include "operator/form.h"

#include "mesh/region.h"

static PetscErrorCode run_kernels(IrkLevel *level, const IrkForm *form, IrkReach reach,
                                  const IrkState *state, double *out) {
  PetscFunctionBeginUser;
  for (int n = 0; n < form->num_integrals; n++) {
    const IrkIntegral *integral = &form->integrals[n];
    const IrkRegion *region;
    PetscCall(irk_mesh_region(level->mesh, &integral->domain, reach, &region));
    for (int g = 0; g < region->num_groups; g++)
      integral->kernel(&level->data, &region->groups[g], state, out);
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_form_evaluate(IrkLevel *level, const IrkForm *form, const IrkState *state,
                                 double *value) {
  double share = 0;
  PetscFunctionBeginUser;
  PetscCall(run_kernels(level, form, IRK_REACH_OWNED, state, &share));
  PetscCallMPI(MPI_Allreduce(&share, value, 1, MPI_DOUBLE, MPI_SUM, level->comm));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_form_add(IrkLevel *level, const IrkForm *form, const IrkState *state,
                            double *out) {
  PetscFunctionBeginUser;
  PetscCall(run_kernels(level, form, IRK_REACH_ROWS, state, out));
  PetscFunctionReturn(0);
}
