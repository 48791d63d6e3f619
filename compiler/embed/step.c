/* The header's account of a step, and of the integrals that it is made of. */
#include "embed/offer.h"
#include "tableau/tableau.h"

static const char derivative_recipe[] =
    " * All stages are solved together. The unknowns w give their values and time derivatives,\n"
    " *\n"
    " *   U_i = u + dt sum_j B[i][j] w_j,   R_i = sum_j C[i][j] w_j,\n"
    " *\n"
    " * and the residual is r_i = F(t + c[i] dt, U_i, R_i; v). On a Dirichlet dof, replace r_i by\n"
    " * U_i less the data at that time. Once r = 0, add dt sum_j update_weights[j] w_j to u.\n";

static const char value_recipe[] =
    " * All stages are solved together, and the unknowns w are their values. Write the model as\n"
    " * (Dt g(t, u), v) + G(t, u, Dt u; v). With t_k = t + c[k] dt, the residual is\n"
    " *\n"
    " *   r_i = sum_k N[i][k] (g(t_k, w_k) - g(t, u), v) + dt L[i][k] G(t_k, w_k, R_k; v),\n"
    " *\n"
    " * where R_k = sum_j C[k][j] (w_j - u) / dt. On a Dirichlet dof, replace r_i by w_i less the\n"
    " * data at t_i.\n";

static const char value_update[] = " * Once r = 0, add sum_j update_weights[j] (w_j - u) to u.\n";

static const char solved_update[] =
    " * Once r = 0, the new solution x solves\n"
    " *\n"
    " *   (g(t + dt, x) - g(t, u), v) + dt sum_k b[k] G(t_k, w_k, R_k; v) = 0.\n"
    " *\n"
    " * The first term is the residual of the update's integrals, with x for w and s = 1; G is\n"
    " * the $_form of the implicit part's.\n"
    " * A field that g lacks gains sum_j update_weights[j] (w_j - u).\n";

static const char diagonal_recipe[] =
    " * The stages are solved in turn. For stage i, set `stage` to i and hand the kernels\n"
    " *\n"
    " *   u + dt sum_{j < i} A[i][j] k_j\n"
    " *\n"
    " * in place of u. The unknown w is that stage's derivative k_i, and the residual is\n"
    " * F(t + c[i] dt, U, w; v), where U is what was handed in plus dt A[i][i] w. After the last\n"
    " * stage, add dt sum_j update_weights[j] k_j to u.\n";

static const char imex_recipe[] =
    " * The stages are solved in turn for their values; stage 0 is u itself. Write the model as\n"
    " * (Dt g(t, u), v) + G + E, where E is explicit. With `stage` set to i, the residual is\n"
    " *\n"
    " *   (g(t + c[i] dt, w) - g(t, u), v) + dt A[i][i] G(t + c[i] dt, w; v).\n"
    " *\n"
    " * Add dt sum_{j < i} (A[i][j] G_j + A_explicit[i][j] E_j) to it and solve. G_j and E_j are\n"
    " * the $_form of the implicit and the explicit part's integrals, at stage j's time and\n"
    " * value.\n";

static const char imex_last_stage[] = " * The last stage is the new solution.\n";

static const char imex_update[] =
    " * The new solution w makes the residual of the update's integrals,\n"
    " * (g(t + dt, w) - g(t, u), v), equal to -dt sum_j (b[j] G_j + b_explicit[j] E_j).\n";

static bool has_part(const Offer *offer, Part part) {
  return offer->first[part + 1] > offer->first[part];
}

static void print_recipe(Text *out, const Offer *offer) {
  const IrkStepperSpec *stepper = &offer->model->stepper.data;
  switch (stepper->stage_type) {
  case IRK_STAGE_DERIV: text_printf(out, "%s", derivative_recipe); break;
  case IRK_STAGE_DIRK:
  case IRK_STAGE_EXPLICIT: text_printf(out, "%s", diagonal_recipe); break;
  case IRK_STAGE_VALUE:
    text_printf(out, "%s%s", value_recipe,
                has_part(offer, PART_UPDATE) ? solved_update : value_update);
    break;
  case IRK_STAGE_IMEX:
    text_printf(out, "%s%s", imex_recipe,
                stepper->tableau.stiffly_accurate ? imex_last_stage : imex_update);
    break;
  }
}

