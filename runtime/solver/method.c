#include "solver/method.h"

const IrkMethod *const irk_methods[] = {&irk_method_mass,      &irk_method_multigrid,
                                        &irk_method_algebraic, &irk_method_ilu,
                                        &irk_method_factors,   &irk_method_stage_lu};

PetscErrorCode irk_method_apply_ksp(KSP ksp, Vec b, Vec x) {
  KSPConvergedReason reason;
  PetscFunctionBeginUser;
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  if (reason < 0) PetscCall(VecSet(x, INFINITY));
  PetscFunctionReturn(0);
}

int irk_method_little_patience(const IrkLayout *layout) { return layout->system->linear ? 12 : 30; }
