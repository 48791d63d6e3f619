#include "model/queries.h"

#include "common/cell.h"

int symbol_space(const Model *model, const Symbol *symbol) {
  return symbol->kind == SYMBOL_FUNCTION ? model->functions[symbol->index].space : symbol->index;
}

const Field *symbol_field(const Model *model, const Symbol *symbol) {
  return &model->spaces[symbol_space(model, symbol)].fields[symbol->field];
}

bool mesh_is_affine(const IrkMeshSpec *mesh) {
  return mesh->geometry == IRK_GEOMETRY_ALIGNED ||
         (mesh->geometry == IRK_GEOMETRY_STRAIGHT && irk_cell(mesh->cell)->simplex);
}

int part_size(const Model *model, int function, IrkPart part) {
  const Field *field = &model->spaces[model->functions[function].space].fields[part.field];
  return (part.copy < 0 ? field->copies : 1) * field->element->data.value_size;
}
