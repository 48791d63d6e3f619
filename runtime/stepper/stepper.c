/* A stepper's life: creation, the host's choices, set-up and destruction. */
#include "stepper/private.h"

#include <petscdm.h>
#include <stdlib.h>
#include <string.h>

/* PETSc cannot raise an error before it is initialised. */
static bool petsc_is_ready(void) {
  PetscBool initialised = PETSC_FALSE;
  if (PetscInitialized(&initialised) || !initialised) {
    (void)fputs("libirk: call PetscInitialize before creating a stepper\n", stderr);
    return false;
  }
  return true;
}

PetscErrorCode irk_stepper_create(MPI_Comm comm, const IrkModel *model, IrkStepper **stepper) {
  if (!petsc_is_ready()) return PETSC_ERR_ORDER;
  PetscFunctionBeginUser;
  PetscCheck(model && stepper, comm, PETSC_ERR_ARG_NULL, "the model or the result is NULL");
  *stepper = NULL;
  PetscCheck(model->version == IRK_DESCRIPTOR_VERSION, comm, PETSC_ERR_USER_INPUT,
             "this code was generated for version %d of the runtime's interface, but this libirk "
             "has version %d; generate it again with the irkc that belongs to this libirk",
             model->version, IRK_DESCRIPTOR_VERSION);
  PetscCall(PetscNew(stepper));
  IrkStepper *self = *stepper;
  PetscCall(PetscCommDuplicate(comm, &self->comm, NULL));
  self->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  PetscCheck(self->c_locale, PETSC_COMM_SELF, PETSC_ERR_MEM, "out of memory");
  self->model = model;
  self->spec = &model->stepper;
  PetscCall(irk_scalars_create(self->comm, model, &self->instance.scalars));
  self->values = self->instance.scalars.values;
  PetscCall(SNESInitializePackage());
  PetscCall(PetscLogEventRegister("IrkStep", SNES_CLASSID, &self->step_event));
  PetscCall(PetscLogEventRegister("IrkMonitors", SNES_CLASSID, &self->observe_event));
  PetscFunctionReturn(0);
}

static PetscErrorCode check_not_set_up(const IrkStepper *stepper, const char *what) {
  PetscFunctionBeginUser;
  PetscCheck(stepper, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "the stepper is NULL");
  PetscCheck(!stepper->is_set_up, stepper->comm, PETSC_ERR_ARG_WRONGSTATE,
             "%s must be chosen before the stepper is set up", what);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_options_prefix(IrkStepper *stepper, const char *prefix) {
  const size_t room = sizeof stepper->instance.prefix;
  PetscFunctionBeginUser;
  PetscCall(check_not_set_up(stepper, "the options prefix"));
  if (!prefix) prefix = "";
  PetscCheck(strlen(prefix) < room && prefix[0] != '-' && !strchr(prefix, ' '), stepper->comm,
             PETSC_ERR_ARG_WRONG,
             "an options prefix has under %zu characters, no space and no leading dash: not '%s'",
             room, prefix);
  PetscCall(PetscStrncpy(stepper->instance.prefix, prefix, room));
  PetscFunctionReturn(0);
}

/* At most one of the two is not NULL. */
static PetscErrorCode replace_mesh(IrkInstance *instance, const char *path, DM dm) {
  PetscFunctionBeginUser;
  PetscCall(PetscObjectReference((PetscObject)dm));
  PetscCall(DMDestroy(&instance->dm));
  instance->dm = dm;
  PetscCall(PetscFree(instance->mesh_file));
  PetscCall(PetscStrallocpy(path, &instance->mesh_file));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_mesh_file(IrkStepper *stepper, const char *path) {
  PetscFunctionBeginUser;
  PetscCall(check_not_set_up(stepper, "the mesh"));
  PetscCall(replace_mesh(&stepper->instance, path, NULL));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_dm(IrkStepper *stepper, DM dm) {
  PetscFunctionBeginUser;
  PetscCall(check_not_set_up(stepper, "the mesh"));
  PetscCall(replace_mesh(&stepper->instance, NULL, dm));
  PetscFunctionReturn(0);
}

static PetscErrorCode build(IrkStepper *self) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_check_parameters(self, true));
  PetscCall(irk_instance_build(&self->instance));
  PetscCall(irk_stepper_check_parameters(self, false));
  self->model_dt = self->values[self->spec->step_slot];
  self->solution = self->instance.level->functions[self->spec->unknown];

  PetscCall(irk_scheme_create(self->instance.level, self->instance.prefix, &self->scheme));
  if (self->spec->adaptivity.enabled)
    PetscCall(irk_estimator_create(&self->scheme, &self->estimator));
  const size_t n = self->scheme.space->num_local, s = self->scheme.method.s;
  PetscCall(irk_zeros_create(n, &self->previous));
  PetscCall(irk_zeros_create(n, &self->next));
  PetscCall(irk_zeros_create(n * s, &self->slopes));
  PetscCall(irk_zeros_create(n * s, &self->attempt));
  self->counts.dofs = self->scheme.space->num_global;
  PetscFunctionReturn(0);
}

/* Undoes as much of `build` as was done. */
static PetscErrorCode dismantle(IrkStepper *self) {
  PetscFunctionBeginUser;
  free(self->previous);
  free(self->next);
  free(self->slopes);
  free(self->attempt);
  self->solution = self->previous = self->next = self->slopes = self->attempt = NULL;
  PetscCall(irk_estimator_destroy(&self->estimator));
  PetscCall(irk_scheme_destroy(&self->scheme));
  PetscCall(irk_instance_clear(&self->instance));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_up(IrkStepper *stepper) {
  PetscFunctionBeginUser;
  PetscCheck(stepper, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "the stepper is NULL");
  if (stepper->is_set_up) PetscFunctionReturn(0);
  locale_t host_locale = uselocale(stepper->c_locale);
  const PetscErrorCode code = build(stepper);
  uselocale(host_locale);
  if (code) PetscCall(dismantle(stepper));
  PetscCall(code);
  stepper->is_set_up = true;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_destroy(IrkStepper **stepper) {
  IrkStepper *self = stepper ? *stepper : NULL;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  PetscCall(dismantle(self));
  PetscCall(replace_mesh(&self->instance, NULL, NULL));
  PetscCall(irk_scalars_destroy(&self->instance.scalars));
  if (self->c_locale) freelocale(self->c_locale);
  PetscCall(PetscCommDestroy(&self->comm));
  PetscCall(PetscFree(*stepper));
  PetscFunctionReturn(0);
}
