"""Adaptive steps, and reports at chosen times."""

import math

import pytest
from harness import rates

# Prothero and Robinson's problem, with a stiffness that rises from 1 to 1e6 along the interval.
# Nothing warns of the front at t = 2: dtmax is longer than the run.
STIFF = """
    method = RadauIIA(3)
    options = {}
    tol = Constant(1e-4)
    dtmax = Constant(100)
    mesh = UnitIntervalMesh(4)
    V = FunctionSpace(mesh, "DG", 0)
    x, = SpatialCoordinate(mesh)
    t = Constant(0)
    dt = Constant(1e-3)
    T = Constant(4)
    exact = 2 + sin(t) + tanh(10 * (t - 2))
    u = Function(V).interpolate(exact)
    F = (Dt(u) - Dt(exact) + exp(18.4 * x - 2.3) * (u - exact)) * TestFunction(V) * dx(degree=0)
    stepper = TimeStepper(F, method, t, dt, u, adaptive_parameters={"tol": tol, "dtmax": dtmax},
                          **options)
    stepper.monitor(error=errornorm(exact, u), dt=dt)
    stepper.run(T)
"""

# y = 1 / (1 + sin(t)^2) solves y' = -z, z + z^3 = r + r^3, r = y^2 sin(2 t). z starts out wrong.
DAE = """
    method = RadauIIA(2)
    options = {}
    tol = Constant(1e-4)
    V = FunctionSpace(UnitIntervalMesh(1), "DG", 0)
    Z = V * V
    t = Constant(0)
    state = Function(Z)
    state.sub(0).assign(1)
    state.sub(1).assign(0.5)
    y, z = split(state)
    v, q = TestFunctions(Z)
    r = y**2 * sin(2 * t)
    F = ((Dt(y) + z) * v + (z + z**3 - r - r**3) * q) * dx
    stepper = TimeStepper(F, method, t, Constant(0.01), state, adaptive_parameters={"tol": tol},
                          **options)
    stepper.monitor(error=errornorm(1 / (1 + sin(t)**2), y))
    stepper.run(3)
"""

# The flow lies in the Taylor-Hood space. `spoil` adds a gradient to the initial velocity.
NAVIER_STOKES = """
    method = RadauIIA(2)
    options = {}
    tol = Constant(1e-4)
    spoil = Constant(0)
    mesh = UnitSquareMesh(3, 3)
    Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
    x, y = SpatialCoordinate(mesh)
    t = Constant(0)
    exact = exp(sin(3 * t)) * as_vector([y**2, x**2]) + cos(2 * t) * as_vector([x, -y])
    flow = Function(Z)
    flow.sub(0).interpolate(exact + spoil * grad((sin(pi * x) * sin(pi * y))**2))
    u, p = split(flow)
    v, q = TestFunctions(Z)

    def momentum(u, p):
        return inner(Dt(u) + dot(grad(u), u), v) + inner(grad(u), grad(v)) / 20 - p * div(v)

    F = (momentum(u, p) - momentum(exact, 100 * sin(40 * t) * (x - y)) + div(u) * q) * dx
    constants = MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)])
    stepper = TimeStepper(F, method, t, Constant(0.01), flow, adaptive_parameters={"tol": tol},
                          bcs=DirichletBC(Z.sub(0), exact, "on_boundary"),
                          nullspace=constants, **options)
    stepper.monitor(error=errornorm(exact, u), size=norm(exact))
    stepper.run(1)
"""

VALUE = "{'stage_type': 'value'}"


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    "model, method, options",
    [
        (STIFF, "RadauIIA(3)", "{}"),
        (STIFF, "Alexander()", "{}"),
        (STIFF, "LobattoIIIC(3)", "{'splitting': IA}"),
        (STIFF, "LobattoIIIA(3)", VALUE),
        (STIFF, "GaussLegendre(3)", VALUE),
        (DAE, "RadauIIA(2)", "{'stage_type': 'value', 'splitting': IA}"),
        (DAE, "GaussLegendre(2)", "{}"),
        (DAE, "Alexander()", "{}"),
        (NAVIER_STOKES, None, None),
        slow(STIFF, "RadauIIA(2)", VALUE),
        slow(STIFF, "LobattoIIIA(3)", "{}"),
        slow(STIFF, "QinZhang()", "{}"),
        slow(STIFF, "WSODIRK(4, 3, 3)", "{}"),
        slow(STIFF, "WSODIRK(7, 4, 4)", "{}"),
        slow(DAE, "WSODIRK(4, 3, 3)", "{}"),
        slow(NAVIER_STOKES, "WSODIRK(4, 3, 3)", "{}"),
        slow(NAVIER_STOKES, "RadauIIA(3)", "{'solver_parameters': {'pc_type': 'lu'}}"),
        slow(NAVIER_STOKES, "GaussLegendre(3)", "{}"),
        slow(DAE, "LobattoIIIC(3)", VALUE),
    ],
    ids=lambda value: {STIFF: "stiff", DAE: "dae", NAVIER_STOKES: "flow"}.get(value),
)
def test_error_falls_with_the_tolerance(irkc, model, method, options):
    defines = {"method": method, "options": options} if method else {}
    tolerances = [1e-2, 1e-4, 1e-6]
    runs = [irkc.run(model, f"tol={tol}", defines=defines) for tol in tolerances]
    errors = [max(run.column("error")) for run in runs]
    assert all(error < 30 * tol for error, tol in zip(errors, tolerances)), errors
    assert errors[0] > 5 * errors[1] > 25 * errors[2] and errors[0] > 1000 * errors[2], errors
    # Stability alone would ask millions of steps of the first problem.
    assert runs[0].stats["steps"] < 60
    assert runs[-1].stats["rejected_steps"] < 5 + runs[-1].stats["steps"] / 4


