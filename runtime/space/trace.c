/* Choosing some dofs of a part, and for each owned one the cell that decides it. */
#include "space/interpolate.h"

#include "common/cell.h"
#include "mesh/region.h"

/* Sets bit f of facets_at[node] if the node lies in the closure of facet f. */
static void find_facets_at_nodes(const IrkElement *element, unsigned char *facets_at) {
  const IrkCell *reference = irk_cell(element->cell);
  for (int dim = 0; dim <= reference->dim; dim++)
    for (int e = 0; e < reference->num_entities[dim]; e++) {
      unsigned facets = 0;
      for (int f = 0; f < reference->num_facets; f++)
        facets |= (unsigned)irk_cell_facet_contains(reference, f, dim, e) << f;
      for (int n = 0; n < element->entity_dofs[dim]; n++) *facets_at++ = (unsigned char)facets;
    }
}

static PetscErrorCode choose_on_facets(IrkSpace *space, IrkPart part, const unsigned char *facets,
                                       bool *chosen) {
  const IrkPartLayout layout = irk_space_layout(space, part);
  unsigned char *facets_at;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(layout.element->num_dofs, &facets_at));
  find_facets_at_nodes(layout.element, facets_at);
  for (int cell = 0; cell < space->mesh->num_cells; cell++) {
    const int *dofs = irk_space_cell_dofs(space, cell) + layout.first;
    for (int node = 0; facets[cell] && node < layout.element->num_dofs; node++)
      for (int k = 0; facets[cell] & facets_at[node] && k < layout.copies; k++)
        chosen[dofs[node * layout.stride + k]] = true;
  }
  PetscCall(PetscFree(facets_at));
  PetscCall(irk_space_update_bytes(space, sizeof *chosen, chosen));
  PetscFunctionReturn(0);
}

/* The lowest-numbered cell around an owned dof is the first owned cell to reach it. */
static void assign_cells(IrkTrace *trace, bool *chosen) {
  const IrkSpace *space = trace->space;
  const IrkPartLayout layout = irk_space_layout(space, trace->part);
  int count = 0;
  for (int cell = 0; cell < space->mesh->num_owned; cell++) {
    const int *dofs = irk_space_cell_dofs(space, cell) + layout.first;
    for (int node = 0; node < layout.element->num_dofs; node++, dofs += layout.stride) {
      if (*dofs >= space->num_owned || !chosen[*dofs]) continue;
      chosen[*dofs] = false;
      trace->nodes[count / layout.copies] = node;
      for (int k = 0; k < layout.copies; k++) trace->dofs[count++] = dofs[k];
    }
    if (count == trace->offsets[trace->num_cells]) continue;
    trace->cells[trace->num_cells++] = cell;
    trace->offsets[trace->num_cells] = count;
  }
}

static PetscErrorCode collect(IrkSpace *space, IrkPart part, bool *chosen, IrkTrace **created) {
  IrkTrace *trace;
  PetscFunctionBeginUser;
  PetscCall(PetscNew(&trace));
  *created = trace;
  *trace = (IrkTrace){.space = space, .part = part};
  for (int dof = 0; dof < space->num_local; dof++) {
    trace->num_local += chosen[dof];
    trace->num_owned += chosen[dof] && dof < space->num_owned;
  }
  const int most_cells = PetscMin(trace->num_owned, space->mesh->num_owned);
  PetscCall(PetscMalloc1(trace->num_local, &trace->dofs));
  PetscCall(PetscMalloc1(trace->num_owned, &trace->nodes));
  PetscCall(PetscMalloc1(most_cells, &trace->cells));
  PetscCall(PetscCalloc1(most_cells + 1, &trace->offsets));
  assign_cells(trace, chosen);
  for (int dof = space->num_owned, count = trace->num_owned; dof < space->num_local; dof++)
    if (chosen[dof]) trace->dofs[count++] = dof;
  PetscFunctionReturn(0);
}

PetscErrorCode irk_trace_create(IrkSpace *space, IrkPart part, const IrkMarkers *markers,
                                IrkTrace **trace) {
  unsigned char *facets;
  bool *chosen;
  PetscFunctionBeginUser;
  *trace = NULL;
  PetscCall(PetscCalloc2(space->mesh->num_cells, &facets, space->num_local, &chosen));
  PetscErrorCode error = irk_mesh_mark_facets(space->mesh, markers, facets);
  if (!error) error = choose_on_facets(space, part, facets, chosen);
  if (!error) error = collect(space, part, chosen, trace);
  PetscCall(PetscFree2(facets, chosen));
  PetscCall(error);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_trace_create_everywhere(IrkSpace *space, IrkPart part, IrkTrace **trace) {
  bool *chosen;
  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(space->num_local, &chosen));
  for (int dof = 0; dof < space->num_local; dof++) {
    const IrkPart own = irk_space_part_of(space, dof);
    chosen[dof] = own.field == part.field && (part.copy < 0 || own.copy == part.copy);
  }
  PetscCall(collect(space, part, chosen, trace));
  PetscCall(PetscFree(chosen));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_trace_destroy(IrkTrace **trace) {
  PetscFunctionBeginUser;
  if (!*trace) PetscFunctionReturn(0);
  PetscCall(PetscFree((*trace)->dofs));
  PetscCall(PetscFree((*trace)->nodes));
  PetscCall(PetscFree((*trace)->cells));
  PetscCall(PetscFree((*trace)->offsets));
  PetscCall(PetscFree(*trace));
  PetscFunctionReturn(0);
}
