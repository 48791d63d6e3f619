/* A host's reading and writing of Constants, Functions and the time. */
#include "space/evaluate.h"
#include "stepper/names.h"
#include "stepper/private.h"

#include <math.h>

static void note_change_of_data(IrkStepper *stepper) {
  stepper->observed = false;
  irk_scheme_invalidate(&stepper->scheme);
}

/* The last step no longer leads to the present state. */
static void forget_past(IrkStepper *stepper) {
  stepper->observed = false;
  stepper->past_dt = 0;
}

/* A setting that makes nonsense of dt or of the adaptive parameters is taken back. */
static PetscErrorCode change_constant(IrkStepper *stepper, const IrkConstant *constant,
                                      const double *values) {
  IrkScalars *scalars = &stepper->instance.scalars;
  const int num_slots = stepper->model->num_slots;
  double *old_values;
  IrkSetting *old_settings;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc2(num_slots, &old_values, num_slots, &old_settings));
  PetscCall(PetscArraycpy(old_values, scalars->values, num_slots));
  PetscCall(PetscArraycpy(old_settings, scalars->settings, num_slots));
  PetscErrorCode code = irk_scalars_set(scalars, constant, IRK_SETTING_ALL, values);
  if (!code) code = irk_scalars_check_mesh(scalars, constant, old_values);
  if (!code) code = irk_stepper_check_parameters(stepper, false);
  if (code) {
    PetscCall(PetscArraycpy(scalars->values, old_values, num_slots));
    PetscCall(PetscArraycpy(scalars->settings, old_settings, num_slots));
  }
  PetscCall(PetscFree2(old_values, old_settings));
  PetscCall(code);
  PetscFunctionReturn(0);
}

/* Replaying the set-up puts the clock back to its start, which must be undone. A new dt, whether it
 * is set or follows from what is, starts the controller afresh. */
static PetscErrorCode set_between_steps(IrkStepper *stepper, const IrkConstant *constant,
                                        const double *values) {
  double *time = &stepper->values[stepper->spec->time_slot];
  double *dt = &stepper->values[stepper->spec->step_slot];
  const double now = *time, last_dt = *dt;
  PetscFunctionBeginUser;
  PetscCall(change_constant(stepper, constant, values));
  *time = now;
  if (constant->slot == stepper->spec->step_slot || *dt != stepper->model_dt) {
    stepper->model_dt = *dt;
    stepper->controller = (IrkController){0};
  } else {
    *dt = last_dt;
  }
  note_change_of_data(stepper);
  PetscFunctionReturn(0);
}

