"""The default solver: its accuracy, its choices, its fallbacks, and the options around it."""

import math

import pytest

# The discrete sine is an eigenvector of P1 on a uniform mesh, so that each step multiplies it by
# the method's stability function. `size` only changes the units.
DECAY = """
    size = Constant(1)
    method = RadauIIA(3)
    options = {}
    mesh = UnitIntervalMesh(64)
    V = FunctionSpace(mesh, "CG", 1)
    x, = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.05)
    u = Function(V).interpolate(size * sin(pi * x))
    v = TestFunction(V)
    F = size * (Dt(u) * v + u.dx(0) * v.dx(0)) * dx
    stepper = TimeStepper(F, method, t, dt, u, bcs=DirichletBC(V, 0, (1, 2)), **options)
    stepper.monitor(middle=u.at(0.5) / size)
    stepper.run(0.2)
"""


def pade(numerator, denominator, z):
    """The approximant of exp(z) with those degrees."""

    def series(own, z):
        both = numerator + denominator
        return sum(math.comb(own, j) / math.perm(both, j) * z**j for j in range(own + 1))

    return series(numerator, z) / series(denominator, -z)


EIGENVALUE = 12 * 64**2 * math.sin(math.pi / 128) ** 2 / (2 + math.cos(math.pi / 64))


def decayed(numerator, denominator, steps=4):
    return pade(numerator, denominator, -0.2 / steps * EIGENVALUE) ** steps


@pytest.mark.sanitize
@pytest.mark.parametrize("ranks", [1, 3])
def test_a_linear_problem_is_solved_to_nine_digits(irkc, ranks):
    result = irkc.run(DECAY, ranks=ranks)
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-9)
    assert "LU in the eigenbasis" in result.stats["solver"]
    assert result.stats["linear_iterations"] <= 3 * result.stats["steps"]


@pytest.mark.parametrize(
    "method, degrees", [("RadauIIA(8)", (7, 8)), ("LobattoIIIA(3)", (2, 2))], ids=["8", "singular"]
)
def test_an_awkward_tableau_needs_no_fallback(irkc, method, degrees):
    result = irkc.run(DECAY, defines={"method": method})
    assert result.last["middle"] == pytest.approx(decayed(*degrees), rel=1e-9)
    assert "stalled" not in result.stderr


@pytest.mark.parametrize("size", [1e-60, 1e60])
def test_accuracy_does_not_depend_on_units(irkc, size):
    result = irkc.run(DECAY, f"size={size}")
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-9)
    assert "stalled" not in result.stderr


def test_a_tableau_without_an_eigenbasis_is_factorised_whole(irkc):
    """QinZhang is two steps of the implicit midpoint rule."""
    defines = {"method": "QinZhang()", "options": "{'stage_type': 'deriv'}"}
    result = irkc.run(DECAY, defines=defines)
    assert result.last["middle"] == pytest.approx(decayed(1, 1, steps=8), rel=1e-9)
    assert "LU of the stage matrix" in result.stats["solver"]


def test_krylov_options_alone_keep_the_default_preconditioner(irkc):
    result = irkc.run(DECAY, "-ksp_rtol", "1e-11", "-snes_view")
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-9)
    assert "type: fgmres" in result.stdout and "LU in the eigenbasis" in result.stdout


def test_a_jacobian_by_differences_may_replace_the_exact_one(irkc):
    result = irkc.run(DECAY, "-snes_mf_operator", "-pc_type", "lu")
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-8)


def test_preonly_alone_gets_an_exact_solve(irkc):
    result = irkc.run(DECAY, "-snes_type", "ksponly", "-ksp_type", "preonly")
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-11)


def test_the_command_line_overrides_the_model_and_unread_options_are_named(irkc):
    parameters = {"ksp_type": "bcgs", "pc_type": "lu", "ksp_rtoll": 1e-3}
    result = irkc.run(
        DECAY, "-ksp_type", "gmres", defines={"options": {"solver_parameters": parameters}}
    )
    assert result.last["middle"] == pytest.approx(decayed(2, 3), rel=1e-9)
    assert "gmres, lu" in result.stats["solver"]
    assert result.stderr.count("warning") == 1 and "ksp_rtoll" in result.stderr


def test_a_named_solver_that_fails_is_not_replaced(irkc):
    result = irkc.run(
        DECAY, "-pc_type", "none", "-ksp_max_it", "1", "-ksp_type", "richardson", status=1
    )
    assert "linear solver did not converge" in result.stderr


# The solution lies in the space. Each equation holds only the other's unknown, so that the matrix
# has nothing on its diagonal.
CROSSED = """
    mesh = UnitIntervalMesh(4)
    V = FunctionSpace(mesh, "CG", 2)
    x, = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.5)
    z = Function(V * V)
    a, b = split(z)
    v, w = TestFunctions(V * V)
    F = ((Dt(b) - x**2) * v + (Dt(a) - x) * w) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, dt, z)
    stepper.monitor(error=norm(a - t * x) + norm(b - t * x**2))
    stepper.run(1)
"""


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_method_that_fails_gives_way_and_says_so_once(irkc, ranks):
    result = irkc.run(CROSSED, ranks=ranks)
    assert result.last["error"] < 1e-12
    assert result.stderr.count("going on with LU of the stage matrix") == 1
    assert "LU of the stage matrix" in result.stats["solver"]


