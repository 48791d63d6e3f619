#include "emit/spaces.h"

#include "common/bernstein.h"
#include "emit/mesh.h"
#include "emit/scalar.h"

/* ---- Elements ---- */

static void add_functions(Emitter *e, Items *members, const IrkElement *element) {
  const int per_function =
      element->value_size * irk_bernstein_count(irk_cell(element->cell), element->span_degree);
  const int count = element->lattice ? (element->degree + 1) * (element->degree + 1)
                                     : element->num_functions * per_function;
  items_add(e, members, ".num_functions = %d, .span_degree = %d", element->num_functions,
            element->span_degree);
  items_add(e, members, ".coefficients = %s",
            emit_doubles(e, "coefficients", count, element->coefficients));
  items_add(e, members, ".lattice = %s",
            emit_ints(e, "lattice", element->num_functions, element->lattice));
}

static void add_functionals(Emitter *e, Items *members, const IrkElement *element) {
  Items terms = {0};
  for (int n = 0; n < element->num_terms; n++) {
    const IrkDualTerm *term = &element->terms[n];
    items_add(e, &terms, "{%d, %d, %d, %.17g}", term->functional, term->point, term->entry,
              term->weight);
  }
  items_add(e, members, ".num_points = %d, .points = %s", element->num_points,
            emit_doubles(e, "dual_points", element->num_points * irk_cell(element->cell)->dim,
                         element->points));
  items_add(e, members, ".jet_order = %d, .jet_size = %d", element->jet_order, element->jet_size);
  items_add(e, members, ".num_terms = %d, .terms = %s", terms.count,
            emit_packed_array(e, "IrkDualTerm", "dual_terms", &terms));
}

static const char *emit_element(Emitter *e, const Element *element) {
  static const char *const sobolev[] = {"L2", "H1", "HDIV", "HCURL", "H2"};
  static const char *const maps[] = {"IDENTITY", "CONTRAVARIANT", "COVARIANT"};
  const IrkElement *data = &element->data;
  const int *dofs = data->entity_dofs;
  Items members = {0};
  items_add(e, &members, ".family = %s, .cell = %s, .degree = %d", c_string(e->arena, data->family),
            c_cell_type(data->cell), data->degree);
  items_add(e, &members, ".sobolev = IRK_%s, .map = IRK_MAP_%s, .value_size = %d",
            sobolev[data->sobolev], maps[data->map], data->value_size);
  items_add(e, &members, ".num_dofs = %d, .entity_dofs = {%d, %d, %d, %d}", data->num_dofs, dofs[0],
            dofs[1], dofs[2], dofs[3]);
  add_functions(e, &members, data);
  add_functionals(e, &members, data);
  if (element->cell_matrices)
    items_add(e, &members, ".cell_matrices = %s", emit_cell_matrices(e, element));
  return emit_struct(e, "IrkElement", "element", &members);
}

/* ---- Spaces and functions ---- */

const char *emit_spaces(Emitter *e) {
  Items spaces = {0};
  for (int s = 0; s < e->model->num_spaces; s++) {
    const Space *space = &e->model->spaces[s];
    Items fields = {0};
    for (const Field *field = space->fields; field < space->fields + space->num_fields; field++)
      items_add(e, &fields, "{&%s, .copies = %d, .rank = %d, .shape = {%d, %d}}",
                emit_element(e, field->element), field->copies, field->rank, field->shape[0],
                field->shape[1]);
    items_add(e, &spaces, "{%d, %s}", fields.count, emit_array(e, "IrkField", "fields", &fields));
  }
  return emit_array(e, "IrkSpaceSpec", "spaces", &spaces);
}

const char *emit_functions(Emitter *e) {
  Items functions = {0};
  for (int n = 0; n < e->model->num_functions; n++) {
    const IrkFunctionSpec *function = &e->model->functions[n];
    Items names = {0};
    for (int f = 0; f < e->model->spaces[function->space].num_fields; f++)
      items_add(e, &names, "%s", c_string(e->arena, function->field_names[f]));
    items_add(e, &functions, "{%s, %s, .space = %d}", c_string(e->arena, function->name),
              emit_packed_array(e, "char *const", "field_names", &names), function->space);
  }
  return emit_array(e, "IrkFunctionSpec", "functions", &functions);
}
