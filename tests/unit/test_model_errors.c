/* What a faulty model is told. Each sample follows the same seven sound lines. */
#include "model/model.h"
#include "suite.h"

#include <stdlib.h>

static const char prelude[] =
    "mesh = UnitSquareMesh(2, 2)\n"
    "V = FunctionSpace(mesh, 'CG', 2); D = FunctionSpace(mesh, 'DG', 1)\n"
    "x, y = SpatialCoordinate(mesh); n = FacetNormal(mesh)\n"
    "t = Constant(0); dt = Constant(0.1)\n"
    "u = Function(V); v = TestFunction(V); w = Function(D)\n"
    "F = (Dt(u) * v + inner(grad(u), grad(v))) * dx\n"
    "def go(F=F, m=RadauIIA(2), u=u, **k): return TimeStepper(F, m, t, dt, u, **k)\n";

/* The text, and one or two parts of the message. */
static const char *const samples[][3] = {
    /* Characters and syntax. */
    {"a = “CG”", ":8:5: error", "curly quote"},
    {"a = 1 − 2", ":8:7: error", "Unicode minus"},
    {"a =\u00A01", "no-break space"},
    {"a = x^2", "write **"},
    {"a = 2x", "a product needs its *"},
    {"a = 'open\nb = 1", ":8:5: error", "not closed"},
    {"a = (1 + (2\nb = 1", ":8:5: error", "never closed"},
    {"a = [1, 2)", ":8:10: error", ":8:5: note"},
    {"a = 1 +\nb = * 2 2", ":8:8: error", ":9:9: error"},
    {"if x\n  a = 1", "expected ':'"},
    {"if True:\na = 1", "indented block"},
    {"a = 1\n  b = 2", "unexpected indentation"},
    {"if True:\n    a = 1\n  b = 2", "matches no block"},
    {"lambda = 1", "keyword"},
    {"while t < 1:\n  pass", ":8:1: error", "stepper.run"},
    {"import scipy", "cannot import 'scipy'"},
    {"u + 1 = 2", "cannot be assigned"},
    /* Names, and features that are missing. */
    {"a = gard(u)\nb = a + 1\nc = sinn(x)", "did you mean 'grad'", "did you mean 'sin'"},
    {"u.interpolat(x)", "did you mean 'interpolate'"},
    {"go(spliting=IA)", "did you mean 'splitting'"},
    {"go(stage_type='valu')", "did you mean 'value'"},
    {"a = TrialFunction(V)", "derives the Jacobian"},
    {"go().advance()", "stepper.run(T)"},
    {"VTKFile('u.pvd')", "stepper.output"},
    {"from irksome import GalerkinTimeStepper as G", "GaussLegendre"},
    {"def f(a):\n  return a + nothing\nf(1)", ":9:14: error", ":10:1: note: in this call"},
    {"def f():\n  F += u * v * dx\nf()", "outer 'F'"},
    /* Shapes. */
    {"a = u + grad(u)", "shape", "() and (2,)"},
    {"a = inner(grad(u), Identity(2))", "(2,) and (2, 2)"},
    {"a = dot(as_vector([1, 2, 3]), grad(u))", "(3,)", "(2,)"},
    {"a = grad(u) * grad(v)", "inner, dot or outer"},
    {"a = grad(u) * dx", "(2,)", "scalar"},
    {"a = div(u)", "(2,)", "()"},
    {"a, b, c = SpatialCoordinate(mesh)", "3 names", "2 values"},
    {"a = grad(u)[2]", "out of range"},
    {"i, = indices(1)\na = grad(u)[i] * dx", "free index"},
    {"DirichletBC(V, grad(u), 1)", "shape ()", "shape (2,)"},
    /* Compile time and run time. */
    {"if x > 0.5: pass", "conditional("},
    {"a = range(dt)", "compile time"},
    {"a = Constant(x)", "varies over the mesh"},
    {"a = sqrt(-1)", "no finite real value"},
    {"a = 1 / 0", "division by zero"},
    {"go().run(1)\ne = norm(u)", "after stepper.run"},
    /* Forms. */
    {"a = u * v * dx + u * v", "needs a measure"},
    {"G = Dt(u) * v * dx\n+ u * v * dx", ":9:1: error", "not used"},
    {"DirichletBC(V, 0, 1)", "bcs="},
    {"a = n[0] * v * dx", "FacetNormal", "ds or dS"},
    {"a = jump(u) * v * dx", "'u' is restricted"},
    {"a = w * avg(v) * dS", "'w' has two values"},
    {"a = u.dx(0) * v * dS", "a derivative of 'u'"},
    {"a = x * F", "before the measure"},
    {"a = Dt(v)", "test function"},
    {"a = assemble(F)", "test function"},
    {"a = dx(degree=1000)", "limit"},
    {"u.interpolate(n[0])", "FacetNormal"},
    /* The stepper. */
    {"", "no TimeStepper"},
    {"go(); go()", "one TimeStepper"},
    {"go(F + x * dx + v * v * dx)", "has no test function", "this term is not"},
    {"go(F + u * TestFunction(D) * dx)", "not of the unknown's space"},
    {"go(u=Function(V, name='z'))", "does not depend on the unknown 'z'"},
    {"go(F + Dt(Dt(u)) * v * dx)", "first-order system"},
    {"go().monitor(rate=Dt(u) * dx)", "only in the implicit part of F"},
    {"go(F + explicit(Dt(u) * v * dx), ARS_DIRK_IMEX(1, 1, 1))", "only in the implicit part"},
    {"go(stage_type='dirk')", "triangular"},
    {"go(m=LobattoIIIA(3), splitting=IA)", "singular"},
    {"go(m=RadauIIA)", "not been called"},
    {"go(u * v * dx, SSPButcherTableau(2, 2))", "no Dt of 'u'"},
    {"go(bcs=DirichletBC((V * V).sub(0), 0, 1))", "not on the unknown's space"},
    {"go(adaptive_parameters={'dt_max': 1})", "did you mean 'dtmax'"},
    {"TimeStepper(F, RadauIIA(1), 0, dt, u)", "t = Constant(0)"},
    {"go().monitor(t=u * dx)", "column 't'"},
    {"go().monitor(a=sqrt(u**2 * dx))", "assemble(form)"},
    {"go().monitor(a=u)", "assemble"},
    {"go().monitor(a=norm(u.assign(0)))", "cannot change the unknown"},
    {"go().output('u.pvd', 2 * u)", "needs a name"},
    {"FunctionSpace(UnitSquareMesh(3, 3), 'CG', 1)", "one mesh"},
    {"RectangleMesh(2, 2, 3, 3, True)", "quadrilateral="},
    {"a = u\na += sin(x)", "would change this Function"},
    {"Mesh('absent.msh')", "absent.msh"},
    /* Markers. */
    {"go(bcs=DirichletBC(V, 0, (1, 5)))", ":8:8: error", "no facet marker 5; it has 1, 2, 3, 4"},
    {"go(F + u * v * dx(1))", "no cell marker 1; it has none"},
    {"go().monitor(m=u * ds('top'))", "no facet marker \"top\""},
    {"a = assemble(u * dS(0))\ngo()", ":8:14: error", "no facet marker 0"},
    /* Limits. */
    {"def f(k): return f(k)\nf(1)", "limit of 200 calls"},
    {"for i in range(10**9): pass", "limit of 1000000"},
    {"r = range(10000)\nfor i in r:\n  for j in r: pass", "steps"},
    {"a = 'x'\nfor i in range(100): a += a", "limit of 1000000"},
    {"a = []\na.append(a)\nas_vector(a)", "nest more deeply"},
    {"a = {}\na['k'] = a\ngo(solver_parameters=a)", "limit of 200 bytes"},
    {"for i in range(100): F += F", "limit of 100000"},
    {"for i in range(20000): x = sin(x)", "in one chain"},
    {"a = Identity(100000)", "limit of 4096"},
    {"a = det(Identity(20))", "limit of 6"},
    {"for i in range(100000): Constant(i)", "limit of 20000"},
};

