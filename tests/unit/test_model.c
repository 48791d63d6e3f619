/* What the Model holds after a sound text has run. */
#include "model/model.h"
#include "suite.h"
#include "symbolic/rewrite.h"

static Arena *arena;
static ModelOptions options;

static void set_up(void) {
  arena = arena_create();
  options = (ModelOptions){0};
}

static void tear_down(void) { arena_destroy(arena); }

static const Model *build(const char *tail) {
  const char *text = arena_printf(arena,
                                  "N, quads = Constant(4), False\n"
                                  "mesh = UnitSquareMesh(N, N, quadrilateral=quads)\n"
                                  "V = FunctionSpace(mesh, 'CG', 1)\n"
                                  "Z = VectorFunctionSpace(mesh, 'Lagrange', 2) * V\n"
                                  "x, y = SpatialCoordinate(mesh)\n"
                                  "t = Constant(0); dt = Constant(1 / N)\n"
                                  "up = Function(Z); u, p = split(up); v, q = TestFunctions(Z)\n"
                                  "F = inner(Dt(u), v) * dx + Dt(p) * q * dx\n"
                                  "method = RadauIIA(2)\n"
                                  "def go(**k): return TimeStepper(F, method, t, dt, up, **k)\n%s",
                                  tail);
  Source *source = source_from_bytes(arena, "m.irk", text, strlen(text), stderr);
  const Model *model = model_build(arena, source, &options);
  ck_assert_ptr_nonnull(model);
  return model;
}

static int count_actions(Actions actions, IrkActionKind kind) {
  int count = 0;
  for (int n = 0; n < actions.count; n++) count += actions.list[n].data.kind == kind;
  return count;
}

START_TEST(names_come_from_top_level_assignments) {
  const Model *model = build("wind = Constant((1, 2))\nfor c in [Constant(3)]: pass\ngo()");
  const char *const names[] = {"N", "t", "dt", "wind"};
  ck_assert_int_eq(model->num_constants, 4);
  for (int n = 0; n < 4; n++) ck_assert_str_eq(model->constants[n].name, names[n]);
  ck_assert_int_eq(model->constants[3].size, 2);
  ck_assert_int_eq(model->stepper.data.step_slot, model->constants[2].slot);
  ck_assert_str_eq(model->functions[0].name, "up");
  ck_assert_str_eq(model->functions[0].field_names[0], "u");
  ck_assert_str_eq(model->functions[0].field_names[1], "p");
}
END_TEST

START_TEST(only_monitors_and_outputs_are_evaluated_anew) {
  const Model *model = build("first = assemble(p * dx)\ns = go()\n"
                             "s.monitor(gain=assemble(p * dx) - first, u=up.sub(0).at(0.5, 0.5))\n"
                             "s.output('f.pvd', up, speed=sqrt(dot(u, u)), w=project(curl(u), V))");
  ck_assert_int_eq(count_actions(model->setup, IRK_BUILD_MESH), 1);
  ck_assert_int_eq(count_actions(model->setup, IRK_ASSEMBLE), 1);
  ck_assert_int_eq(count_actions(model->observe, IRK_ASSEMBLE), 1);
  ck_assert_int_eq(count_actions(model->observe, IRK_EVALUATE), 2);
  ck_assert_int_eq(model->num_monitors, 3);
  ck_assert_str_eq(model->monitors[2].name, "u_1");
  ck_assert_int_eq(model->outputs[0].data.num_fields, 4);
  ck_assert_int_eq(count_actions(model->outputs[0].refresh, IRK_INTERPOLATE), 1);
  ck_assert_int_eq(count_actions(model->outputs[0].refresh, IRK_PROJECT), 1);
}
END_TEST

START_TEST(like_integrals_merge_and_continuous_values_get_a_side) {
  const Model *model = build("F += p * q * (ds(1) + ds(2)) + x * q * ds(1) + 0 * q * ds(3)\n"
                             "F += p * x * q('-') * dS + p * q * dx(degree=3)\ngo()");
  const Form form = model->stepper.form;
  ck_assert_int_eq(form.num_integrals, 5);
  ck_assert_int_eq(form.integrals[3].domain.measure, IRK_INTERIOR_FACETS);
  const ExprList symbols = expr_symbols(model->graph, form.integrals[3].integrand, ~0U);
  ck_assert_int_eq(symbols.count, 3);
  for (int n = 0; n < symbols.count; n++) {
    const Symbol symbol = symbols.items[n]->symbol;
    ck_assert_int_eq(symbol.side, symbol.kind == SYMBOL_TEST ? SIDE_MINUS : SIDE_PLUS);
  }
}
END_TEST

START_TEST(irksomes_older_spellings_are_read) {
  const Model *model = build(
      "from IRKsome import tools\nimport irksome as irk\nassert tools.IA is irk.tools.IA\n"
      "dt = Function(FunctionSpace(mesh, 'R', 0)).assign(0.5)\n"
      "go(nullspace=[(1, VectorSpaceBasis(constant=True))], mass_parameters={'pc_type': 'lu'})");
  const IrkStepperSpec *spec = &model->stepper.data;
  ck_assert_int_eq(spec->step_slot, model->constants[2].slot);
  ck_assert_int_eq(spec->num_null_fields, 1);
  ck_assert_int_eq(spec->null_fields[0], 1);
  ck_assert_int_eq(spec->update_options.count, 1);
}
END_TEST

