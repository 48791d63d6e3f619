#include "space/space.h"

#include "space/numbering.h"

static PetscErrorCode lay_out_fields(IrkSpace *space) {
  const int num_fields = space->spec->num_fields;
  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(num_fields + 1, &space->field_offsets));
  PetscCall(PetscCalloc1(num_fields + 1, &space->copy_offsets));
  for (int f = 0; f < num_fields; f++) {
    const IrkField *field = &space->spec->fields[f];
    space->field_offsets[f + 1] =
        space->field_offsets[f] + field->element->num_dofs * field->copies;
    space->copy_offsets[f + 1] = space->copy_offsets[f] + field->copies;
  }
  space->dofs_per_cell = space->field_offsets[num_fields];
  PetscCheck(space->copy_offsets[num_fields] <= USHRT_MAX, space->mesh->comm, PETSC_ERR_USER_INPUT,
             "a function space may have at most %d components", USHRT_MAX);
  PetscCall(PetscMalloc1(space->copy_offsets[num_fields], &space->parts));
  for (int f = 0; f < num_fields; f++)
    for (int copy = 0; copy < space->spec->fields[f].copies; copy++)
      space->parts[space->copy_offsets[f] + copy] = (IrkPart){f, copy};
  PetscFunctionReturn(0);
}

static PetscErrorCode build(IrkSpace *space) {
  const double *sizes;
  PetscFunctionBeginUser;
  PetscCall(lay_out_fields(space));
  PetscCall(irk_space_number_locally(space));
  PetscCall(irk_space_number_globally(space));
  for (int f = 0; f < space->spec->num_fields; f++)
    if (space->spec->fields[f].element->cell_matrices)
      PetscCall(irk_mesh_vertex_sizes(space->mesh, &sizes));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_create(IrkMesh *mesh, const IrkSpaceSpec *spec, IrkSpace **space) {
  PetscFunctionBeginUser;
  PetscCall(PetscNew(space));
  (*space)->mesh = mesh;
  (*space)->spec = spec;
  const PetscErrorCode error = build(*space);
  if (error) PetscCall(irk_space_destroy(space));
  PetscCall(error);
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_destroy(IrkSpace **space) {
  IrkSpace *s = *space;
  PetscFunctionBeginUser;
  if (!s) PetscFunctionReturn(0);
  PetscCall(irk_halo_destroy(&s->halo));
  void *arrays[] = {s->field_offsets, s->dofs, s->global, s->copy_offsets, s->copy_of, s->parts};
  for (size_t a = 0; a < sizeof arrays / sizeof *arrays; a++) PetscCall(PetscFree(arrays[a]));
  PetscCall(PetscFree(*space));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_update_bytes(IrkSpace *space, size_t bytes, void *local) {
  return irk_halo_update(&space->halo, bytes, local);
}

PetscErrorCode irk_space_update(IrkSpace *space, int columns, double *local) {
  return irk_space_update_bytes(space, columns * sizeof *local, local);
}

PetscErrorCode irk_space_localise(IrkSpace *space, int columns, Vec vector, double *local) {
  const PetscScalar *owned;
  PetscFunctionBeginUser;
  PetscCall(VecGetArrayRead(vector, &owned));
  PetscCall(PetscArraycpy(local, owned, (size_t)space->num_owned * columns));
  PetscCall(VecRestoreArrayRead(vector, &owned));
  PetscCall(irk_space_update(space, columns, local));
  PetscFunctionReturn(0);
}

PetscErrorCode irk_space_create_vector(const IrkSpace *space, int columns, Vec *vector) {
  PetscInt size;
  PetscFunctionBeginUser;
  PetscCall(PetscIntMultError(space->num_global, columns, &size));
  PetscCall(VecCreate(space->mesh->comm, vector));
  PetscCall(VecSetSizes(*vector, (PetscInt)space->num_owned * columns, size));
  PetscCall(VecSetType(*vector, VECSTANDARD));
  PetscFunctionReturn(0);
}

IrkPartLayout irk_space_layout(const IrkSpace *space, IrkPart part) {
  const IrkField *field = &space->spec->fields[part.field];
  return (IrkPartLayout){.element = field->element,
                         .first = space->field_offsets[part.field] + PetscMax(part.copy, 0),
                         .stride = field->copies,
                         .copies = part.copy < 0 ? field->copies : 1};
}

IrkPart irk_space_part_at(const IrkSpace *space, int cell_dof) {
  int field = 0;
  while (space->field_offsets[field + 1] <= cell_dof) field++;
  return (IrkPart){field,
                   (cell_dof - space->field_offsets[field]) % space->spec->fields[field].copies};
}

void irk_space_copy_part(const IrkSpace *from, IrkPart from_part, const double *source,
                         const IrkSpace *to, IrkPart to_part, double *target) {
  const IrkPartLayout in = irk_space_layout(from, from_part), out = irk_space_layout(to, to_part);
  for (int cell = 0; cell < from->mesh->num_cells; cell++) {
    const int *in_dofs = irk_space_cell_dofs(from, cell) + in.first;
    const int *out_dofs = irk_space_cell_dofs(to, cell) + out.first;
    for (int node = 0; node < in.element->num_dofs; node++)
      for (int k = 0; k < in.copies; k++)
        target[out_dofs[node * out.stride + k]] = source[in_dofs[node * in.stride + k]];
  }
}
