"""The default's multigrid: it finds the direct solver's answer, in a number of cycles that depends
on neither the mesh nor the ranks."""

import pytest

FORCED = ("-irk_multigrid_from", "0")
DIRECT = ("-ksp_type", "preonly", "-pc_type", "lu", "-snes_rtol", "1e-12")

DIFFUSION = """
N = Constant(8)
height = Constant(1)
mesh = RectangleMesh(N, N, 1, height)
degree = 2
method = RadauIIA(3)
reaction = 0
V = FunctionSpace(mesh, "CG", degree)
x = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(0.1)
u = Function(V).interpolate(x[0] * cos(3 * x[1]))
v = TestFunction(V)
F = (Dt(u) * v + (1 + x[0] * x[1]) * inner(grad(u), grad(v)) + (reaction * u**3 - 1) * v) * dx
F += u * v * ds(2)
stepper = TimeStepper(F, method, t, dt, u, bcs=DirichletBC(V, t, 1))
stepper.monitor(square=u * u * dx, slope=u.dx(1)**2 * dx)
stepper.run(0.2)
"""

UNIFORM = """
mesh = UnitSquareMesh(10, 10, quadrilateral=True)
V = FunctionSpace(mesh, "S", 3)
x, y = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(0.1)
u, v = Function(V).interpolate(cos(3 * x) * y), TestFunction(V)
F = (Dt(u) * v + inner(grad(u), grad(v)) + u.dx(0) * v) * dx + u * v * ds(2)
stepper = TimeStepper(F, RadauIIA(3), t, dt, u)
stepper.monitor(square=u * u * dx)
stepper.run(0.2)
"""

PENALTY = """
N = Constant(12)
mesh = UnitSquareMesh(N, N)
V = FunctionSpace(mesh, "DG", 1)
x, y = SpatialCoordinate(mesh)
n = FacetNormal(mesh)
t, dt = Constant(0), Constant(0.1)
u, v = Function(V).interpolate(cos(3 * x) * y), TestFunction(V)
F = (Dt(u) * v + inner(grad(u), grad(v))) * dx + 10 * N * jump(u) * jump(v) * dS
F -= (inner(avg(grad(u)), jump(v, n)) + inner(jump(u, n), avg(grad(v)))) * dS
stepper = TimeStepper(F, GaussLegendre(2), t, dt, u)
stepper.monitor(square=u * u * dx)
stepper.run(0.2)
"""

TWO_FIELDS = """
N = Constant(10)
mesh = UnitSquareMesh(N, N, quadrilateral=True)
Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
x, y = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(0.1)
z = Function(Z)
(u, c), (v, d) = split(z), TestFunctions(Z)
F = (inner(Dt(u), v) + inner(sym(grad(u)), grad(v)) - (c + y) * v[0]) * dx
F += (Dt(c) * d + inner(grad(c), grad(d)) + (u[1] - x) * d) * dx
stepper = TimeStepper(F, RadauIIA(5), t, dt, z, bcs=DirichletBC(Z.sub(0).sub(1), 0, 3))
stepper.monitor(u=inner(u, u) * dx, c=c * c * dx)
stepper.run(0.2)
"""


def cycles(irkc, model, *arguments, **options):
    """The result, and the mean number of cycles in a solve."""
    result = irkc.run(model, *arguments, *FORCED, **options)
    assert "multigrid" in result.stats["solver"]
    assert "stalled" not in result.stderr
    return result, result.stats["linear_iterations"] / result.stats["nonlinear_solves"]


def check_against_direct(irkc, model, *arguments, defines=None, ranks=1):
    direct = irkc.run(model, *arguments, *DIRECT, defines=defines)
    result, count = cycles(irkc, model, *arguments, defines=defines, ranks=ranks)
    assert result.last == pytest.approx(direct.last, rel=1e-7, abs=1e-9)
    return count


@pytest.mark.sanitize
def test_cycles_do_not_grow_with_the_mesh(irkc):
    coarse = check_against_direct(irkc, DIFFUSION, "N=16")
    assert coarse <= 12
    assert cycles(irkc, DIFFUSION, "N=64")[1] <= coarse + 1
    assert cycles(irkc, DIFFUSION, "N=16", ranks=3)[1] == pytest.approx(coarse, abs=1)


@pytest.mark.parametrize("ranks", [1, 3])
def test_hypre_coarsens_a_mesh_without_levels(irkc, ranks):
    assert check_against_direct(irkc, DIFFUSION, "N=25", ranks=ranks) <= 14
    assert "algebraic:" in irkc.run(DIFFUSION, "N=25", "-snes_view", *FORCED).stdout


def test_stretched_cells_turn_to_algebraic_grids(irkc):
    direct = irkc.run(DIFFUSION, "N=32", "height=0.04", *DIRECT)
    result = irkc.run(DIFFUSION, "N=32", "height=0.04", *FORCED)
    assert "algebraic multigrid" in result.stats["solver"]
    assert result.last == pytest.approx(direct.last, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize(
    "defines",
    [
        {"mesh": "UnitCubeMesh(N, N, N, hexahedral=True)", "reaction": 1, "method": "Alexander()"},
        {"mesh": "UnitCubeMesh(N, N, N)", "degree": 1, "method": "LobattoIIIA(3)"},
    ],
    ids=["nonlinear-dirk", "singular-tableau"],
)
def test_three_dimensions(irkc, defines):
    assert check_against_direct(irkc, DIFFUSION, "N=6", defines=defines) <= 16


@pytest.mark.parametrize("model", [PENALTY, TWO_FIELDS], ids=["interior-penalty", "two-fields"])
def test_other_spaces(irkc, model):
    assert check_against_direct(irkc, model, ranks=2) <= 25


def test_equal_cells_share_their_matrices(irkc):
    assert check_against_direct(irkc, UNIFORM, ranks=2) <= 12
    assert "a few element matrices" in irkc.run(UNIFORM, "-snes_view", *FORCED).stdout
