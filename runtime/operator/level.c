/* The spaces and Functions of a model on one mesh, and the chain of coarser levels. */
#include "operator/level.h"

#include "space/transfer.h"

#include <stdlib.h>

static bool needs_vertex_sizes(const IrkModel *model) {
  for (int n = 0; n < model->num_spaces; n++)
    for (int f = 0; f < model->spaces[n].num_fields; f++)
      if (model->spaces[n].fields[f].element->cell_matrices) return true;
  return false;
}

static PetscErrorCode create_spaces(IrkLevel *level) {
  const IrkModel *model = level->model;
  const int **dofs;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(model->num_spaces, &level->spaces));
  PetscCall(PetscCalloc1(model->num_spaces, &dofs));
  level->data.dofs = dofs;
  for (int n = 0; n < model->num_spaces; n++) {
    PetscCall(irk_space_create(level->mesh, &model->spaces[n], &level->spaces[n]));
    dofs[n] = level->spaces[n]->dofs;
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode create_functions(IrkLevel *level) {
  const IrkModel *model = level->model;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(model->num_functions, &level->functions));
  level->data.functions = (const double *const *)level->functions;
  for (int n = 0; n < model->num_functions; n++) {
    const IrkSpace *space = level->spaces[model->functions[n].space];
    PetscCall(irk_zeros_create(space->num_local, &level->functions[n]));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode irk_level_create(const IrkModel *model, IrkMesh *mesh, const double *values,
                                IrkLevel **level) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(level));
  **level = (IrkLevel){.comm = mesh->comm,
                       .model = model,
                       .mesh = mesh,
                       .data = {.values = values, .coordinates = mesh->coordinates}};
  if (needs_vertex_sizes(model))
    PetscCall(irk_mesh_vertex_sizes(mesh, &(*level)->data.vertex_sizes));
  PetscCall(create_spaces(*level));
  PetscCall(create_functions(*level));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_level_destroy(IrkLevel **level) {
  IrkLevel *self = *level;
  PetscFunctionBeginUser;
  if (!self) PetscFunctionReturn(0);
  PetscCall(irk_level_destroy(&self->coarser));
  for (int n = 0; self->functions && n < self->model->num_functions; n++) free(self->functions[n]);
  for (int n = 0; self->spaces && n < self->model->num_spaces; n++)
    PetscCall(irk_space_destroy(&self->spaces[n]));
  PetscCall(PetscFree(self->functions));
  PetscCall(PetscFree(self->spaces));
  PetscCall(PetscFree(self->data.dofs));
  PetscCall(PetscFree(*level));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_level_get_coarser(IrkLevel *level, IrkLevel **coarser) {
  IrkMesh *mesh = level->mesh->coarser;
  PetscFunctionBeginUser;
  if (mesh && !level->coarser)
    PetscCall(irk_level_create(level->model, mesh, level->data.values, &level->coarser));
  *coarser = level->coarser;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_level_inject_functions(IrkLevel *level, int except) {
  const IrkLevel *coarser = level->coarser;
  PetscFunctionBeginUser;
  for (int n = 0; n < level->model->num_functions; n++) {
    const int space = level->model->functions[n].space;
    if (n == except) continue;
    PetscCall(irk_transfer_inject(level->spaces[space], level->functions[n], coarser->spaces[space],
                                  coarser->functions[n]));
  }
  PetscFunctionReturn(0);
}
