/* The splits of PETSc's fieldsplit. Field f of stage i has the number i * (fields a stage) + f, and
 * is a split of its own unless -pc_fieldsplit_N_fields groups the fields. */
#include "precond/private.h"

static PetscErrorCode add_split(const IrkPrecond *precond, int number, const bool *chosen) {
  const IrkLayout *layout = irk_operator_layout(precond->coupling->op);
  const int size = precond->coupling->size, num_fields = layout->space->spec->num_fields;
  PetscInt count = 0, *rows;
  char name[IRK_NAME_LENGTH];
  IS split;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1((size_t)layout->num_owned * size, &rows));
  for (int dof = 0; dof < layout->num_owned; dof++)
    for (int i = 0; i < size; i++)
      if (chosen[i * num_fields + irk_space_part_of(layout->space, dof).field])
        rows[count++] = layout->space->global[dof] * size + i;
  PetscCall(ISCreateGeneral(layout->level->comm, count, rows, PETSC_COPY_VALUES, &split));
  PetscCall(PetscSNPrintf(name, sizeof name, "%d", number));
  PetscCall(PCFieldSplitSetIS(precond->pc, name, split));
  PetscCall(ISDestroy(&split));
  PetscCall(PetscFree(rows));
  PetscFunctionReturn(0);
}

/* Marks the fields that the user lists for a split, if there is such an option. */
static PetscErrorCode read_group(PC pc, int number, int total, bool *chosen, PetscBool *given) {
  PetscInt count = total, *fields;
  char key[IRK_NAME_LENGTH];
  const char *prefix;
  PetscFunctionBeginUser;
  PetscCall(PCGetOptionsPrefix(pc, &prefix));
  PetscCall(PetscSNPrintf(key, sizeof key, "-pc_fieldsplit_%d_fields", number));
  PetscCall(PetscMalloc1(total, &fields));
  PetscCall(PetscOptionsGetIntArray(NULL, prefix, key, fields, &count, given));
  for (PetscInt k = 0; *given && k < count; k++) {
    PetscCheck(0 <= fields[k] && fields[k] < total, PetscObjectComm((PetscObject)pc),
               PETSC_ERR_USER_INPUT,
               "%s names field %" PetscInt_FMT ", but the fields of all stages are 0 to %d", key,
               fields[k], total - 1);
    chosen[fields[k]] = true;
  }
  PetscCall(PetscFree(fields));
  PetscFunctionReturn(0);
}

static PetscErrorCode add_splits(const IrkPrecond *precond, int total) {
  PetscBool grouped = PETSC_FALSE, given;
  bool *chosen, *covered;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(total, &chosen, total, &covered));
  for (int number = 0; number < total; number++) {
    PetscCall(PetscArrayzero(chosen, total));
    PetscCall(read_group(precond->pc, number, total, chosen, &given));
    if (number == 0) grouped = given;
    if (grouped && !given) break;
    if (!given) chosen[number] = true;
    PetscCall(add_split(precond, number, chosen));
    for (int f = 0; f < total; f++) covered[f] |= chosen[f];
  }
  for (int f = 0; f < total; f++)
    PetscCheck(covered[f], PetscObjectComm((PetscObject)precond->pc), PETSC_ERR_USER_INPUT,
               "no -pc_fieldsplit_N_fields names field %d; the fields of all stages are 0 to %d", f,
               total - 1);
  PetscCall(PetscFree2(chosen, covered));
  PetscFunctionReturn(0);
}

/* A split may be a saddle point. Those of a Schur complement do not exist until it is set up. */
static PetscErrorCode choose_packages(PC pc, int dim) {
  PCCompositeType type;
  PetscInt count;
  KSP *splits;
  PetscFunctionBeginUser;
  PetscCall(PCFieldSplitGetType(pc, &type));
  if (type == PC_COMPOSITE_SCHUR) PetscFunctionReturn(0);
  PetscCall(PCFieldSplitGetSubKSP(pc, &count, &splits));
  for (PetscInt n = 0; n < count; n++) {
    PC inner;
    bool factorised;
    PetscCall(KSPSetFromOptions(splits[n]));
    PetscCall(KSPGetPC(splits[n], &inner));
    PetscCall(irk_factor_choose_package(inner, dim, &factorised));
  }
  PetscCall(PetscFree(splits));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_fields_define(const IrkPrecond *precond) {
  const IrkLayout *layout = irk_operator_layout(precond->coupling->op);
  const int total = precond->coupling->size * layout->space->spec->num_fields;
  PetscBool detects;
  PetscFunctionBeginUser;
  PetscCall(PCFieldSplitGetDetectSaddlePoint(precond->pc, &detects));
  if (detects) PetscFunctionReturn(0);
  PetscCheck(total > 1, layout->level->comm, PETSC_ERR_USER_INPUT,
             "pc_type fieldsplit has nothing to split: this system has one stage and one field");
  PetscCall(add_splits(precond, total));
  PetscCall(choose_packages(precond->pc, layout->level->mesh->dim));
  PetscFunctionReturn(0);
}
