/* Which dofs an operator leaves alone, and which constants it cannot see. */
#include "operator/private.h"

#include "space/interpolate.h"

static PetscErrorCode mark_fixed(const IrkLayout *layout, bool *is_fixed) {
  const IrkConstraints *constraints = &layout->constraints;
  PetscFunctionBeginUser;
  for (int n = 0; n < constraints->num_conditions; n++) {
    const IrkCondition *condition = &constraints->conditions[n];
    IrkTrace *trace;
    PetscCall(irk_trace_create(layout->space, condition->part, &condition->markers, &trace));
    for (int k = 0; k < trace->num_local; k++) is_fixed[trace->dofs[k]] = true;
    PetscCall(irk_trace_destroy(&trace));
  }
  for (int n = 0; n < constraints->num_frozen_fields; n++)
    for (int dof = 0; dof < layout->num_local; dof++)
      if (irk_space_part_of(layout->space, dof).field == constraints->frozen_fields[n])
        is_fixed[dof] = true;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_constraints_apply(IrkLayout *layout) {
  bool *is_fixed;
  int *fixed;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(layout->num_local, &is_fixed));
  layout->is_fixed = is_fixed;
  PetscCall(mark_fixed(layout, is_fixed));
  for (int dof = 0; dof < layout->num_local; dof++) layout->num_fixed += is_fixed[dof];
  PetscCall(PetscMalloc1(layout->num_fixed, &fixed));
  layout->fixed = fixed;
  for (int dof = 0, k = 0; dof < layout->num_local; dof++)
    if (is_fixed[dof]) fixed[k++] = dof;
  PetscCall(irk_constraints_null_space(layout, layout->num_stages, &layout->null_space));
  PetscFunctionReturn(0);
}

/* A single constrained dof settles its field's constant. */
static PetscErrorCode field_is_free(const IrkLayout *layout, int field, int *is_free) {
  PetscFunctionBeginUser;
  *is_free = 1;
  for (int k = 0; k < layout->num_fixed; k++)
    if (irk_space_part_of(layout->space, layout->fixed[k]).field == field) *is_free = 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, is_free, 1, MPI_INT, MPI_MIN, layout->level->comm));
  PetscFunctionReturn(0);
}

/* One unit vector for each column, in which the field is constant. */
static PetscErrorCode create_constants(const IrkLayout *layout, int field, int columns,
                                       Vec *vectors) {
  double *constant;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(layout->num_local, &constant));
  PetscCall(irk_space_constant(layout->space, field, constant));
  for (int column = 0; column < columns; column++) {
    double *entries;
    PetscCall(irk_space_create_vector(layout->space, columns, &vectors[column]));
    PetscCall(VecZeroEntries(vectors[column]));
    PetscCall(VecGetArray(vectors[column], &entries));
    for (size_t dof = 0; dof < (size_t)layout->num_owned; dof++)
      entries[dof * columns + column] = constant[dof];
    PetscCall(VecRestoreArray(vectors[column], &entries));
    PetscCall(VecNormalize(vectors[column], NULL));
  }
  PetscCall(PetscFree(constant));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_constraints_null_space(const IrkLayout *layout, int columns,
                                          MatNullSpace *null_space) {
  const IrkConstraints *constraints = &layout->constraints;
  Vec *vectors;
  int count = 0;
  PetscFunctionBeginUser;
  *null_space = NULL;
  PetscCall(PetscMalloc1(constraints->num_null_fields * columns, &vectors));
  for (int n = 0; n < constraints->num_null_fields; n++) {
    int is_free;
    PetscCall(field_is_free(layout, constraints->null_fields[n], &is_free));
    if (!is_free) continue;
    PetscCall(create_constants(layout, constraints->null_fields[n], columns, vectors + count));
    count += columns;
  }
  if (count)
    PetscCall(MatNullSpaceCreate(layout->level->comm, PETSC_FALSE, count, vectors, null_space));
  for (int n = 0; n < count; n++) PetscCall(VecDestroy(&vectors[n]));
  PetscCall(PetscFree(vectors));
  PetscFunctionReturn(0);
}
