/* A Jacobian is P (x) M + dt Q (x) K, with either Q = A and P = I, or P = A^-1 and Q = I. */
#include "precond/triangular.h"

#include "base/square.h"

/* LD on and below the diagonal. The zero row of an explicit stage eliminates nothing. */
static IrkSquare eliminate_columns(int s, IrkSquare a) {
  for (int k = 0; k < s; k++) {
    if (a.at[k][k] == 0) continue;
    for (int j = k + 1; j < s; j++)
      for (int i = k + 1; i < s; i++) a.at[i][j] -= a.at[i][k] * a.at[k][j] / a.at[k][k];
  }
  return a;
}

/* Zeroes what lies outside the kind's triangle. */
static IrkSquare truncate_to(IrkRanaKind kind, int s, IrkSquare a) {
  for (int i = 0; i < s; i++)
    for (int j = 0; j < s; j++)
      if (i != j && (kind == IRK_RANA_JACOBI || irk_rana_is_upper(kind) != (j > i))) a.at[i][j] = 0;
  return a;
}

static IrkSquare approximate(IrkRanaKind kind, int s, IrkSquare a) {
  if (kind == IRK_RANA_LD) a = eliminate_columns(s, a);
  if (kind == IRK_RANA_DU) {
    const IrkSquare transposed = eliminate_columns(s, irk_square_transpose(s, &a));
    a = irk_square_transpose(s, &transposed);
  }
  return truncate_to(kind, s, a);
}

/* From A^-1 to the inverse of A's approximation. Returns false if that has none. */
static bool approximate_inverse(IrkRanaKind kind, int s, IrkSquare *inverse) {
  IrkSquare a = {0};
  if (!irk_square_invert(s, inverse, &a)) return false;
  a = approximate(kind, s, a);
  if (!irk_square_invert(s, &a, inverse)) return false;
  *inverse = truncate_to(kind, s, *inverse); /* of rounding errors in the other triangle */
  return true;
}

PetscErrorCode irk_triangular_create(IrkOperator *op, IrkRanaKind kind, IrkCoupling **coupling) {
  const IrkLayout *layout = irk_operator_layout(op);
  const int s = layout->num_stages;
  IrkSplit split = {irk_square_unpack(s, layout->system->P),
                    irk_square_unpack(s, layout->system->Q)};
  PetscFunctionBeginUser;
  if (irk_square_is_identity(s, &split.P))
    split.Q = approximate(kind, s, split.Q);
  else
    PetscCheck(approximate_inverse(kind, s, &split.P), layout->level->comm, PETSC_ERR_USER_INPUT,
               "this pc_rana_type makes the Butcher matrix singular, and splitting=IA needs its "
               "inverse; choose another, or splitting=AI");
  PetscCall(irk_coupling_create_split(op, &split, coupling));
  PetscFunctionReturn(0);
}