START_TEST(nested_options_join_their_keys) {
  const Model *model =
      build("go(solver_parameters={'mg': {'levels_': {'ksp_max_it': 3.0}, 'x': None},"
            "'ksp_rtol': 1e-8, 'flag': True, 'mg_levels_ksp_max_it': 4})");
  const char *const expected[][2] = {
      {"mg_levels_ksp_max_it", "4"}, {"mg_x", NULL}, {"ksp_rtol", "1e-08"}, {"flag", "true"}};
  const IrkOptions found = model->stepper.data.solver_options;
  ck_assert_int_eq(found.count, 4);
  for (int n = 0; n < 4; n++) {
    ck_assert_str_eq(found.list[n].key, expected[n][0]);
    ck_assert_pstr_eq(found.list[n].value, expected[n][1]);
  }
}
END_TEST

START_TEST(markers_beside_on_boundary_are_kept) {
  const Stepper *stepper = &build("go(bcs=DirichletBC(Z.sub(1), 0, [3, 'on_boundary']))")->stepper;
  ck_assert_int_eq(stepper->num_conditions, 2);
  ck_assert_int_eq(stepper->conditions[0].markers.count, 0);
  ck_assert_int_eq(stepper->conditions[1].markers.count, 1);
  ck_assert_int_eq(stepper->conditions[1].markers.list[0].number, 3);
}
END_TEST

START_TEST(a_mixed_space_may_have_one_field) {
  build("W = VectorFunctionSpace(mesh, 'CG', 1); M = MixedFunctionSpace([W]); m = Function(M)\n"
        "assert M.sub(0) == W and M.sub(0).sub(1) == V and W.sub(0) == V\n"
        "assert m.sub(0).ufl_shape == split(m)[0].ufl_shape == (2,)\n"
        "assert len(split(Function(W))) == len(split(TestFunction(W))) == 2\ngo()");
}
END_TEST

START_TEST(a_variable_survives_replace_and_restriction) {
  build("c = variable(p)\n"
        "assert diff(replace(3 * c, {p: x}), c) == 3\nassert diff(avg(4 * c), c) == 4\ngo()");
}
END_TEST

/* Each as Python has it. */
static const char *const truths[] = {
    "a = b = [1]\na *= 2\nassert b == [1, 1]",
    "a = [1]\nfor i in a:\n  if i < 3: a.append(i + 1)\nassert a == [1, 2, 3]",
    "assert f'{1234567:8}|{0.123456789:3}|{-7:04}' == ' 1234567|0.123456789|-007'",
    "assert [round(0.35, 1), round(2.675, 2), round(0.5, 400)] == [0.3, 2.67, 0.5]",
    "assert str(round(15, -1)) == str(round(25, -1)) == '20'",
};

START_TEST(plain_values_behave_as_in_python) { build(arena_printf(arena, "%s\ngo()", truths[_i])); }
END_TEST

static const struct {
  const char *define;
  IrkStageType type;
} paths[] = {{"method=GaussLegendre(2)", IRK_STAGE_DERIV},
             {"method=Alexander()", IRK_STAGE_DIRK},
             {"method=ButcherTableau([[0, 0], [1, 0]], [1/2, 1/2], [0, 1])", IRK_STAGE_EXPLICIT},
             {"method=ARS_DIRK_IMEX(2, 3, 2)", IRK_STAGE_IMEX}};

START_TEST(tableau_chooses_its_path) {
  options = (ModelOptions){.num_defines = 1, .defines = &paths[_i].define};
  const Model *model = build("F += explicit(p**2 * q * ds)\ngo()");
  const bool is_imex = paths[_i].type == IRK_STAGE_IMEX;
  ck_assert_int_eq(model->stepper.data.stage_type, paths[_i].type);
  ck_assert_int_eq(model->stepper.explicit_form.num_integrals, is_imex);
  ck_assert_int_eq(model->stepper.form.num_integrals, 2 - is_imex);
}
END_TEST

START_TEST(boxes_are_aligned_unless_another_mesh_may_come) {
  options = (ModelOptions){.num_defines = 1, .defines = (const char *[]){"quads = True"}};
  ck_assert_int_eq(build("go()")->mesh.geometry, IRK_GEOMETRY_ALIGNED);
  options.any_straight_mesh = true;
  ck_assert_int_eq(build("go()")->mesh.geometry, IRK_GEOMETRY_STRAIGHT);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("model");
  tcase_add_checked_fixture(tests, set_up, tear_down);
  tcase_add_test(tests, names_come_from_top_level_assignments);
  tcase_add_test(tests, only_monitors_and_outputs_are_evaluated_anew);
  tcase_add_test(tests, like_integrals_merge_and_continuous_values_get_a_side);
  tcase_add_test(tests, irksomes_older_spellings_are_read);
  tcase_add_test(tests, nested_options_join_their_keys);
  tcase_add_test(tests, markers_beside_on_boundary_are_kept);
  tcase_add_test(tests, a_mixed_space_may_have_one_field);
  tcase_add_test(tests, a_variable_survives_replace_and_restriction);
  tcase_add_loop_test(tests, plain_values_behave_as_in_python, 0, sizeof truths / sizeof *truths);
  tcase_add_loop_test(tests, tableau_chooses_its_path, 0, sizeof paths / sizeof *paths);
  tcase_add_test(tests, boxes_are_aligned_unless_another_mesh_may_come);
  Suite *suite = suite_create("model");
  suite_add_tcase(suite, tests);
  return suite;
}