# One backward Euler step solves u - 10 + 1000 atan(u) = 0, which throws full Newton steps far off.
OVERSHOOT = """
    mesh = UnitIntervalMesh(2)
    V = FunctionSpace(mesh, "DG", 0)
    t, dt = Constant(0), Constant(1)
    u = Function(V).assign(10)
    v = TestFunction(V)
    stepper = TimeStepper((Dt(u) + 1000 * atan(u)) * v * dx, BackwardEuler(), t, dt, u)
    stepper.monitor(u=u * dx)
    stepper.run(1)
"""


def test_a_hard_step_is_rescued_by_a_line_search(irkc):
    result = irkc.run(OVERSHOOT)
    u = result.last["u"]
    assert u + 1000 * math.atan(u) == pytest.approx(10, rel=1e-8)
    assert "line search" in result.stderr


# The exact solution lies in the space and is linear in time. Its pressure has zero mean, and is
# zero altogether if `head` is. With `flow` zero the fluid rests, and the velocity is mere noise.
FLOW = """
    flow = Constant(1)
    head = Constant(1)
    mesh = UnitSquareMesh(12, 12)
    Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.05)
    U, P = flow * t * as_vector([y**2, x**2]), head * t * (x - y)
    f = Dt(U) + dot(grad(U), U) - 0.01 * div(grad(U)) + grad(P)
    z = Function(Z)
    u, p = split(z)
    v, q = TestFunctions(Z)
    F = (inner(Dt(u) + dot(grad(u), u) - f, v) + 0.01 * inner(grad(u), grad(v))
         - p * div(v) + div(u) * q) * dx
    nullspace = MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)])
    bcs = DirichletBC(Z.sub(0), U, "on_boundary")
    stepper = TimeStepper(F, RadauIIA(3), t, dt, z, bcs=bcs, nullspace=nullspace)
    stepper.monitor(velocity=norm(u - U), pressure=norm(grad(p - P)))
    stepper.run(1)
"""


@pytest.mark.parametrize("arguments, ranks", [([], 1), ([], 3), (["flow=0"], 1), (["head=0"], 1)])
def test_a_saddle_point_with_a_null_space(irkc, arguments, ranks):
    result = irkc.run(FLOW, *arguments, ranks=ranks)
    assert max(result.column("velocity")) < 1e-8
    assert max(result.column("pressure")) < 1e-7
    assert "stalled" not in result.stderr


def calls(log, event):
    (line,) = (line for line in log.splitlines() if line.startswith(event))
    return int(line.split()[1])


def test_factors_are_kept_while_they_serve(irkc):
    assert calls(irkc.run(DECAY, "-log_view").stdout, "IrkInverseSetUp") == 1
    assert calls(irkc.run(FLOW, "-log_view").stdout, "IrkInverseSetUp") <= 5


def test_each_diagonal_entry_of_a_dirk_keeps_its_factors(irkc):
    model = DECAY.replace("run(0.2)", "run(1)")
    result = irkc.run(model, "-log_view", defines={"method": "WSODIRK(4, 3, 3)"})
    assert result.stats["nonlinear_solves"] == 80
    assert calls(result.stdout, "IrkInverseSetUp") <= 8


# Large enough for multigrid. The exact solution lies in the space and is linear in time.
PLATE = """
    speed = Constant(0)
    T = Constant(0.1)
    mesh = UnitSquareMesh(90, 90)
    V = FunctionSpace(mesh, "CG", 2)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(0.1)
    exact = t * (x**2 + x * y)
    u, v = Function(V), TestFunction(V)
    f = Dt(exact) - div(grad(exact)) + speed * exact.dx(0)
    F = (Dt(u) * v + inner(grad(u), grad(v)) + (speed * u.dx(0) - f) * v) * dx
    stepper = TimeStepper(F, RadauIIA(2), t, dt, u, bcs=DirichletBC(V, exact, "on_boundary"))
    stepper.monitor(error=errornorm(exact, u))
    stepper.run(T)
"""


def test_multigrid_gives_way_to_lu_when_transport_dominates(irkc):
    calm, swept = irkc.run(PLATE), irkc.run(PLATE, "speed=1e4")
    assert "multigrid" in calm.stats["solver"] and "stalled" not in calm.stderr
    assert "stalled; going on with LU in the eigenbasis" in swept.stderr
    assert max(calm.last["error"], swept.last["error"]) < 1e-10


def test_a_long_rough_run_changes_to_lu_without_a_note(irkc):
    result = irkc.run(PLATE, "T=2", defines={"exact": "sin(20 * t) * (x**2 + x * y)"})
    assert "LU in the eigenbasis" in result.stats["solver"] and "stalled" not in result.stderr
