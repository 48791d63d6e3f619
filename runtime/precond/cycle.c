/* Geometric multigrid on a coupling, by PETSc's mg. Each level has the same weights on the model
 * rediscretised about the injected state, and every stage is prolonged alike. */
#include "precond/private.h"

#include <petsc/private/pcimpl.h>

/* The model's MeshHierarchy, or else as many halvings as a built-in mesh allows. */
static PetscErrorCode count_levels(IrkPrecond *precond) {
  const IrkMesh *mesh = irk_operator_layout(precond->coupling->op)->level->mesh;
  PetscInt count = 1 + (mesh->refinements > 0 ? mesh->refinements : mesh->depth);
  const char *prefix;
  PetscFunctionBeginUser;
  PetscCall(PCGetOptionsPrefix(precond->pc, &prefix));
  PetscCall(PetscOptionsGetInt(NULL, prefix, "-pc_mg_levels", &count, NULL));
  PetscCheck(1 <= count && count <= mesh->depth + 1, mesh->comm, PETSC_ERR_USER_INPUT,
             "-%spc_mg_levels is %" PetscInt_FMT ", but this mesh has %d level(s); a MeshHierarchy "
             "gives it more",
             prefix ? prefix : "", count, mesh->depth + 1);
  PetscCall(PetscCalloc1(count, &precond->levels));
  precond->num_levels = (int)count;
  PetscFunctionReturn(0);
}

/* Three Chebyshev steps on the upper three quarters of the spectrum, unless the options differ. */
static PetscErrorCode choose_smoother(const IrkLayout *layout, KSP smoother) {
  bool saddle_point = false;
  PetscBool minimises;
  PC pc;
  PetscFunctionBeginUser;
  for (int f = 0; f < layout->space->spec->num_fields; f++)
    saddle_point |= !layout->system->traits[f].has_diagonal;
  PetscCall(KSPSetTolerances(smoother, PETSC_CURRENT, PETSC_CURRENT, PETSC_CURRENT, 3));
  PetscCall(KSPGetPC(smoother, &pc));
  PetscCall(PCSetType(pc, saddle_point ? IRK_PC_VANKA : IRK_PC_STAR));
  PetscCall(KSPChebyshevEstEigSet(smoother, 0, 0.25, 0, 1.1));
  PetscCall(KSPSetFromOptions(smoother));
  /* GMRES minimises a norm in which a plain sum counts a velocity once for each of its patches, and
   * can stall. Chebyshev does better with the plain sum, which keeps the symmetry. */
  PetscCall(PetscObjectTypeCompareAny((PetscObject)smoother, &minimises, KSPGMRES, KSPFGMRES, ""));
  if (minimises) irk_vanka_prefer_weights(pc);
  PetscFunctionReturn(0);
}

/* PETSc would treat a lone level as a smoother. */
static PetscErrorCode choose_coarse_solver(PC pc, KSP coarse) {
  const char *prefix;
  PetscFunctionBeginUser;
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(KSPSetOptionsPrefix(coarse, prefix));
  PetscCall(KSPAppendOptionsPrefix(coarse, "mg_coarse_"));
  PetscCall(irk_factor_by_default(coarse));
  PetscFunctionReturn(0);
}

static PetscErrorCode set_prolongation(PC pc, int level, const IrkCoupling *coupling) {
  Mat single, all_stages;
  PetscFunctionBeginUser;
  PetscCall(irk_operator_get_prolongation(coupling->op, &single));
  PetscCall(MatCreateMAIJ(single, coupling->size, &all_stages));
  PetscCall(PCMGSetInterpolation(pc, level, all_stages));
  PetscCall(MatDestroy(&all_stages));
  PetscFunctionReturn(0);
}

static PetscErrorCode create_level(IrkPrecond *precond, int level) {
  const bool finest = level == precond->num_levels - 1;
  const IrkCoupling *above = finest ? precond->coupling : precond->levels[level + 1]->coupling;
  IrkOperator *op = above->op;
  IrkCoupling *coupling;
  KSP ksp;
  PetscFunctionBeginUser;
  if (!finest) {
    PetscCall(irk_operator_get_coarser(above->op, &op));
    PetscCall(set_prolongation(precond->pc, level + 1, above));
  }
  PetscCall(PCMGGetSmoother(precond->pc, level, &ksp));
  if (level == 0)
    PetscCall(choose_coarse_solver(precond->pc, ksp));
  else
    PetscCall(choose_smoother(irk_operator_layout(op), ksp));
  PetscCall(irk_coupling_create_like(above, op, &coupling));
  PetscCall(irk_precond_create_inner(coupling, ksp, &precond->levels[level]));
  PetscFunctionReturn(0);
}

/* Stands in for PETSc's set-up, so that a lagged preconditioner leaves the levels alone too. */
static PetscErrorCode set_up(PC pc) {
  IrkPrecond *precond;
  PetscFunctionBeginUser;
  PetscCall(MatShellGetContext(pc->pmat, &precond));
  for (int level = precond->num_levels - 1; level >= 0; level--) {
    IrkOperator *coarser;
    PetscCall(irk_precond_update(precond->levels[level]));
    if (level > 0)
      PetscCall(irk_operator_get_coarser(precond->levels[level]->coupling->op, &coarser));
  }
  PetscCall(precond->set_up_cycle(pc));
  PetscFunctionReturn(0);
}

static PetscErrorCode check_options(PC pc) {
  const char *prefix;
  PCMGGalerkinType galerkin;
  PetscBool distinct = PETSC_FALSE;
  PetscFunctionBeginUser;
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(PCMGGetGalerkin(pc, &galerkin));
  PetscCall(PetscOptionsGetBool(NULL, prefix, "-pc_mg_distinct_smoothup", &distinct, NULL));
  PetscCheck(galerkin == PC_MG_GALERKIN_NONE && !distinct, PetscObjectComm((PetscObject)pc),
             PETSC_ERR_USER_INPUT,
             "mg rediscretises the model and has one smoother on each level: leave out -%s%s",
             prefix ? prefix : "", distinct ? "pc_mg_distinct_smoothup" : "pc_mg_galerkin");
  PetscFunctionReturn(0);
}

PetscErrorCode irk_cycle_create(IrkPrecond *precond) {
  PC pc = precond->pc;
  PetscFunctionBeginUser;
  PetscCall(count_levels(precond));
  PetscCall(PCMGSetLevels(pc, precond->num_levels, NULL));
  PetscCall(PCSetFromOptions(pc)); /* the cycle's type belongs to the levels */
  PetscCall(check_options(pc));
  for (int level = precond->num_levels - 1; level >= 0; level--)
    PetscCall(create_level(precond, level));
  precond->set_up_cycle = pc->ops->setup;
  pc->ops->setup = set_up;
  PetscCall(PetscSNPrintf(precond->name, sizeof precond->name, "mg (%s%s)",
                          precond->num_levels == 1 ? "one level, " : "",
                          precond->levels[precond->num_levels - 1]->name));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_cycle_destroy(IrkPrecond *precond) {
  PetscFunctionBeginUser;
  if (precond->set_up_cycle && precond->pc->ops->setup == set_up)
    precond->pc->ops->setup = precond->set_up_cycle;
  for (int level = 0; level < precond->num_levels; level++)
    PetscCall(irk_precond_destroy(&precond->levels[level]));
  PetscCall(PetscFree(precond->levels));
  PetscFunctionReturn(0);
}
