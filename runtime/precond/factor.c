/* Direct solvers. PETSc's own LU does not pivot, and so fails on a saddle point. */
#include "precond/private.h"

PetscErrorCode irk_factor_by_default(KSP ksp) {
  PC pc;
  PetscFunctionBeginUser;
  PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCLU));
  PetscCall(KSPSetFromOptions(ksp));
  PetscFunctionReturn(0);
}

/* UMFPACK has the quicker solves, but it is serial, and its fill in three dimensions is larger. */
static MatSolverType best_package(bool is_lu, bool serial, int dim) {
  if (PetscDefined(HAVE_SUITESPARSE) && is_lu && serial && (dim < 3 || !PetscDefined(HAVE_MUMPS)))
    return MATSOLVERUMFPACK;
  return PetscDefined(HAVE_MUMPS) ? MATSOLVERMUMPS : NULL;
}

/* Pivoting on a saddle point needs more room than MUMPS sets aside by default. */
static PetscErrorCode widen_workspace(PC pc) {
  PetscBool has_matrix;
  MatSolverType package;
  PetscFunctionBeginUser;
  PetscCall(PCGetOperatorsSet(pc, NULL, &has_matrix));
  PetscCall(PCFactorGetMatSolverType(pc, &package));
  if (!has_matrix || !package || strcmp(package, MATSOLVERMUMPS) != 0) PetscFunctionReturn(0);
#if PetscDefined(HAVE_MUMPS)
  Mat factor;
  PetscCall(PCFactorSetUpMatSolverType(pc));
  PetscCall(PCFactorGetMatrix(pc, &factor));
  PetscCall(MatMumpsSetIcntl(factor, 14, 200));
#endif
  PetscFunctionReturn(0);
}

/* The PC type redundant gives each rank's copy of the matrix to a PC of its own. */
static PetscErrorCode unwrap(PC *pc) {
  PetscBool is_redundant;
  KSP inner;
  PetscFunctionBeginUser;
  PetscCall(PetscObjectTypeCompare((PetscObject)*pc, PCREDUNDANT, &is_redundant));
  if (!is_redundant) PetscFunctionReturn(0);
  PetscCall(PCRedundantGetKSP(*pc, &inner));
  PetscCall(KSPSetFromOptions(inner));
  PetscCall(KSPGetPC(inner, pc));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_factor_choose_package(PC pc, int dim, bool *factorised) {
  PetscBool is_lu, is_cholesky, named;
  PetscMPIInt num_ranks;
  const char *prefix;
  PetscFunctionBeginUser;
  PetscCall(unwrap(&pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCLU, &is_lu));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCCHOLESKY, &is_cholesky));
  *factorised = is_lu || is_cholesky;
  if (!*factorised) PetscFunctionReturn(0);
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-pc_factor_mat_solver_type", &named));
  PetscCallMPI(MPI_Comm_size(PetscObjectComm((PetscObject)pc), &num_ranks));
  MatSolverType package = best_package(is_lu, num_ranks == 1, dim);
  if (!named && package) PetscCall(PCFactorSetMatSolverType(pc, package));
  PetscCall(widen_workspace(pc));
  PetscFunctionReturn(0);
}

static PetscErrorCode pin_row(Mat matrix, PetscInt row) {
  PetscInt count;
  const PetscScalar *values;
  double size = 0;
  PetscFunctionBeginUser;
  PetscCall(MatGetRow(matrix, row, &count, NULL, &values));
  for (PetscInt k = 0; k < count; k++) size = PetscMax(size, fabs(values[k]));
  PetscCall(MatRestoreRow(matrix, row, &count, NULL, &values));
  PetscCall(MatSetValue(matrix, row, row, size > 0 ? size : 1, ADD_VALUES));
  PetscFunctionReturn(0);
}

/* If e picks a dof where the null vector is not zero, A + c e e^T is regular, and for a consistent
 * b its solution solves A x = b. The KSP then takes the constant out of x. */
PetscErrorCode irk_factor_pin_constants(const IrkCoupling *coupling, Mat matrix) {
  PetscInt count, first, end;
  const Vec *vectors;
  PetscFunctionBeginUser;
  if (!coupling->null_space) PetscFunctionReturn(0);
  PetscCall(MatNullSpaceGetVecs(coupling->null_space, NULL, &count, &vectors));
  PetscCall(MatGetOwnershipRange(matrix, &first, &end));
  for (PetscInt n = 0; n < count; n++) {
    PetscInt row;
    PetscReal largest;
    PetscCall(VecMax(vectors[n], &row, &largest));
    if (first <= row && row < end) PetscCall(pin_row(matrix, row));
    PetscCall(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    PetscCall(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  }
  PetscFunctionReturn(0);
}
