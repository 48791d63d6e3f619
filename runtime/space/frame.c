#include "space/frame.h"

#include "mesh/geometry.h"

PetscErrorCode irk_frame_create(const IrkMesh *mesh, const IrkElement *element, IrkFrame *frame) {
  const size_t count = element->num_dofs;
  PetscFunctionBeginUser;
  *frame = (IrkFrame){.element = element, .mesh = mesh};
  if (element->cell_matrices)
    PetscCall(
        PetscCalloc2(count * element->num_functions, &frame->basis, count * count, &frame->dual));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_frame_destroy(IrkFrame *frame) {
  PetscFunctionBeginUser;
  if (frame->basis) PetscCall(PetscFree2(frame->basis, frame->dual));
  PetscFunctionReturn(0);
}

void irk_frame_move(IrkFrame *frame, int cell) {
  const IrkMesh *mesh = frame->mesh;
  if (!frame->basis) return;
  frame->element->cell_matrices(irk_mesh_cell_nodes(mesh, cell),
                                mesh->vertex_sizes + (size_t)cell * mesh->entities[0].per_cell,
                                frame->basis, frame->dual);
}

void irk_frame_expand(const IrkFrame *frame, const double *local, const int *dofs, int stride,
                      double *weights) {
  const int num_functions = frame->element->num_functions;
  if (!frame->basis) {
    for (int j = 0; j < num_functions; j++, dofs += stride) weights[j] = local[*dofs];
    return;
  }
  for (int j = 0; j < num_functions; j++) weights[j] = 0;
  for (int i = 0; i < frame->element->num_dofs; i++, dofs += stride)
    for (int j = 0; j < num_functions; j++)
      weights[j] += local[*dofs] * frame->basis[i * num_functions + j];
}

double irk_frame_dof(const IrkFrame *frame, int node, const double *functionals, int stride) {
  const int num_dofs = frame->element->num_dofs;
  if (!frame->dual) return functionals[(size_t)node * stride];
  double sum = 0;
  for (int j = 0; j < num_dofs; j++, functionals += stride)
    sum += frame->dual[node * num_dofs + j] * *functionals;
  return sum;
}