static PetscErrorCode find_constant(const IrkStepper *stepper, const char *name, int size,
                                    const double *values, const IrkConstant **constant) {
  PetscFunctionBeginUser;
  PetscCheck(stepper && values, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL,
             "the stepper or the values are NULL");
  PetscCall(irk_scalars_find(&stepper->instance.scalars, name, size, constant));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_constant_array(IrkStepper *stepper, const char *name, int size,
                                              const double *values) {
  const IrkConstant *constant;
  PetscFunctionBeginUser;
  PetscCall(find_constant(stepper, name, size, values, &constant));
  if (!stepper->is_set_up) {
    PetscCall(irk_scalars_set(&stepper->instance.scalars, constant, IRK_SETTING_FIRST, values));
  } else if (constant->slot == stepper->spec->time_slot) {
    PetscCall(irk_stepper_set_time(stepper, values[0]));
  } else {
    PetscCall(set_between_steps(stepper, constant, values));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_constant_array(IrkStepper *stepper, const char *name, int size,
                                              double *values) {
  const IrkConstant *constant;
  PetscFunctionBeginUser;
  PetscCall(find_constant(stepper, name, size, values, &constant));
  PetscCall(PetscArraycpy(values, stepper->values + constant->slot, size));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_constant(IrkStepper *stepper, const char *name, double value) {
  return irk_stepper_set_constant_array(stepper, name, 1, &value);
}

PetscErrorCode irk_stepper_get_constant(IrkStepper *stepper, const char *name, double *value) {
  return irk_stepper_get_constant_array(stepper, name, 1, value);
}

typedef struct {
  IrkSpace *space;
  double *local;
} Function;

static PetscErrorCode find_function(IrkStepper *stepper, const char *name, Function *function) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  const IrkLevel *level = stepper->instance.level;
  int index = stepper->spec->unknown;
  if (name)
    PetscCall(irk_names_find(stepper->comm, stepper->model, IRK_NAMED_FUNCTION, name, &index));
  *function =
      (Function){level->spaces[stepper->model->functions[index].space], level->functions[index]};
  PetscFunctionReturn(0);
}

static PetscErrorCode check_fit(const IrkStepper *stepper, const IrkSpace *space, Vec vector) {
  PetscInt size, local_size;
  PetscFunctionBeginUser;
  PetscCheck(vector, stepper->comm, PETSC_ERR_ARG_NULL, "the Vec is NULL");
  PetscCall(VecGetSize(vector, &size));
  PetscCall(VecGetLocalSize(vector, &local_size));
  int fits = size == space->num_global && local_size == space->num_owned;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &fits, 1, MPI_INT, MPI_MIN, stepper->comm));
  PetscCheck(fits, stepper->comm, PETSC_ERR_ARG_SIZ,
             "a Vec of %" PetscInt_FMT " entries is not laid out like a Function of %" PetscInt_FMT
             " dofs; make it with irk_stepper_create_vector",
             size, space->num_global);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_create_vector(IrkStepper *stepper, const char *name, Vec *vector) {
  Function function;
  PetscFunctionBeginUser;
  PetscCall(find_function(stepper, name, &function));
  PetscCall(irk_space_create_vector(function.space, 1, vector));
  PetscCall(irk_stepper_get_function(stepper, name, *vector));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_function(IrkStepper *stepper, const char *name, Vec vector) {
  Function function;
  double *entries;
  PetscFunctionBeginUser;
  PetscCall(find_function(stepper, name, &function));
  PetscCall(check_fit(stepper, function.space, vector));
  PetscCall(VecGetArrayWrite(vector, &entries));
  PetscCall(PetscArraycpy(entries, function.local, function.space->num_owned));
  PetscCall(VecRestoreArrayWrite(vector, &entries));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_function(IrkStepper *stepper, const char *name, Vec vector) {
  Function function;
  PetscFunctionBeginUser;
  PetscCall(find_function(stepper, name, &function));
  PetscCall(check_fit(stepper, function.space, vector));
  PetscCall(irk_space_localise(function.space, 1, vector, function.local));
  if (function.local == stepper->solution)
    forget_past(stepper);
  else
    note_change_of_data(stepper);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_solution(IrkStepper *stepper, Vec solution) {
  return irk_stepper_get_function(stepper, NULL, solution);
}

PetscErrorCode irk_stepper_set_solution(IrkStepper *stepper, Vec solution) {
  return irk_stepper_set_function(stepper, NULL, solution);
}

PetscErrorCode irk_stepper_evaluate(IrkStepper *stepper, const char *name, int field, int component,
                                    const double *x, double *value) {
  Function function;
  PetscFunctionBeginUser;
  PetscCall(find_function(stepper, name, &function));
  PetscCheck(x && value, stepper->comm, PETSC_ERR_ARG_NULL, "the point or the result is NULL");
  const IrkSpaceSpec *spec = function.space->spec;
  PetscCheck(field >= 0 && field < spec->num_fields, stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "there is no field %d; the Function has %d", field, spec->num_fields);
  const int size = spec->fields[field].copies * spec->fields[field].element->value_size;
  PetscCheck(component >= 0 && component < size, stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "there is no component %d; the field has %d", component, size);
  double point[3] = {0};
  PetscCall(PetscArraycpy(point, x, function.space->mesh->dim));
  PetscCall(irk_space_evaluate_at(function.space, function.local, field, component, point,
                                  stepper->model->name, value));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_get_time(IrkStepper *stepper, double *time) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  *time = stepper->values[stepper->spec->time_slot];
  PetscFunctionReturn(0);
}

PetscErrorCode irk_stepper_set_time(IrkStepper *stepper, double time) {
  PetscFunctionBeginUser;
  PetscCall(irk_stepper_set_up(stepper));
  PetscCheck(isfinite(time), stepper->comm, PETSC_ERR_ARG_OUTOFRANGE,
             "the time must be a finite number, not %g", time);
  stepper->values[stepper->spec->time_slot] = time;
  stepper->carry = 0;
  forget_past(stepper);
  PetscFunctionReturn(0);
}
