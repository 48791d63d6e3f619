"""Slow modes beside very stiff ones, which an approximate inverse may fail to see."""

import pytest

# The two species are all but equal, and then follow y' = -y^2.
EQUILIBRIUM = """
    k = Constant(1)
    V = VectorFunctionSpace(UnitIntervalMesh(3), "DG", 0, dim=2)
    y, v = Function(V).assign(1), TestFunction(V)
    t, dt = Constant(0), Constant(0.05)
    F = (inner(Dt(y), v) + k * (y[0] - y[1]) * (v[0] - v[1]) + y[0]**2 * v[0] + y[1]**2 * v[1]) * dx
    stepper = TimeStepper(F, RadauIIA(3), t, dt, y)
    stepper.monitor(y=y[0] * dx)
    stepper.run(1)
"""


@pytest.mark.parametrize("k", [1e6, 1e8, 1e9, 1e12, 1e15])
def test_a_fast_equilibrium_keeps_its_slow_reaction(irkc, k):
    assert irkc.run(EQUILIBRIUM, f"k={k}").last["y"] == pytest.approx(0.5, abs=1e-8)


# The exact solution lies in the space, and is level in a conductor that touches no Dirichlet data.
CONDUCTOR = """
    k = Constant(1)
    mesh = UnitSquareMesh(16, 16)
    V = FunctionSpace(mesh, "CG", 2)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.1)
    exact = t * min_value(0.25, min_value(x, 1 - x))
    u, v = Function(V), TestFunction(V)
    conductivity = conditional(abs(x - 0.5) < 0.25, k, 1)
    F = (Dt(u - exact) * v + inner(conductivity * grad(u) - grad(exact), grad(v))) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, dt, u, bcs=DirichletBC(V, 0, (1, 2)))
    stepper.monitor(error=errornorm(exact, u))
    stepper.run(0.3)
"""


@pytest.mark.parametrize("k, ranks", [(1e5, 1), (1e7, 1), (1e9, 1), (1e12, 1), (1e9, 2)])
@pytest.mark.parametrize("options", [[], ["-irk_multigrid_from", "0"]], ids=["lu", "multigrid"])
def test_a_floating_conductor_warms_up(irkc, k, ranks, options):
    assert irkc.run(CONDUCTOR, f"k={k}", *options, ranks=ranks).last["error"] < 1e-9


# A penalty holds the left half until t = 0.5. Then it follows u' = 1, while the right half goes on
# along u = drift t^2.
RELEASE = """
    drift = Constant(0)
    mesh = UnitIntervalMesh(4)
    V = FunctionSpace(mesh, "DG", 0)
    x, = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.1)
    u, v = Function(V), TestFunction(V)
    left = conditional(x < 0.5, 1, 0)
    penalty = conditional(t < 0.501, 1e13, 0)
    F = (Dt(u) + left * (penalty * u - 1) + (1 - left) * (u**2 - (drift * t**2)**2 - 2 * drift * t))
    stepper = TimeStepper(F * v * dx, RadauIIA(2), t, dt, u)
    stepper.monitor(left=u.at(0.1), right=u.at(0.9))
    stepper.run(1)
"""


@pytest.mark.parametrize("drift", [0, 1])
def test_factors_from_a_stiffer_time_are_renewed(irkc, drift):
    result = irkc.run(RELEASE, f"drift={drift}")
    assert result.last["left"] == pytest.approx(0.5, abs=1e-8)
    assert result.last["right"] == pytest.approx(drift, abs=1e-8)


# Only the gradient of the potential is settled, and the model does not say so.
POTENTIAL = """
    mesh = UnitSquareMesh(8, 8)
    V = FunctionSpace(mesh, "CG", 1)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.25)
    z = Function(V * V)
    u, phi = split(z)
    v, q = TestFunctions(V * V)
    F = ((Dt(u) - x) * v + inner(grad(phi - u), grad(q))) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, dt, z)
    stepper.monitor(error=norm(grad(phi - t * x)))
    stepper.run(1)
"""


def test_an_undeclared_null_space_is_no_blind_spot(irkc):
    result = irkc.run(POTENTIAL)
    assert result.last["error"] < 1e-8
    assert "stalled" not in result.stderr


# The mean decays at the rate 1 / dt, so each step of RadauIIA(2) multiplies it by 4 / 11. Rounding
# in the diffusion, a billion times stiffer, keeps Newton's residual from falling to its tolerance.
LONG_STEPS = """
    mesh = UnitSquareMesh(16, 16)
    V = FunctionSpace(mesh, "CG", 2)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(1e6)
    u, v = Function(V).interpolate(0.5 + x), TestFunction(V)
    F = (Dt(u) * v + inner(grad(u), grad(v)) + u * v / dt) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, dt, u)
    stepper.monitor(mean=u * dx)
    stepper.run(2 * dt)
"""


@pytest.mark.parametrize("options", [[], ["-pc_type", "lu"]], ids=["default", "newton"])
def test_a_residual_at_its_rounding_floor_has_converged(irkc, options):
    assert irkc.run(LONG_STEPS, *options).last["mean"] == pytest.approx((4 / 11) ** 2, rel=1e-6)