/* b itself stage by stage, b C for derivatives, and b A^-1 for values. */
static const double *update_weights(const Offer *offer) {
  const IrkStepperSpec *stepper = &offer->model->stepper.data;
  const IrkTableau *tableau = &stepper->tableau;
  const IrkSystem *system = &offer->stages->system->data;
  const bool values = stepper->stage_type == IRK_STAGE_VALUE;
  if (!values && stepper->stage_type != IRK_STAGE_DERIV) return tableau->b;
  const int s = tableau->num_stages;
  double *weights = ARENA_NEW(offer->arena, double, s);
  if (tableau->stiffly_accurate && (values || offer->stages->splitting == IRK_SPLIT_IA)) {
    weights[s - 1] = 1;
    return weights;
  }
  const double *factor = values ? tableau_inverse(offer->arena, tableau) : system->C;
  for (int n = 0; factor && n < s * s; n++) weights[n % s] += tableau->b[n / s] * factor[n];
  return weights;
}

void describe_step(Filling *filling, const Offer *offer) {
  const IrkStepperSpec *stepper = &offer->model->stepper.data;
  const IrkTableau *tableau = &stepper->tableau;
  const IrkSystem *system = &offer->stages->system->data;
  const int s = tableau->num_stages;
  print_recipe(filling_hole(filling, "recipe"), offer);
  Text *out = filling_hole(filling, "tableau_tables");
  print_table(out, "double", "A", s, s, tableau->A);
  print_table(out, "double", "b", 0, s, tableau->b);
  print_table(out, "double", "c", 0, s, tableau->c);
  if (tableau_is_imex(tableau)) {
    print_table(out, "double", "A_explicit", s, s, tableau->A_explicit);
    print_table(out, "double", "b_explicit", 0, s, tableau->b_explicit);
    return;
  }
  print_table(out, "double", "update_weights", 0, s, update_weights(offer));
  if (stepper->stage_type == IRK_STAGE_DERIV) {
    print_table(out, "double", "B", s, s, system->B);
    print_table(out, "double", "C", s, s, system->C);
  } else if (stepper->stage_type == IRK_STAGE_VALUE) {
    print_table(out, "double", "C", s, s, system->C);
    print_table(out, "double", "L", s, s, system->L);
    print_table(out, "double", "N", s, s, system->N);
  }
}

static void print_markers(Text *out, int integral, const IrkMarkers *markers) {
  text_printf(out, "$_TABLE $_marker $_markers_%d[] = {", integral);
  for (int n = 0; n < markers->count; n++) {
    const IrkMarker *marker = &markers->list[n];
    text_printf(out, "%s{%s, %d}", n ? ", " : "", template_quote(out->arena, marker->name),
                marker->number);
  }
  text_printf(out, "};\n");
}

static void print_ufc(Filling *filling, int integral, bool is_form) {
  static const char *const kernels[][2] = {{"residual", "RESIDUAL"},   {"action", "ACTION"},
                                           {"jacobian", "JACOBIAN"},   {"mass", "MASS"},
                                           {"stiffness", "STIFFNESS"}, {"form", "FORM"}};
  enum { FORM = 5 };
  for (int n = is_form ? FORM : 0; n < (is_form ? FORM + 1 : FORM); n++) {
    const char *name = arena_printf(filling->arena, "$_ufc_%s_%d", kernels[n][0], integral);
    text_printf(filling_hole(filling, "ufc_declarations"), "$_tabulate_tensor %s;\n", name);
    text_printf(filling_hole(filling, "ufc_definitions"), "DEFINE_UFC(%s, UFC_%s, %d)\n", name,
                kernels[n][1], integral);
  }
}

void describe_integrals(Filling *filling, const Offer *offer) {
  static const char *const measures[] = {"dx", "ds", "dS"};
  static const char *const parts[] = {"stages", "update", "implicit", "explicit"};
  Text *out = filling_hole(filling, "integral_tables"), rows = {.arena = offer->arena};
  for (int part = 0; part < NUM_PARTS; part++)
    for (int n = offer->first[part]; n < offer->first[part + 1]; n++) {
      const IrkDomain *domain = &offer->domains[n];
      const int count = domain->markers.count;
      if (count > 0) print_markers(out, n, &domain->markers);
      text_printf(&rows, "    {$_%s, %d, %s}, /* %d: %s */\n", measures[domain->measure], count,
                  count > 0 ? arena_printf(offer->arena, "$_markers_%d", n) : "NULL", n,
                  parts[part]);
      print_ufc(filling, n, part >= PART_IMPLICIT);
    }
  text_printf(out, "$_TABLE $_integral $_integrals[] = {\n%s};\n", text_string(&rows));
  if (offer->first[NUM_PARTS] == offer->first[PART_UPDATE]) return;
  text_printf(out,
              "\n/** The integrals of the update, the implicit part and the explicit part. */\n");
  for (int part = PART_UPDATE; part < NUM_PARTS; part++)
    text_printf(out, "enum { $_%s_begin = %d, $_%s_end = %d };\n", parts[part], offer->first[part],
                parts[part], offer->first[part + 1]);
}
