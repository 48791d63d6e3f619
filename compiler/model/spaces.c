#include "model/spaces.h"

#include "model/convert.h"
#include "model/operators.h"

/* ---- Fields ---- */

/* A family's names all lead to one pointer. */
static const Element *find_element(Interpreter *in, const char *family, int degree, Span span) {
  const char *asked = arena_printf(in->arena, "%s %d", family, degree), *why;
  const Element *element = table_get(&in->elements, asked);
  if (element) return element;
  element = element_create(in->arena, family, in->mesh->spec.cell, degree, &why);
  if (!element) fail_at(in, span, "%s", why);
  if (element->cell_matrices && in->mesh->spec.geometry == IRK_GEOMETRY_CURVED)
    fail_at(in, span, "%s elements need straight cells, but this mesh is of second order", family);
  const char *proper = arena_printf(in->arena, "%s/%d", element->data.family, element->data.degree);
  const Element *known = table_get(&in->elements, proper);
  if (known) element = known;
  table_put(&in->elements, proper, (void *)element);
  table_put(&in->elements, asked, (void *)element);
  return element;
}

static void check_components(Interpreter *in, int count) {
  if (count > LIMIT_COMPONENTS)
    fail_at(in, in->place, "this space has more components than the limit of %d", LIMIT_COMPONENTS);
}

Field field_create(Interpreter *in, const char *family, int degree, Shape shape, Span span) {
  const Element *element = find_element(in, family, degree, span);
  const int copies = tensor_create(&in->algebra, shape)->size;
  if (element->data.map != IRK_MAP_IDENTITY)
    shape = shape_join(&in->algebra, shape, shape_of_vector(element->data.value_size));
  if (shape.rank > 2)
    fail_at(in, in->place, "a field has at most two axes, but this one would have shape %s",
            shape_text(&in->algebra, shape));
  check_components(in, copies * element->data.value_size);
  return (Field){element, copies, shape.rank, {shape.extents[0], shape.extents[1]}};
}

Shape field_shape(const Field *field) {
  return (Shape){field->rank, {field->shape[0], field->shape[1]}};
}

int field_size(const Field *field) { return field->copies * field->element->data.value_size; }

/* ---- Spaces ---- */

int space_size(Space space) {
  int size = 0;
  for (int f = 0; f < space.num_fields; f++) size += field_size(&space.fields[f]);
  return size;
}

bool space_equal(Space a, Space b) {
  bool equal = a.num_fields == b.num_fields;
  for (int n = 0; equal && n < a.num_fields; n++) {
    const Field *x = &a.fields[n], *y = &b.fields[n];
    equal = x->element == y->element && x->rank == y->rank && x->shape[0] == y->shape[0] &&
            x->shape[1] == y->shape[1];
  }
  return equal;
}

int space_number(Interpreter *in, Space space) {
  Model *model = in->model;
  spend(in, model->num_spaces);
  for (int n = 0; n < model->num_spaces; n++)
    if (space_equal(model->spaces[n], space)) return n;
  space.is_mixed = space.num_fields > 1; /* whichever of the equal spaces comes first */
  ARENA_PUSH(in->arena, model->spaces, model->num_spaces, space);
  return model->num_spaces - 1;
}

Value space_product(Interpreter *in, List factors) {
  Field *fields = NULL;
  int num_fields = 0, num_components = 0;
  for (int n = 0; n < factors.count; n++) {
    const Value factor = expect(in, factors.items[n], KIND(SPACE), "a function space");
    const Space space = subspace_alone(in, factor.space);
    for (int f = 0; f < space.num_fields; f++) {
      check_components(in, num_components += field_size(&space.fields[f]));
      ARENA_PUSH(in->arena, fields, num_fields, space.fields[f]);
    }
  }
  if (!num_fields) fail_at(in, in->place, "a mixed space needs at least one field");
  return value_of_subspace(in, subspace_whole((Space){num_fields, fields, .is_mixed = true}));
}

/* ---- Their parts ---- */

Subspace subspace_whole(Space space) { return (Subspace){space, {-1, -1}}; }

Subspace subspace_of_field(Interpreter *in, Field field) {
  Field *stored = ARENA_NEW(in->arena, Field, 1);
  *stored = field;
  return subspace_whole((Space){1, .fields = stored});
}

Value value_of_subspace(Interpreter *in, Subspace space) {
  Subspace *stored = ARENA_NEW(in->arena, Subspace, 1);
  *stored = space;
  return value_object(VALUE_SPACE, stored);
}

Subspace subspace_field(const Subspace *space, int n) {
  return space->part.field < 0 ? (Subspace){space->whole, {n, -1}} : *space;
}

bool subspace_is_mixed(const Subspace *space) {
  return space->part.field < 0 && space->whole.is_mixed;
}

Subspace subspace_sub(Interpreter *in, const Subspace *space, Value index) {
  if (subspace_is_mixed(space))
    return subspace_field(space, as_position(in, index, space->whole.num_fields));
  Subspace part = subspace_field(space, 0);
  const Field field = subspace_alone(in, space).fields[0];
  const bool is_mapped = field.element->data.map != IRK_MAP_IDENTITY;
  if (is_mapped && field.rank == 1 && (space->part.field >= 0 || as_integer(in, index) != 0))
    fail_at(in, in->place, "the components of %s elements have no dofs of their own",
            field.element->data.family);
  const int copy = as_position(in, index, field.copies);
  if (field.rank > is_mapped) part.part.copy = copy;
  return part;
}

Space subspace_alone(Interpreter *in, const Subspace *space) {
  if (space->part.field < 0) return space->whole;
  const Field *field = &space->whole.fields[space->part.field];
  if (space->part.copy < 0) return (Space){1, .fields = field};
  const IrkElement *element = &field->element->data;
  const bool is_mapped = element->map != IRK_MAP_IDENTITY;
  const Field copy = {field->element, 1, is_mapped, {is_mapped ? element->value_size : 0}};
  return subspace_of_field(in, copy).whole;
}

static Shape subspace_shape(Interpreter *in, const Subspace *subspace) {
  const Space space = subspace_alone(in, subspace);
  return space.num_fields == 1 ? field_shape(space.fields) : shape_of_vector(space_size(space));
}

const Tensor *subspace_symbols(Interpreter *in, const Subspace *space, SymbolKind kind, int index) {
  Tensor *symbols = tensor_create(&in->algebra, subspace_shape(in, space));
  const IrkPart part = space->part;
  Symbol symbol = {.kind = kind,
                   .index = index,
                   .field = part.field < 0 ? 0 : part.field,
                   .component = part.copy < 0 ? 0 : part.copy * symbols->size};
  for (int n = 0; n < symbols->size; n++) {
    symbols->entries[n] = expr_symbol(in->graph, symbol);
    if (++symbol.component == field_size(&space->whole.fields[symbol.field])) {
      symbol.field++;
      symbol.component = 0;
    }
  }
  return symbols;
}

const Tensor *subspace_fit(Interpreter *in, const Subspace *space, Value value) {
  const Shape shape = subspace_shape(in, space);
  const Tensor *tensor = as_tensor(in, value);
  if (!tensor->shape.rank && tensor_is_zero(tensor)) return tensor_create(&in->algebra, shape);
  if (!shape_equal(tensor->shape, shape))
    fail_at(in, value.span, "the space's values have shape %s, but this has shape %s",
            shape_text(&in->algebra, shape), shape_text(&in->algebra, tensor->shape));
  return tensor;
}