static char *diagnose(const char *text, int *num_errors) {
  Arena *arena = arena_create();
  char *printed;
  size_t size;
  FILE *log = open_memstream(&printed, &size);
  const char *whole = arena_printf(arena, "%s%s\n", prelude, text);
  Source *source = source_from_bytes(arena, "m.irk", whole, strlen(whole), log);
  const Model *model = model_build(arena, source, &(ModelOptions){.keeps_mesh = true});
  ck_assert_int_eq(!model, source->num_errors > 0);
  *num_errors = source->num_errors;
  fclose(log);
  arena_destroy(arena);
  return printed;
}

START_TEST(message_names_the_cause) {
  int num_errors;
  char *printed = diagnose(samples[_i][0], &num_errors);
  ck_assert_msg(num_errors > 0, "accepted: %s", samples[_i][0]);
  for (int n = 1; n < 3 && samples[_i][n]; n++)
    ck_assert_msg(strstr(printed, samples[_i][n]), "no \"%s\" in: %s", samples[_i][n], printed);
  free(printed);
}
END_TEST

START_TEST(errors_that_follow_from_others_are_not_reported) {
  int num_errors;
  free(diagnose("a = gard(u)\nb = a * v * dx\nF += b\nc = [1]\nc.append(oops)\nd = c[1]\n"
                "e = sinn(x)\nstepper = go(F)\nstepper.run(1)",
                &num_errors));
  ck_assert_int_eq(num_errors, 3);
}
END_TEST

