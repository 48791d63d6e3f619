/* Constants follow a setting because the set-up's arithmetic is simply done again. What it took
 * from Functions, by `assemble` or `at`, was recorded the first time. */
#include "stepper/scalars.h"

#include "common/cell.h"
#include "stepper/names.h"

#include <math.h>

double irk_scalars_compute(const IrkScalars *scalars, const IrkAction *action) {
  const IrkSetting *setting = &scalars->settings[action->slot];
  if (setting->kind == IRK_SETTING_ALL) return setting->value;
  if (setting->kind == IRK_SETTING_FIRST && action->defines) return setting->value;
  return action->compute ? action->compute(scalars->values) : action->number;
}

static void replay(IrkScalars *scalars) {
  const IrkActions setup = scalars->model->setup;
  for (int n = 0; n < setup.count; n++) {
    const IrkAction *action = &setup.list[n];
    if (action->kind == IRK_COMPUTE)
      scalars->values[action->slot] = irk_scalars_compute(scalars, action);
    if (action->kind == IRK_ASSEMBLE || action->kind == IRK_EVALUATE)
      scalars->values[action->slot] = scalars->measured[n];
  }
}

PetscErrorCode irk_scalars_create(MPI_Comm comm, const IrkModel *model, IrkScalars *scalars) {
  PetscFunctionBeginUser;
  *scalars = (IrkScalars){.comm = comm, .model = model};
  PetscCall(PetscCalloc3(model->num_slots, &scalars->values, model->num_slots, &scalars->settings,
                         model->setup.count, &scalars->measured));
  for (int n = 0; n < model->setup.count; n++) scalars->measured[n] = NAN;
  replay(scalars);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scalars_destroy(IrkScalars *scalars) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree3(scalars->values, scalars->settings, scalars->measured));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scalars_find(const IrkScalars *scalars, const char *name, int size,
                                const IrkConstant **constant) {
  int index;
  PetscFunctionBeginUser;
  PetscCall(irk_names_find(scalars->comm, scalars->model, IRK_NAMED_CONSTANT, name, &index));
  *constant = &scalars->model->constants[index];
  PetscCheck(size == (*constant)->size, scalars->comm, PETSC_ERR_USER_INPUT,
             "the Constant '%s' holds %d number%s, not %d", name, (*constant)->size,
             (*constant)->size == 1 ? "" : "s", size);
  PetscFunctionReturn(0);
}

static bool differs(int slot, const double *before, const double *after) {
  return slot >= 0 && before[slot] != after[slot];
}

PetscErrorCode irk_scalars_check_mesh(const IrkScalars *scalars, const IrkConstant *constant,
                                      const double *before) {
  const IrkMeshSpec *mesh = &scalars->model->mesh;
  const double *after = scalars->values;
  bool changed = differs(mesh->refinements_slot, before, after);
  PetscFunctionBeginUser;
  for (int axis = 0; !mesh->path && axis < irk_cell(mesh->cell)->dim; axis++)
    changed = changed || differs(mesh->count_slots[axis], before, after) ||
              differs(mesh->lower_slots[axis], before, after) ||
              differs(mesh->upper_slots[axis], before, after);
  PetscCheck(!changed, scalars->comm, PETSC_ERR_ARG_WRONGSTATE,
             "the Constant '%s' shapes the mesh, so it must be set before set-up", constant->name);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_scalars_set(IrkScalars *scalars, const IrkConstant *constant,
                               IrkSettingKind kind, const double *values) {
  PetscFunctionBeginUser;
  for (int n = 0; n < constant->size; n++)
    PetscCheck(isfinite(values[n]), scalars->comm, PETSC_ERR_USER_INPUT,
               "the Constant '%s' must be a finite number, not %g", constant->name, values[n]);
  for (int n = 0; n < constant->size; n++)
    scalars->settings[constant->slot + n] = (IrkSetting){kind, values[n]};
  replay(scalars);
  PetscFunctionReturn(0);
}
