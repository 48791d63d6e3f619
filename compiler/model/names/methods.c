/* Runge-Kutta methods: a name for each family in tableau/, and a user's own tableau. */
#include "base/text.h"
#include "model/builtin.h"
#include "model/containers.h"
#include "model/convert.h"
#include "tableau/tableau.h"

/* Building a tableau checks hundreds of order conditions. */
enum { TABLEAU_STEPS = LIMIT_STEPS / 2000 };

static Value run_family(Interpreter *in, const Call *call) {
  const TableauFamily *family = &tableau_families[call->builtin->variant];
  double arguments[TABLEAU_MAX_PARAMETERS] = {0};
  for (int n = 0; n < family->num_parameters; n++) arguments[n] = as_number(in, call->args[n]);
  spend(in, TABLEAU_STEPS);
  const char *why;
  const IrkTableau *tableau = tableau_create(in->arena, family, arguments, &why);
  if (!tableau) fail_at(in, call->span, "%s", why);
  return value_object(VALUE_TABLEAU, tableau);
}

void builtins_install_tableaux(Interpreter *in) {
  for (int n = 0; n < tableau_num_families; n++) {
    const TableauFamily *family = &tableau_families[n];
    Text parameters = {.arena = in->arena};
    for (int k = 0; k < family->num_parameters; k++)
      text_printf(&parameters, "%s ", family->parameters[k]);
    Builtin *builtin = ARENA_NEW(in->arena, Builtin, 1);
    *builtin = (Builtin){family->name, text_string(&parameters), run_family, .variant = n};
    table_put(&in->builtins, family->name, builtin);
  }
}

static const double *as_coefficients(Interpreter *in, Value value, Shape shape) {
  const Tensor *tensor = as_tensor(in, value);
  if (!shape_equal(tensor->shape, shape))
    fail_at(in, value.span, "with %d weights this needs shape %s, but it has shape %s",
            shape.extents[0], shape_text(&in->algebra, shape),
            shape_text(&in->algebra, tensor->shape));
  double *numbers = ARENA_NEW(in->arena, double, tensor->size);
  for (int n = 0; n < tensor->size; n++)
    numbers[n] = as_number(in, value_at(value_of_scalar(in, tensor->entries[n]), value.span));
  return numbers;
}

/* Irksome's own signature has embedded weights before c, and orders after it; both are worked out
 * here. */
static Value run_tableau(Interpreter *in, const Call *call) {
  const Value nodes = call->rest.count ? call->rest.items[0] : call->args[2];
  const int s = as_tensor(in, call->args[1])->size;
  const double *b = as_coefficients(in, call->args[1], shape_of_vector(s));
  const double *A = as_coefficients(in, call->args[0], shape_of_matrix(s, s));
  const double *c = as_coefficients(in, nodes, shape_of_vector(s));
  spend(in, TABLEAU_STEPS);
  const char *why;
  const IrkTableau *tableau = tableau_from_coefficients(in->arena, s, A, b, c, &why);
  if (!tableau) fail_at(in, call->span, "%s", why);
  return value_object(VALUE_TABLEAU, tableau);
}

static Value list_of(Interpreter *in, const double *numbers, int count) {
  const Value list = list_create(in, VALUE_LIST);
  for (int n = 0; n < count; n++) list_push(in, list.list, value_real(numbers[n]));
  return list;
}

enum { GET_STAGES, GET_ORDER, GET_A, GET_B, GET_C, GET_STIFF, GET_EXPLICIT, GET_DIAGONAL };

static Value get_property(Interpreter *in, const Call *call) {
  const IrkTableau *tableau = call->self.tableau;
  const int s = tableau->num_stages;
  switch (call->builtin->variant) {
  case GET_STAGES: return value_integer(s - tableau_is_imex(tableau));
  case GET_ORDER: return value_integer(tableau->order);
  case GET_B: return list_of(in, tableau->b, s);
  case GET_C: return list_of(in, tableau->c, s);
  case GET_STIFF: return value_boolean(tableau->stiffly_accurate);
  case GET_EXPLICIT: return value_boolean(tableau_is_explicit(tableau));
  case GET_DIAGONAL: return value_boolean(tableau_is_triangular(tableau));
  default: break;
  }
  const Value rows = list_create(in, VALUE_LIST);
  for (int first = 0; first < s * s; first += s)
    list_push(in, rows.list, list_of(in, &tableau->A[first], s));
  return rows;
}

const Builtin method_names[] = {
    {"ButcherTableau", "A b c * order= embedded_order= gamma0= btilde=", .run = run_tableau},
    {"num_stages", NULL, get_property, KIND(TABLEAU), .variant = GET_STAGES},
    {"order", NULL, get_property, KIND(TABLEAU), .variant = GET_ORDER},
    {"A", NULL, get_property, KIND(TABLEAU), .variant = GET_A},
    {"b", NULL, get_property, KIND(TABLEAU), .variant = GET_B},
    {"c", NULL, get_property, KIND(TABLEAU), .variant = GET_C},
    {"is_stiffly_accurate", NULL, get_property, KIND(TABLEAU), .variant = GET_STIFF},
    {"is_explicit", NULL, get_property, KIND(TABLEAU), .variant = GET_EXPLICIT},
    {"is_diagonally_implicit", NULL, get_property, KIND(TABLEAU), .variant = GET_DIAGONAL},
    {"AI", .run = builtin_own_name},
    {"IA", .run = builtin_own_name},
    {0},
};
