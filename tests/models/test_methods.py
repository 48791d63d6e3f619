"""Every tableau family in every formulation: orders in time, boundary rules and conservation."""

import math
import re

import pytest
from harness import rates

# The solution lies in the space, so all error is the stepper's, and nothing is stiff.
SMOOTH = """
    method = RadauIIA(2)
    options = {}
    mesh = UnitIntervalMesh(2)
    V = FunctionSpace(mesh, "CG", 1)
    x, = SpatialCoordinate(mesh)
    t = Constant(0)
    dt = Constant(0.25)
    exact = (1 + x) * exp(sin(2 * t))
    u = Function(V).interpolate(exact)
    v = TestFunction(V)
    e = u - exact
    F = (Dt(u) - Dt(exact) + (u**2 - exact**2) / 8) * v * dx + e.dx(0) * v.dx(0) / 100 * dx
    stepper = TimeStepper(F, method, t, dt, u, **options)
    stepper.monitor(error=errornorm(exact, u))
    stepper.run(2)
"""

AI, IA = "{'stage_type': 'deriv'}", "{'stage_type': 'deriv', 'splitting': IA}"
VALUE_AI, VALUE_IA = "{'stage_type': 'value'}", "{'stage_type': 'value', 'splitting': IA}"
RK4 = (
    "ButcherTableau([[0, 0, 0, 0], [1/2, 0, 0, 0], [0, 1/2, 0, 0], [0, 0, 1, 0]],"
    " [1/6, 1/3, 1/3, 1/6], [0, 1/2, 1/2, 1])"
)


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def observed_order(irkc, model, defines, dt):
    runs = [irkc.run(model, f"dt={size}", defines=defines) for size in (dt, dt / 2)]
    return rates([max(run.column("error")) for run in runs])[0]


@pytest.mark.parametrize(
    "method, options, order",
    [
        ("RadauIIA(3)", AI, 5),
        ("RadauIIA(2)", VALUE_IA, 3),
        ("GaussLegendre(2)", IA, 4),
        ("GaussLegendre(2)", VALUE_AI, 4),
        ("LobattoIIIA(3)", VALUE_AI, 4),
        ("LobattoIIIC(3)", AI, 4),
        ("BackwardEuler()", "{}", 1),
        ("Alexander()", "{}", 3),
        ("QinZhang()", "{}", 2),
        ("PareschiRusso(0.3)", "{}", 2),
        ("WSODIRK(7, 4, 4)", "{}", 4),
        ("SSPButcherTableau(3, 3)", "{}", 3),
        slow("RadauIIA(2)", IA, 3),
        slow("RadauIIA(3)", VALUE_AI, 5),
        slow("GaussLegendre(1)", AI, 2),
        slow("GaussLegendre(2)", VALUE_IA, 4),
        slow("LobattoIIIA(3)", AI, 4),
        slow("LobattoIIIC(2)", IA, 2),
        slow("LobattoIIIC(3)", VALUE_AI, 4),
        slow("LobattoIIIC(3)", VALUE_IA, 4),
        slow("Alexander()", IA, 3),
        slow("QinZhang()", VALUE_AI, 2),
        slow("WSODIRK(4, 3, 3)", "{}", 3),
        slow(RK4, "{}", 4),
        slow(RK4, AI, 4),
        slow(RK4, VALUE_AI, 4),
    ],
)
def test_order_in_time(irkc, method, options, order):
    dt = 1 / 8 if order > 4 else 1 / 16
    observed = observed_order(irkc, SMOOTH, {"method": method, "options": options}, dt)
    assert observed == pytest.approx(order, abs=0.3)


# A mixed system with moving Dirichlet data, whose implicit and explicit parts do not commute.
SPLIT = """
    method = ARS_DIRK_IMEX(4, 4, 3)
    mesh = UnitIntervalMesh(3)
    V = FunctionSpace(mesh, "CG", 1)
    Z = V * V
    x, = SpatialCoordinate(mesh)
    t = Constant(0)
    dt = Constant(0.25)
    exact = as_vector([(1 + x) * cos(t), x + sin(2 * t)])
    state = Function(Z)
    state.sub(0).interpolate(exact[0])
    state.sub(1).interpolate(exact[1])
    u, w = split(state)
    v, q = TestFunctions(Z)

    def stiff(a, b):
        return a.dx(0) * v.dx(0) / 50 + (a - b) * q

    def mild(a, b):
        return a * b * v + a**2 / 2 * q

    F = (Dt(u - exact[0]) * v + (Dt(w) - Dt(exact[1])) * q + stiff(u, w) - stiff(*exact)) * dx
    F += explicit((mild(u, w) - mild(*exact)) * dx)
    stepper = TimeStepper(F, method, t, dt, state, bcs=DirichletBC(Z.sub(0), exact[0], 2))
    stepper.monitor(error=errornorm(exact, as_vector([u, w])), edge=(u - exact[0]) * ds(2))
    stepper.run(1)
"""


