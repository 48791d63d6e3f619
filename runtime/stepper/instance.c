#include "stepper/instance.h"

#include "operator/form.h"
#include "space/evaluate.h"
#include "space/interpolate.h"

struct IrkProjection {
  const IrkAction *action;
  IrkEquations equations;
  double *answer; /* [local dof] */
  IrkProjection *next;
};

static IrkSpace *space_of(const IrkLevel *level, int function) {
  return level->spaces[level->model->functions[function].space];
}

static PetscErrorCode find_projection(IrkInstance *instance, const IrkAction *action,
                                      IrkProjection **found) {
  PetscFunctionBeginUser;
  for (*found = instance->projections; *found; *found = (*found)->next)
    if ((*found)->action == action) PetscFunctionReturn(0);
  PetscCall(PetscNew(found));
  IrkProjection *projection = *found;
  projection->action = action;
  projection->next = instance->projections;
  instance->projections = projection;
  PetscCall(irk_equations_create(instance->level, action->system, NULL, (IrkOptions){0},
                                 instance->prefix, "project_", &projection->equations));
  PetscCall(PetscMalloc1(projection->equations.layout->num_local, &projection->answer));
  PetscFunctionReturn(0);
}

static PetscErrorCode drop_projections(IrkInstance *instance) {
  PetscFunctionBeginUser;
  while (instance->projections) {
    IrkProjection *projection = instance->projections;
    instance->projections = projection->next;
    PetscCall(irk_equations_destroy(&projection->equations));
    PetscCall(PetscFree(projection->answer));
    PetscCall(PetscFree(projection));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode project(IrkInstance *instance, const IrkAction *action, double t) {
  IrkLevel *level = instance->level;
  IrkProjection *projection;
  IrkSolveResult result;
  PetscFunctionBeginUser;
  PetscCall(find_projection(instance, action, &projection));
  IrkEquations *equations = &projection->equations;
  IrkSpace *space = equations->layout->space;
  PetscCall(irk_operator_set_step(equations->op, t, 1, &t, NULL));
  PetscCall(VecZeroEntries(equations->w));
  PetscCall(irk_equations_solve(equations, &result));
  PetscCheck(result.converged, level->comm, PETSC_ERR_NOT_CONVERGED,
             "%s: the projection failed at t = %g: %s", action->where, t, result.cause);
  PetscCall(irk_space_localise(space, 1, equations->w, projection->answer));
  irk_space_copy_part(space, (IrkPart){0, -1}, projection->answer,
                      space_of(level, action->function), action->part,
                      level->functions[action->function]);
  PetscFunctionReturn(0);
}

static PetscErrorCode evaluate(IrkInstance *instance, const IrkAction *action) {
  double *values = instance->scalars.values, x[3] = {0};
  PetscFunctionBeginUser;
  for (int axis = 0; axis < action->num_reads; axis++) x[axis] = values[action->reads[axis]];
  PetscCall(irk_space_evaluate_at(space_of(instance->level, action->function),
                                  instance->level->functions[action->function], action->part.field,
                                  action->component, x, action->where, &values[action->slot]));
  PetscFunctionReturn(0);
}

static PetscErrorCode build_mesh(IrkInstance *instance) {
  const IrkScalars *scalars = &instance->scalars;
  PetscFunctionBeginUser;
  PetscCall(irk_mesh_create(scalars->comm, &scalars->model->mesh, scalars->values,
                            instance->mesh_file, instance->dm, &instance->mesh));
  PetscCall(irk_level_create(scalars->model, instance->mesh, scalars->values, &instance->level));
  PetscFunctionReturn(0);
}

static IrkState present_state(const IrkLevel *level) {
  const IrkStepperSpec *spec = &level->model->stepper;
  return (IrkState){level->data.values[spec->time_slot], level->functions[spec->unknown], NULL};
}

static PetscErrorCode perform(IrkInstance *instance, const IrkAction *action) {
  IrkLevel *level = instance->level;
  double *values = instance->scalars.values;
  const IrkState state = level ? present_state(level) : (IrkState){0};
  PetscFunctionBeginUser;
  if (action->kind == IRK_COMPUTE) {
    values[action->slot] = irk_scalars_compute(&instance->scalars, action);
  } else if (!level) {
    PetscCheck(action->kind == IRK_BUILD_MESH, instance->scalars.comm, PETSC_ERR_PLIB,
               "%s: the model uses its mesh before building it", action->where);
    PetscCall(build_mesh(instance));
  } else if (action->kind == IRK_INTERPOLATE) {
    PetscCall(irk_space_interpolate(space_of(level, action->function), action->part,
                                    action->interpolant, &level->data, &state,
                                    level->functions[action->function]));
  } else if (action->kind == IRK_PROJECT) {
    PetscCall(project(instance, action, state.t));
  } else if (action->kind == IRK_ASSEMBLE) {
    PetscCall(irk_form_evaluate(level, &action->form, &state, &values[action->slot]));
  } else if (action->kind == IRK_EVALUATE) {
    PetscCall(evaluate(instance, action));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_instance_perform(IrkInstance *instance, IrkActions actions) {
  PetscFunctionBeginUser;
  for (int n = 0; n < actions.count; n++) PetscCall(perform(instance, &actions.list[n]));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_instance_build(IrkInstance *instance) {
  IrkScalars *scalars = &instance->scalars;
  const IrkActions setup = scalars->model->setup;
  PetscFunctionBeginUser;
  for (int n = 0; n < setup.count; n++) {
    const IrkAction *action = &setup.list[n];
    PetscCall(perform(instance, action));
    PetscCall(drop_projections(instance));
    if (action->kind == IRK_ASSEMBLE || action->kind == IRK_EVALUATE)
      scalars->measured[n] = scalars->values[action->slot];
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_instance_clear(IrkInstance *instance) {
  PetscFunctionBeginUser;
  PetscCall(drop_projections(instance));
  PetscCall(irk_level_destroy(&instance->level));
  PetscCall(irk_mesh_destroy(&instance->mesh));
  PetscFunctionReturn(0);
}