def test_gauss_legendre_bounds_what_each_step_adds_on_a_constrained_flow(irkc):
    """With R(infinity) = 1 no step damps the last one's error in the boundary values. Each adds
    O(dt^3) = O(tol), and there are O(tol^(-1/3)) of them. The factor 2 is for the boundary dofs
    themselves, half of all on this mesh, which the stepper's norm leaves out."""
    defines = {"method": "GaussLegendre(2)", "options": VALUE}
    largest = []
    for tol in (1e-2, 1e-4, 1e-6):
        run = irkc.run(NAVIER_STOKES, f"tol={tol}", defines=defines)
        for before, after in zip(run.rows, run.rows[1:]):
            assert after["error"] - before["error"] < 2 * tol * (1 + after["size"])
        largest.append(max(run.column("error")))
        assert largest[-1] < tol * run.stats["steps"]
    assert rates(largest, 100) == pytest.approx([2 / 3, 2 / 3], abs=0.1)


def test_pressure_and_an_inconsistent_start_do_not_choke_the_step(irkc):
    """To follow the pressure, which turns 6 times, to 1e-3 would take hundreds of steps."""
    clean, spoilt = (irkc.run(NAVIER_STOKES, "tol=1e-3", f"spoil={size}") for size in (0, 0.05))
    assert clean.stats["steps"] < 40
    assert spoilt.stats["steps"] < 2 * clean.stats["steps"]


def test_three_ranks_take_the_same_steps(irkc):
    one, three = (irkc.run(NAVIER_STOKES, ranks=ranks) for ranks in (1, 3))
    assert three.column("t") == one.column("t")
    assert three.column("error") == pytest.approx(one.column("error"), abs=1e-8)


RADAU = {"method": "RadauIIA(3)", "options": "{}"}


def test_steps_respect_their_bound_and_end_exactly(irkc):
    result = irkc.run(STIFF, "dtmax=0.07", "dt=1", defines=RADAU)
    assert max(result.column("dt")[1:]) == 0.07
    assert result.last["t"] == 4
    assert math.fsum(result.column("dt")[1:]) == pytest.approx(4, abs=1e-12)


def test_the_size_is_held_while_a_change_gains_little(irkc):
    sizes = irkc.run(STIFF, "tol=1e-8", defines=RADAU).column("dt")
    assert sum(a != b for a, b in zip(sizes, sizes[1:])) < len(sizes) / 3


@pytest.mark.sanitize
def test_a_restart_continues_the_same_steps(irkc):
    """The first part ends where a step does, since any other end would shorten one."""
    whole = irkc.run(STIFF, "tol=1e-6", defines=RADAU)
    pause = next(t for t in whole.column("t") if t > 1.9)
    irkc.run(STIFF, "tol=1e-6", f"T={pause!r}", "--checkpoint", "saved", defines=RADAU)
    resumed = irkc.run(STIFF, "tol=1e-6", "--restart", "saved", defines=RADAU, ranks=2)
    assert resumed.column("dt")[-20:] == pytest.approx(whole.column("dt")[-20:], rel=1e-12)
    for count in ("steps", "rejected_steps"):
        assert resumed.stats[count] == whole.stats[count]


def test_the_norm_does_not_depend_on_the_mesh(irkc):
    """Each RT dof is a flux through an edge, and so shrinks with the cells."""
    model = """
        N = Constant(1)
        V = FunctionSpace(UnitSquareMesh(N, N), "RT", 1)
        t = Constant(0)
        u = Function(V)
        F = inner(Dt(u) + u - cos(5 * t) * as_vector([1, 2]), TestFunction(V)) * dx
        TimeStepper(F, RadauIIA(2), t, Constant(0.01), u,
                    adaptive_parameters={"rtol": 0, "atol": 1e-5}).run(3)
    """
    coarse, fine = (irkc.run(model, f"N={n}").stats["steps"] for n in (1, 24))
    assert fine == pytest.approx(coarse, rel=0.1)