@pytest.mark.parametrize(
    "scheme",
    [(1, 1, 1), (1, 2, 1), (1, 2, 2), (2, 2, 2), (2, 3, 2), (2, 3, 3), (3, 4, 3), (4, 4, 3)],
)
def test_order_of_imex(irkc, scheme):
    defines = {"method": f"ARS_DIRK_IMEX{scheme}"}
    runs = [irkc.run(SPLIT, f"dt={dt}", defines=defines) for dt in (1 / 32, 1 / 64)]
    assert rates([max(run.column("error")) for run in runs]) == pytest.approx([scheme[2]], abs=0.3)
    assert runs[0].column("edge") == pytest.approx([0] * 33, abs=1e-13)


def test_a_linear_implicit_part_is_factorised_once(irkc):
    defines = {"method": "ARS_DIRK_IMEX(4, 4, 3)"}
    log = irkc.run(SPLIT, "-pc_type", "lu", "-log_view", defines=defines).stdout
    assert re.search(r"^MatLUFactorNum +1 ", log, re.MULTILINE)


def test_imex_flow_with_explicit_convection(irkc):
    model = """
        mesh = UnitSquareMesh(2, 2)
        Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
        x, y = SpatialCoordinate(mesh)
        t = Constant(0)
        dt = Constant(0.25)
        exact = cos(2 * t) * as_vector([y**2, x**2])
        flow = Function(Z)
        flow.sub(0).interpolate(exact)
        u, p = split(flow)
        v, q = TestFunctions(Z)
        e = u - exact
        F = (inner(Dt(e), v) + inner(grad(e), grad(v)) / 50 - p * div(v) + div(u) * q) * dx
        E = (inner(dot(grad(u), u), v) - inner(cos(4 * t) * exact, v)) * dx
        F += inner(cos(4 * t) * exact - dot(grad(exact), exact), v) * dx
        stepper = TimeStepper(F, ARS_DIRK_IMEX(2, 2, 2), t, dt, flow, Fexp=E,
                              bcs=DirichletBC(Z.sub(0), exact, (1, 3, 4)))
        stepper.monitor(error=errornorm(exact, u))
        stepper.run(1)
    """
    assert observed_order(irkc, model, {}, 1 / 32) == pytest.approx(2, abs=0.3)


def test_three_ranks_agree_with_one(irkc):
    defines = {"method": "ARS_DIRK_IMEX(2, 3, 2)"}
    one, three = (irkc.run(SPLIT, defines=defines, ranks=ranks) for ranks in (1, 3))
    assert three.column("error") == pytest.approx(one.column("error"), abs=1e-9)


# The data at x = 0 are d = 1 + sin(3 t), and the solution starts from 0.
EDGE = """
    method = RadauIIA(2)
    options = {}
    mesh = UnitIntervalMesh(2)
    V = FunctionSpace(mesh, "CG", 1)
    t = Constant(0)
    dt = Constant(0.1)
    u = Function(V)
    v = TestFunction(V)
    F = (Dt(u) * v + u.dx(0) * v.dx(0) / 10) * dx
    stepper = TimeStepper(F, method, t, dt, u, bcs=DirichletBC(V, 1 + sin(3 * t), 1), **options)
    stepper.monitor(edge=u * ds(1), inside=u * dx)
    stepper.run(0.3)
"""


def data(t):
    return 1 + math.sin(3 * t)


def data_rate(t):
    return 3 * math.cos(3 * t)


def matches_data(u, t, dt):
    return data(t + dt)


def midpoint_matches_data(u, t, dt):
    return 2 * data(t + dt / 2) - u


def radau_integrates_rate(u, t, dt):
    return u + dt * (3 * data_rate(t + dt / 3) + data_rate(t + dt)) / 4


