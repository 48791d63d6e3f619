#include "space/interpolate.h"

#include "space/frame.h"

enum { BATCH = 64 }; /* cells to a call of the interpolant */

/* Sets the dofs that the trace's n-th cell decides, from its jets[copy][point][jet entry]. */
static void apply_dofs(const IrkTrace *trace, IrkFrame *frame, int n, const double *jets,
                       double *functionals, int stride, double *out) {
  const IrkElement *element = frame->element;
  const int copies = irk_space_layout(trace->space, trace->part).copies;
  irk_frame_move(frame, trace->cells[n]);
  for (int k = 0; k < copies; k++, jets += (size_t)element->num_points * element->jet_size) {
    for (int i = 0; i < element->num_dofs; i++) functionals[i] = 0;
    for (const IrkDualTerm *t = element->terms; t < element->terms + element->num_terms; t++)
      functionals[t->functional] += t->weight * jets[t->point * element->jet_size + t->entry];
    for (int place = trace->offsets[n] + k; place < trace->offsets[n + 1]; place += copies)
      out[(size_t)trace->dofs[place] * stride] =
          irk_frame_dof(frame, trace->nodes[place / copies], functionals, 1);
  }
}

/* With no interpolant, the function is 1. */
static PetscErrorCode interpolate(const IrkTrace *trace, IrkFormKernel *interpolant,
                                  const IrkData *data, const IrkState *state, int stride,
                                  double *out) {
  const IrkPartLayout layout = irk_space_layout(trace->space, trace->part);
  const IrkElement *element = layout.element;
  const size_t per_cell = (size_t)layout.copies * element->num_points * element->jet_size;
  double *jets, *functionals;
  IrkFrame frame;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc2(BATCH * per_cell, &jets, element->num_dofs, &functionals));
  PetscCall(irk_frame_create(trace->space->mesh, element, &frame));
  for (size_t n = 0; !interpolant && n < BATCH * per_cell; n += element->jet_size) jets[n] = 1;
  for (int first = 0; first < trace->num_cells; first += BATCH) {
    const IrkEntities cells = {.count = PetscMin(BATCH, trace->num_cells - first),
                               .cells = {trace->cells + first}};
    if (interpolant) interpolant(data, &cells, state, jets);
    for (int n = 0; n < cells.count; n++)
      apply_dofs(trace, &frame, first + n, jets + n * per_cell, functionals, stride, out);
  }
  PetscCall(irk_frame_destroy(&frame));
  PetscCall(PetscFree2(jets, functionals));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_trace_interpolate(const IrkTrace *trace, IrkFormKernel *interpolant,
                                     const IrkData *data, const IrkState *state, int stride,
                                     double *out) {
  PetscFunctionBeginUser;
  if (interpolant)
    PetscCall(interpolate(trace, interpolant, data, state, stride, out));
  else
    for (int n = 0; n < trace->num_owned; n++) out[(size_t)trace->dofs[n] * stride] = 0;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_interpolate(IrkSpace *space, IrkPart part, IrkFormKernel *interpolant,
                                     const IrkData *data, const IrkState *state, double *local) {
  IrkTrace *all;
  double *fresh;
  PetscFunctionBeginUser;
  PetscCall(irk_trace_create_everywhere(space, part, &all));
  PetscCall(PetscMalloc1(space->num_local, &fresh));
  PetscCall(irk_trace_interpolate(all, interpolant, data, state, 1, fresh));
  for (int n = 0; n < all->num_owned; n++) local[all->dofs[n]] = fresh[all->dofs[n]];
  PetscCall(irk_space_update(space, 1, local));
  PetscCall(PetscFree(fresh));
  PetscCall(irk_trace_destroy(&all));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_constant(IrkSpace *space, int field, double *local) {
  const IrkElement *element = space->spec->fields[field].element;
  IrkTrace *all;
  PetscFunctionBeginUser;
  PetscCheck(element->value_size == 1, space->mesh->comm, PETSC_ERR_USER_INPUT,
             "a constant null space needs a scalar element, and %s is not one", element->family);
  PetscCall(PetscArrayzero(local, space->num_local));
  PetscCall(irk_trace_create_everywhere(space, (IrkPart){field, -1}, &all));
  PetscCall(interpolate(all, NULL, NULL, NULL, 1, local));
  PetscCall(irk_space_update(space, 1, local));
  PetscCall(irk_trace_destroy(&all));
  PetscFunctionReturn(0);
}