/* Without a place, nothing may be printed. */
static void expect_warning(const char *text, const char *place, const char *phrase) {
  int num_errors;
  char *printed = diagnose(text, &num_errors);
  ck_assert_msg(num_errors == 0, "%s", printed);
  if (place)
    ck_assert_msg(strstr(printed, place) && strstr(printed, phrase), "%s", printed);
  else
    ck_assert_str_eq(printed, "");
  free(printed);
}

/* Sound texts, and the place of their warning if they deserve one. */
static const char *const frozen_samples[][2] = {
    {"e = norm(u)\ngo().monitor(error=2 * e)", ":8:5: warning"},
    {"e = u.at(0, 0)\ngo().monitor(corner=e)", ":8:5: warning"},
    {"w.project(u.dx(0))\ngo().output('u.pvd', u, w)", ":8:1: warning"},
    {"w.interpolate(sin(t) * x)\ngo(F - w * v * dx)", ":8:1: warning"},
    {"c = Constant(sin(t)); d = Constant(2 * c)\ngo(bcs=DirichletBC(V, d, 1))", ":8:5: warning"},
    {"e = norm(u)\ngo().monitor(kept=norm(u) / e, decay=e * exp(-t), area=1 * dx)"},
    {"u.interpolate(sin(t) * x); w.assign(u)\ngo(F + (u - w) * v * dx).monitor(d=norm(u - w))"},
    {"start = float(t)\ngo(F - (t - start) * v * dx)"},
    {"w.assign(t * x); w.assign(x)\ngo(F - w * v * dx).output('u.pvd', w, s=project(u, D))"},
};

START_TEST(values_that_were_meant_to_follow_get_a_warning) {
  expect_warning(frozen_samples[_i][0], frozen_samples[_i][1], "evaluated once");
}
END_TEST

static const char *const replaced_samples[][2] = {
    {"u.interpolate(replace(Dt(sin(t) * x), {t: 0}))\ngo()", ":8:15: warning"},
    {"go(F + replace(Dt(sin(t)) * v * dx, {t: 2 * t}))", ":8:8: warning"},
    {"u.interpolate(replace(diff(sin(t) * x, t), {t: 0}))\ngo()"},
    {"go(F + replace(Dt(sin(t)) * v * dx, {t: t + dt}))"},
    {"c = Constant(1)\ngo(replace(Dt(c * u) * v * dx + t * v * dx, {c: 2, t: 0}))"},
};

START_TEST(replacing_t_under_dt_gets_a_warning) {
  expect_warning(replaced_samples[_i][0], replaced_samples[_i][1], "diff(f, t)");
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("errors");
  tcase_add_loop_test(tests, message_names_the_cause, 0, sizeof samples / sizeof *samples);
  tcase_add_test(tests, errors_that_follow_from_others_are_not_reported);
  tcase_add_loop_test(tests, values_that_were_meant_to_follow_get_a_warning, 0,
                      sizeof frozen_samples / sizeof *frozen_samples);
  tcase_add_loop_test(tests, replacing_t_under_dt_gets_a_warning, 0,
                      sizeof replaced_samples / sizeof *replaced_samples);
  Suite *suite = suite_create("model errors");
  suite_add_tcase(suite, tests);
  return suite;
}
