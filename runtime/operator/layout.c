#include "operator/layout.h"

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

static PetscErrorCode list_fixed(IrkLayout *layout) {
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

PetscErrorCode irk_layout_create_null_space(const IrkLayout *layout, int columns,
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

PetscErrorCode irk_layout_build(IrkLevel *level, const IrkSystem *system,
                                const IrkConstraints *constraints, IrkLayout *layout) {
  IrkSpace *space = level->spaces[system->space];
  PetscFunctionBeginUser;
  PetscCheck((PetscInt64)space->num_global * system->num_stages < PETSC_MAX_INT, level->comm,
             PETSC_ERR_USER_INPUT,
             "%d stages of %" PetscInt_FMT " unknowns are more than this PETSc can index; use a "
             "coarser mesh, or a PETSc with 64-bit indices",
             system->num_stages, space->num_global);
  *layout = (IrkLayout){.level = level,
                        .system = system,
                        .space = space,
                        .num_stages = system->num_stages,
                        .num_owned = space->num_owned,
                        .num_local = space->num_local};
  if (constraints) layout->constraints = *constraints;
  PetscCallMPI(MPI_Comm_size(level->comm, &layout->num_ranks));
  PetscCall(list_fixed(layout));
  PetscCall(irk_layout_create_null_space(layout, layout->num_stages, &layout->null_space));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_layout_free(IrkLayout *layout) {
  PetscFunctionBeginUser;
  PetscCall(MatNullSpaceDestroy(&layout->null_space));
  PetscCall(PetscFree(layout->is_fixed));
  PetscCall(PetscFree(layout->fixed));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_layout_create_shell(const IrkLayout *layout, int columns, void *context,
                                       PetscErrorCode (*multiply)(Mat, Vec, Vec), Mat *shell) {
  const PetscInt owned = (PetscInt)layout->num_owned * columns;
  const PetscInt all = layout->space->num_global * columns;
  PetscFunctionBeginUser;
  PetscCall(MatCreate(layout->level->comm, shell));
  PetscCall(MatSetSizes(*shell, owned, owned, all, all));
  PetscCall(MatSetBlockSize(*shell, columns));
  PetscCall(MatSetType(*shell, MATSHELL));
  PetscCall(MatShellSetContext(*shell, context));
  PetscCall(MatSetUp(*shell));
  PetscCall(MatShellSetOperation(*shell, MATOP_MULT, IRK_MAT_OPERATION(multiply)));
  PetscFunctionReturn(0);
}

bool irk_layout_is_stepped(const IrkLayout *layout) {
  const IrkStepperSpec *stepper = &layout->level->model->stepper;
  return layout->system == stepper->stages || layout->system == stepper->update;
}

void irk_layout_copy_fixed(const IrkLayout *layout, int columns, const double *from, double *to) {
  for (int k = 0; k < layout->num_fixed && layout->fixed[k] < layout->num_owned; k++) {
    const size_t first = (size_t)layout->fixed[k] * columns;
    for (int i = 0; i < columns; i++) to[first + i] = from[first + i];
  }
}
