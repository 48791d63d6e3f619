/* A Jacobian is P (x) M + dt Q (x) K, with either Q = A and P = I, or P = A^-1 and Q = I. */
#include "precond/triangular.h"

#include "precond/dense.h"

static bool is_identity(int s, const double *a) {
  for (int k = 0; k < s * s; k++)
    if (a[k] != (k % (s + 1) == 0)) return false;
  return true;
}

static void transpose(int s, double *a) {
  for (int i = 0; i < s; i++) {
    for (int j = 0; j < i; j++) {
      const double lower = a[i * s + j];
      a[i * s + j] = a[j * s + i];
      a[j * s + i] = lower;
    }
  }
}

/* Leaves LD on and below the diagonal. The zero row of an explicit stage eliminates nothing. */
static void eliminate_columns(int s, double *a) {
  for (int k = 0; k < s; k++) {
    if (a[k * s + k] == 0) continue;
    for (int j = k + 1; j < s; j++)
      for (int i = k + 1; i < s; i++) a[i * s + j] -= a[i * s + k] * a[k * s + j] / a[k * s + k];
  }
}

/* Zeroes what lies outside the kind's triangle. */
static void truncate_to(IrkRanaKind kind, int s, double *a) {
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++)
      if (i != j && (kind == IRK_RANA_JACOBI || irk_rana_is_upper(kind) != (j > i)))
        a[i * s + j] = 0;
}

static void approximate(IrkRanaKind kind, int s, double *a) {
  if (kind == IRK_RANA_DU) transpose(s, a);
  if (kind == IRK_RANA_LD || kind == IRK_RANA_DU) eliminate_columns(s, a);
  if (kind == IRK_RANA_DU) transpose(s, a);
  truncate_to(kind, s, a);
}

static PetscErrorCode invert(MPI_Comm comm, int s, double *a) {
  const int pitch = irk_quad_round_up(s);
  IrkDenseWork work;
  PetscFunctionBeginUser;
  PetscCall(irk_dense_work_create(s, &work));
  PetscCall(PetscArrayzero(work.matrix, s * pitch));
  for (int k = 0; k < s * s; k++) work.matrix[k / s * pitch + k % s] = a[k];
  const bool regular = irk_dense_invert(s, work.matrix, work.pivots);
  for (int k = 0; k < s * s; k++) a[k] = work.matrix[k / s * pitch + k % s];
  PetscCall(irk_dense_work_destroy(&work));
  PetscCheck(regular, comm, PETSC_ERR_USER_INPUT,
             "this pc_rana_type makes the Butcher matrix singular, and splitting=IA needs its "
             "inverse; choose another, or splitting=AI");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode irk_triangular_create(IrkOperator *op, IrkRanaKind kind, IrkCoupling **coupling) {
  const IrkLayout *layout = irk_operator_layout(op);
  const IrkSystem *system = layout->system;
  const int s = system->num_stages;
  const bool inverted = !is_identity(s, system->P);
  double *a;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(s * s, &a));
  PetscCall(PetscArraycpy(a, inverted ? system->P : system->Q, s * s));
  if (inverted) PetscCall(invert(layout->level->comm, s, a));
  approximate(kind, s, a);
  if (inverted) PetscCall(invert(layout->level->comm, s, a));
  truncate_to(kind, s, a); /* pivoting leaves rounding errors in the other triangle */
  PetscCall(
      irk_coupling_create_split(op, inverted ? a : system->P, inverted ? system->Q : a, coupling));
  PetscCall(PetscFree(a));
  PetscFunctionReturn(PETSC_SUCCESS);
}
