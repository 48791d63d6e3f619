#include "model/naming.h"

#include "model/functions.h"
#include "model/record.h"
#include "model/spaces.h"

static const char **field_names(Interpreter *in, int function) {
  return (const char **)in->model->functions[function].field_names;
}

static int num_fields(const Interpreter *in, int function) {
  return in->model->spaces[in->model->functions[function].space].num_fields;
}

/* Where the name of a Function or of a field is kept; NULL for a component. */
static const char **name_of(Interpreter *in, int function, IrkPart part) {
  if (part.copy >= 0) return NULL;
  if (part.field < 0 || num_fields(in, function) == 1) return &in->model->functions[function].name;
  return &field_names(in, function)[part.field];
}

/* The same for an expression, if it is exactly one field, as split gives it. */
static const char **name_of_expression(Interpreter *in, const Indexed *indexed) {
  const Tensor *tensor = indexed->slices[0];
  const Symbol *first = &tensor->entries[0]->symbol;
  if (indexed->num_free || first->kind != SYMBOL_FUNCTION) return NULL;
  if (tensor->size != field_size(field_of_symbol(in->model, first))) return NULL;
  Symbol symbol = {.kind = SYMBOL_FUNCTION, .index = first->index, .field = first->field};
  for (; symbol.component < tensor->size; symbol.component++)
    if (tensor->entries[symbol.component] != expr_symbol(in->graph, symbol)) return NULL;
  return name_of(in, first->index, (IrkPart){first->field, -1});
}

/* variable(Constant(...)) is still that Constant. */
static bool is_constant(Value value) {
  if (value.kind != VALUE_EXPRESSION) return value.kind == VALUE_CONSTANT;
  const Tensor *tensor = value.indexed->slices[0];
  const Expr *e = tensor->entries[0];
  return !value.indexed->num_free && !tensor->shape.rank && e->kind == EXPR_VARIABLE &&
         slot_of(e) >= 0;
}

void naming_note(Interpreter *in, const char *name, Value value) {
  const char **place = NULL;
  if (is_constant(value))
    table_put(&in->constants, name, (void *)value.indexed->slices[0]);
  else if (value.kind == VALUE_FUNCTION)
    place = name_of(in, value.function->index, value.function->space.part);
  else if (value.kind == VALUE_EXPRESSION)
    place = name_of_expression(in, value.indexed);
  if (place && !*place) *place = name;
}

void naming_rename(Interpreter *in, const Subfunction *function, const char *name) {
  const char **place = name_of(in, function->index, function->space.part);
  if (!place) fail_at(in, in->place, "a component has no name of its own");
  *place = name;
}

const char *naming_field(Interpreter *in, int function, int field) {
  if (field_names(in, function)[field]) return field_names(in, function)[field];
  const char *name = in->model->functions[function].name;
  if (!name) name = arena_printf(in->arena, "function_%d", function);
  return num_fields(in, function) == 1 ? name : arena_printf(in->arena, "%s_%d", name, field);
}

const char *naming_expression(Interpreter *in, const Indexed *indexed) {
  const Symbol *first = &indexed->slices[0]->entries[0]->symbol;
  return name_of_expression(in, indexed) ? naming_field(in, first->index, first->field) : NULL;
}

const char *naming_symbol(Interpreter *in, const Symbol *symbol) {
  const char *prefix = symbol_order(symbol) ? "a derivative of " : "";
  switch (symbol->kind) {
  case SYMBOL_FUNCTION:
    return arena_printf(in->arena, "%s'%s'", prefix,
                        naming_field(in, symbol->index, symbol->field));
  case SYMBOL_TEST: return arena_printf(in->arena, "%sthe test function", prefix);
  case SYMBOL_NORMAL: return "FacetNormal";
  case SYMBOL_FACET_AREA: return "FacetArea";
  case SYMBOL_CELL_DIAMETER: return "CellDiameter";
  case SYMBOL_CELL_VOLUME: return "CellVolume";
  case SYMBOL_CIRCUMRADIUS: return "Circumradius";
  default: return "SpatialCoordinate";
  }
}

static void list_constants(Interpreter *in) {
  Model *model = in->model;
  for (int n = 0; n < in->constants.count; n++) {
    const Tensor *slots = in->constants.entries[n].value;
    const IrkConstant constant = {in->constants.entries[n].key, slot_of(slots->entries[0]),
                                  slots->size};
    ARENA_PUSH(in->arena, model->constants, model->num_constants, constant);
    for (int slot = constant.slot; slot < constant.slot + constant.size; slot++)
      if (!model->slot_names[slot]) model->slot_names[slot] = constant.name;
  }
}

void naming_finish(Interpreter *in) {
  list_constants(in);
  for (int function = 0; function < in->model->num_functions; function++) {
    Table taken = {.arena = in->arena};
    for (int field = 0; field < num_fields(in, function); field++) {
      const char *name = naming_field(in, function, field);
      while (table_get(&taken, name)) name = arena_printf(in->arena, "%s_%d", name, field);
      table_put(&taken, name, in);
      field_names(in, function)[field] = name;
    }
  }
}