# The solution is (1 - 3 t / 2)^(2/3), which ends at t = 2/3.
ENDING = """
    T = Constant(0.666)
    V = FunctionSpace(UnitIntervalMesh(1), "DG", 0)
    t = Constant(0)
    u = Function(V).assign(1)
    F = (Dt(u) + 1 / sqrt(u)) * TestFunction(V) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, Constant(10), u,
                          adaptive_parameters={"tol": 1e-6, "dtmin": 1e-7})
    stepper.monitor(u=u * dx)
    stepper.run(T)
"""


def test_a_failed_solve_is_retried_until_dtmin(irkc):
    result = irkc.run(ENDING, "T=0.666")
    assert result.stats["rejected_steps"] > 0
    assert result.last["u"] == pytest.approx((1 - 1.5 * 0.666) ** (2 / 3), abs=1e-4)

    result = irkc.run(ENDING, "T=5", status=1)
    assert "dtmin" in result.stderr and "t = 0.666" in result.stderr
    assert result.last["t"] == pytest.approx(2 / 3, abs=1e-4)


def test_nonsense_parameters_are_refused(irkc):
    assert "tolerance" in irkc.run(STIFF, "tol=0", defines=RADAU, status=1).stderr
    assert "dtmax" in irkc.run(STIFF, "dtmax=-1", defines=RADAU, status=1).stderr


def test_reports_do_not_change_a_collocation_methods_steps(irkc):
    plain = irkc.run(STIFF, "tol=1e-7", defines=RADAU)
    reported = irkc.run(STIFF, "tol=1e-7", "--at", "0.5,1.99,2.01,4", defines=RADAU)
    assert reported.column("t")[-4:] == [0.5, 1.99, 2.01, 4]
    assert reported.stats["steps"] == plain.stats["steps"]
    assert max(reported.column("error")) < 1e-6


@pytest.mark.sanitize
def test_reports_inside_long_stiff_steps_meet_the_tolerance(irkc):
    """u follows its source so closely that one step may span a period, which no cubic can."""
    model = """
        mesh = UnitIntervalMesh(4)
        V = FunctionSpace(mesh, "CG", 2)
        x, = SpatialCoordinate(mesh)
        t = Constant(0)
        exact = sin(t) * (1 + 4 * x * (1 - x))
        u = Function(V)
        v = TestFunction(V)
        F = (Dt(u - exact) * v + 1e4 * (u - exact).dx(0) * v.dx(0)) * dx
        stepper = TimeStepper(F, RadauIIA(3), t, Constant(0.01), u,
                              bcs=DirichletBC(V, exact, "on_boundary"),
                              adaptive_parameters={"tol": 1e-5})
        stepper.monitor(error=errornorm(exact, u))
        stepper.run(20, at=range(1, 21))
    """
    result = irkc.run(model, ranks=2)
    assert result.stats["steps"] < 20 == len(result.rows) - 1
    assert max(result.column("error")) < 1e-4


def test_other_methods_land_on_the_report_times(irkc):
    defines = {"method": "Alexander()", "options": "{}"}
    result = irkc.run(STIFF, "tol=1e-6", "--at", "0.5,1.99,2.01,4", defines=defines)
    assert result.column("t")[-4:] == [0.5, 1.99, 2.01, 4]
    assert max(result.column("error")) < 3e-5


def test_the_collocation_polynomial_is_exact_for_its_degree(irkc):
    """z = y' starts out wrong, which must not show in the first step."""
    model = """
        V = FunctionSpace(UnitIntervalMesh(1), "DG", 0)
        Z = V * V
        t = Constant(0)
        state = Function(Z)
        y, z = split(state)
        v, q = TestFunctions(Z)
        F = ((Dt(y) - z) * v + (z - 1 - 3 * t**2 + y - t - t**3) * q) * dx
        stepper = TimeStepper(F, RadauIIA(3), t, Constant(1), state)
        stepper.monitor(y=y * dx, z=z * dx)
        stepper.run(2, at=[0.1, 0.7, 1.25, 2])
    """
    rows = [row for row in irkc.run(model).rows if row["t"] > 0]
    assert [row["t"] for row in rows] == [0.1, 0.7, 1.25, 2]
    for row in rows:
        assert row["y"] == pytest.approx(row["t"] + row["t"] ** 3, abs=1e-8)
        assert row["z"] == pytest.approx(1 + 3 * row["t"] ** 2, abs=1e-8)