@pytest.mark.parametrize(
    "method, options, rule",
    [
        ("RadauIIA(2)", "{'stage_type': 'value', 'bc_type': 'ODE'}", radau_integrates_rate),
        ("GaussLegendre(1)", "{}", midpoint_matches_data),
        (RK4, "{}", matches_data),
        slow("RadauIIA(2)", "{'splitting': IA, 'bc_type': 'ODE'}", radau_integrates_rate),
        slow("GaussLegendre(1)", VALUE_IA, midpoint_matches_data),
        slow("RadauIIA(2)", IA, matches_data),
        slow("LobattoIIIA(3)", VALUE_AI, matches_data),
    ],
)
def test_boundary_value_follows_its_rule(irkc, method, options, rule):
    expected = [0]
    for step in range(3):
        expected.append(rule(expected[-1], 0.1 * step, 0.1))
    result = irkc.run(EDGE, defines={"method": method, "options": options})
    assert result.column("edge") == pytest.approx(expected, abs=1e-13)


def test_trapezoidal_rule_sees_the_jump_in_the_data(irkc):
    """At the two free nodes, M (u+ - u) + dt K (u + u+) / 2 = 0, here solved by Cramer's rule."""
    (a, b), (c, d) = (1 / 3 + 0.02, 1 / 12 - 0.01), (1 / 12 - 0.01, 1 / 6 + 0.01)
    edge = data(0.1)
    load = -(1 / 12 - 0.01) * edge
    middle, end = load * d / (a * d - b * c), -load * c / (a * d - b * c)
    result = irkc.run(EDGE, defines={"method": "LobattoIIIA(2)"})
    assert result.rows[1]["inside"] == pytest.approx((edge + 2 * middle + end) / 4, abs=1e-9)


# What flows in is integrated exactly by any method of order 2.
STORAGE = """
    method = GaussLegendre(2)
    options = {}
    mesh = UnitIntervalMesh(6)
    Z = FunctionSpace(mesh, "CG", 1) * FunctionSpace(mesh, "DG", 0)
    t = Constant(0)
    dt = Constant(0.25)
    state = Function(Z)
    u, flux = split(state)
    v, q = TestFunctions(Z)
    g = (2 + sin(3 * t)) * exp(u)
    F = (Dt(g) * v - flux * v.dx(0) + (flux + u.dx(0)) * q) * dx(degree=4) - (1 + t) * v * ds(2)
    stepper = TimeStepper(F, method, t, dt, state, stage_type="value", **options)
    stepper.monitor(imbalance=assemble(g * dx(degree=4)) - (2 + t + t**2 / 2))
    stepper.run(1)
"""


@pytest.mark.sanitize
@pytest.mark.parametrize(
    "method, options, ranks",
    [
        ("GaussLegendre(2)", "{'update_solver_parameters': {'snes_rtol': 1e-12}}", 3),
        ("RadauIIA(2)", "{'splitting': IA}", 1),
    ],
)
def test_stage_values_conserve_what_stands_under_dt(irkc, method, options, ranks):
    result = irkc.run(STORAGE, defines={"method": method, "options": options}, ranks=ranks)
    assert result.column("imbalance") == pytest.approx([0] * 5, abs=2e-8)
    assert "warning" not in result.stderr


def test_an_explicit_stage_cannot_find_an_algebraic_field(irkc):
    message = irkc.run(STORAGE, defines={"method": "LobattoIIIA(2)"}, status=1).stderr
    assert "LobattoIIIA(2)" in message and "flux" in message


def test_a_guess_outside_the_domain_is_not_a_failure(irkc):
    """Backward Euler takes u' = -40 exp(ln u) down by 11 a step; its last slope overshoots 0."""
    model = """
        V = FunctionSpace(UnitIntervalMesh(1), "DG", 0)
        t = Constant(0)
        u = Function(V).assign(1)
        F = (Dt(u) + 40 * exp(ln(u))) * TestFunction(V) * dx
        stepper = TimeStepper(F, BackwardEuler(), t, Constant(0.25), u)
        stepper.monitor(u=u * dx)
        stepper.run(0.75)
    """
    assert irkc.run(model).column("u") == pytest.approx([11.0**-n for n in range(4)], abs=1e-8)


def test_the_run_ends_exactly_and_without_a_sliver(irkc):
    defines = {"method": "BackwardEuler()", "options": "{}"}
    for dt, steps in ((2 / 49, 49), (0.3, 7), (1e12, 1)):
        result = irkc.run(SMOOTH, f"dt={dt!r}", defines=defines)
        assert (result.last["step"], result.last["t"]) == (steps, 2)
