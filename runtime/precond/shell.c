/* A coupling as a MatShell. It can invert its diagonal blocks, which is all that PETSc's pbjacobi
 * asks of a matrix: that is relaxation on one dof with all its stages. */
#include "precond/private.h"

#include "base/block_inverse.h"
#include "base/gauss_jordan.h"

#include <petsc/private/pcimpl.h>

static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
  IrkPrecond *precond;
  PetscFunctionBeginUser;
  PetscCall(MatShellGetContext(shell, &precond));
  PetscCall(irk_matvec_multiply(precond->matvec, x, y));
  PetscFunctionReturn(0);
}

/* A dof whose block is singular, such as a pressure, keeps the identity, as in PETSc's jacobi. */
static void invert_block(const IrkCoupling *coupling, int entry, IrkDenseWork *work,
                         double *inverse) {
  const size_t size = coupling->size, pitch = irk_quad_round_up(coupling->size);
  memset(work->matrix, 0, size * pitch * sizeof(double));
  for (int n = 0; n < coupling->num_terms; n++) {
    const IrkTerm *term = &coupling->terms[n];
    work->matrix[term->column * pitch + term->row] += term->factor * term->entries[entry];
  }
  const bool regular = irk_dense_invert(coupling->size, work->matrix, work->pivots);
  for (size_t j = 0; j < size; j++)
    for (size_t i = 0; i < size; i++)
      inverse[j * size + i] = regular ? work->matrix[j * pitch + i] : i == j;
}

static PetscErrorCode invert_block_diagonal(Mat shell, const PetscScalar **inverses) {
  IrkPrecond *precond;
  const IrkPattern *pattern;
  IrkDenseWork work;
  PetscFunctionBeginUser;
  PetscCall(MatShellGetContext(shell, &precond));
  IrkCoupling *coupling = precond->coupling;
  const size_t num_owned = irk_operator_layout(coupling->op)->num_owned;
  const size_t block = (size_t)coupling->size * coupling->size;
  if (!precond->block_inverses)
    PetscCall(PetscMalloc1(num_owned * block, &precond->block_inverses));
  PetscCall(irk_coupling_fetch(coupling, IRK_OWNED_ROWS, &pattern));
  PetscCall(irk_dense_work_create(coupling->size, &work));
  for (size_t dof = 0; dof < num_owned; dof++)
    invert_block(coupling, pattern->diagonals[dof], &work, precond->block_inverses + dof * block);
  PetscCall(irk_dense_work_destroy(&work));
  if (inverses) *inverses = precond->block_inverses;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_shell_create(IrkPrecond *precond) {
  const IrkLayout *layout = irk_operator_layout(precond->coupling->op);
  PetscFunctionBeginUser;
  PetscCall(
      irk_layout_create_shell(layout, precond->coupling->size, precond, multiply, &precond->shell));
  PetscCall(MatShellSetOperation(precond->shell, MATOP_INVERT_BLOCK_DIAGONAL,
                                 IRK_MAT_OPERATION(invert_block_diagonal)));
  PetscCall(irk_coupling_attach(precond->coupling, precond->shell));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_shell_get_coupling(PC pc, IrkCoupling **coupling) {
  const char *prefix = ((PetscObject)pc)->prefix;
  PetscFunctionBeginUser;
  PetscCall(irk_coupling_from_matrix(pc->pmat, coupling));
  PetscCheck(*coupling, PetscObjectComm((PetscObject)pc), PETSC_ERR_USER_INPUT,
             "-%spc_type %s needs a matrix on a whole function space: use it for the stage system, "
             "a block of rana or a level of mg",
             prefix ? prefix : "", ((PetscObject)pc)->type_name);
  PetscFunctionReturn(0);
}
