"""The kernels against integrals that are known in closed form."""

import math
from pathlib import Path

import pytest
from meshes import msh

STEPPER = """
t, dt = Constant(0), Constant(1)
w = Function(FunctionSpace(mesh, "DG", 0))
stepper = TimeStepper(Dt(w) * TestFunction(w.function_space()) * dx, BackwardEuler(), t, dt, w)
stepper.monitor(**monitors)
stepper.run(1)
"""


def integrals(irkc, text, *arguments, **options):
    """Runs a model that ends by naming a dict of `monitors`."""
    return irkc.run(text + STEPPER, *arguments, **options).last


# Boxes of 2 x 3 x 5 in 3 x 2 x 1 parts: the volume, the number of cells, their diameter, and the
# sum over boundary facets of their measure squared.
BRICK = (2 / 3, 3 / 2, 5)
FACES = 2 * (6 * 1**2 + 3 * (10 / 3) ** 2 + 2 * 7.5**2)
BOXES = {
    "IntervalMesh(3, 2)": (2, 3, BRICK[0], 2),
    "RectangleMesh(3, 2, 2, 3)": (6, 12, math.hypot(*BRICK[:2]), 2 * (4 / 3 + 9 / 2)),
    "RectangleMesh(3, 2, 2, 3, quadrilateral=True)": (6, 6, math.hypot(*BRICK[:2]), 35 / 3),
    "BoxMesh(3, 2, 1, 2, 3, 5)": (30, 36, math.hypot(*BRICK), FACES / 2),
    "BoxMesh(3, 2, 1, 2, 3, 5, hexahedral=True)": (30, 6, math.hypot(*BRICK), FACES),
}

GEOMETRY = """
x, n = SpatialCoordinate(mesh), FacetNormal(mesh)
u = Function(FunctionSpace(mesh, "DG", 3)).interpolate(x[0] * dot(x, x))
monitors = dict(
    volume=1 * dx(mesh),
    cells=1 / CellVolume(mesh) * dx,
    diameter=CellDiameter(mesh) * dx,
    areas=FacetArea(mesh) * ds,
    flux=dot(x, n) * ds,
    green=div(grad(u)) * dx - dot(grad(u), n) * ds,
    gap=(jump(u) ** 2 + inner(jump(grad(u)), jump(grad(u))) + dot(x("+") - x("-"), n("-"))) * dS,
)
"""


@pytest.mark.parametrize("mesh", BOXES)
def test_geometric_quantities(irkc, mesh):
    volume, cells, diameter, areas = BOXES[mesh]
    dim = {2: 1, 6: 2, 30: 3}[volume]
    expected = {
        "volume": volume,
        "cells": cells,
        "diameter": diameter * volume,
        "areas": areas,
        "flux": dim * volume,
        "green": 0,
        "gap": 0,
    }
    model = f"mesh = {mesh}" + GEOMETRY
    if "True" not in mesh:  # a simplex, whose vertices are corners of one brick
        model += 'monitors["radius"] = Circumradius(mesh) * dx'
        expected["radius"] = diameter / 2 * volume
    result = integrals(irkc, model)
    assert {name: result[name] for name in expected} == pytest.approx(expected, rel=1e-12, abs=1e-9)


def test_cells_that_are_not_affine(irkc):
    """A frustum from a square of side 3 to one of side 1, cut at half its height of 2. The upper
    half lies turned, so the two cells see their common facet differently."""
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    nodes = [(a * (3 - z) / 2, b * (3 - z) / 2, z) for z in range(3) for a, b in corners]
    irkc.write("frustum.msh", msh(nodes, 5, [range(1, 9), (6, 10, 11, 7, 5, 9, 12, 8)]))
    result = integrals(irkc, 'mesh = Mesh("frustum.msh")' + GEOMETRY)
    sides = 4 * 2 * (2.5**2 + 1.5**2)  # trapezoids of slant height sqrt(5) / 2
    assert result["volume"] == pytest.approx(26 / 3, rel=1e-13)
    assert result["cells"] == pytest.approx(2, rel=1e-13)
    assert result["areas"] == pytest.approx(81 + 1 + sides * 5 / 8, rel=1e-13)
    assert result["flux"] == pytest.approx(26, rel=1e-13)
    assert result["gap"] == pytest.approx(0, abs=1e-12)
    assert result["green"] == pytest.approx(0, abs=1e-9)


FUNCTIONS = {  # an integrand on (0, 1), and its integral
    "sqrt(1 + x)": (4 * math.sqrt(2) - 2) / 3,
    "exp(x) + ln(1 + x)": math.e - 2 + 2 * math.log(2),
    "sin(x) * cos(x)": math.sin(1) ** 2 / 2,
    "tan(x)": -math.log(math.cos(1)),
    "asin(x / 2) + 2 * acos(x / 2)": math.pi * 5 / 6 + 2 - math.sqrt(3),
    "atan(x) + atan2(1 + x, 1 + x)": math.pi / 2 - math.log(2) / 2,
    "sinh(x) + 2 * cosh(x) + tanh(x)": math.cosh(1) - 1 + 2 * math.sinh(1) + math.log(math.cosh(1)),
    "erf(x)": math.erf(1) + (1 / math.e - 1) / math.sqrt(math.pi),
    "(1 + x) ** -2.5 + (1 + x) ** 0.3 + 2 ** x": (1 - 2**-1.5) / 1.5
    + (2**1.3 - 1) / 1.3
    + 1 / math.log(2),
    "abs(x - 0.25) + sign(x - 0.25)": 5 / 16 + 1 / 2,
    "min_value(x, 0.25) - max_value(x, 0.5) / 3": 7 / 32 - 5 / 24,
    "conditional(And(x > 0.25, Not(x >= 0.5)), 1 / x, 0)": math.log(2),
    "conditional(x < 0.5, 0, sqrt(x - 0.5) ** 2)": 1 / 8,  # the rejected branch is NaN
    "x ** 31 - 1 / (2 - (x - (1 - x)))": 1 / 32 - math.log(3) / 2,
}

WIDTHS = ["-march=native", "-DIRK_LANES=1"]
if Path("/proc/cpuinfo").exists():
    flags = Path("/proc/cpuinfo").read_text(encoding="utf-8").split()
    WIDTHS += [f"-march=x86-64 -m{name}" for name in ("sse2", "avx2") if name in flags]


@pytest.mark.parametrize("width", WIDTHS)
def test_functions_at_each_width(irkc, width):
    """Twelve cells fill no batch of eight, and each kink lies on a vertex."""
    forms = ", ".join(f"f{n}=({text}) * dx(degree=31)" for n, text in enumerate(FUNCTIONS))
    model = f"mesh = UnitIntervalMesh(12)\n(x,) = SpatialCoordinate(mesh)\nmonitors = dict({forms})"
    result = integrals(irkc, model, env={"CFLAGS": f"-O2 {width}"})
    found = {text: result[f"f{n}"] for n, text in enumerate(FUNCTIONS)}
    assert found == pytest.approx(FUNCTIONS, rel=1e-13)


POLYNOMIAL = """
N = Constant(5)
mesh = UnitSquareMesh(N, N, quadrilateral=True)
V = FunctionSpace(mesh, "CG", 2)
x, y = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(0.25)
exact = (1 + t**2) * x * x + t * x * y
u, v = Function(V).interpolate(exact), TestFunction(V)
def pde(w):
    return Dt(w) * v * dx + (1 + w) * inner(grad(w), grad(v)) * dx + w * v * ds(2)
stepper = TimeStepper(pde(u) - pde(exact), RadauIIA(2), t, dt, u, bcs=DirichletBC(V, exact, 1))
stepper.monitor(error=errornorm(exact, u, "H1"))
stepper.run(0.5)
"""


@pytest.mark.parametrize("width", WIDTHS)
def test_solutions_at_each_width(irkc, width):
    """The solution lies in the space and is quadratic in t, so two stages reproduce it. The sizes
    and solvers take in the matrix, action and single-precision kernels."""
    for arguments in (["-pc_type", "lu", "-snes_rtol", "1e-12"], ["N=96"]):
        result = irkc.run(POLYNOMIAL, *arguments, env={"CFLAGS": f"-O2 {width}"})
        assert result.last["error"] < 1e-7


@pytest.mark.parametrize("keywords", ["splitting=IA", "stage_type='value'"])
@pytest.mark.parametrize(
    "source, integral",
    [
        ("x * t + (1 + x) ** 2 / (2 * t + 2) ** -2 - 3 * (t * x) ** 2", 1 / 4 + 196 / 9 - 1 / 3),
        ("sum(t**k * x**k for k in range(6))", sum(1 / k**2 for k in range(1, 7))),
        ("(x + t) ** 2 * conditional(x + t < 9, 1, 0)", 7 / 6),
    ],
)
def test_sources_that_do_and_do_not_separate(irkc, keywords, source, integral):
    model = f"""
        mesh = UnitIntervalMesh(3)
        V = FunctionSpace(mesh, "CG", 1)
        (x,) = SpatialCoordinate(mesh)
        t, dt, u, v = Constant(0), Constant(0.5), Function(V), TestFunction(V)
        F = (Dt(u) - ({source})) * v * dx
        stepper = TimeStepper(F, GaussLegendre(3), t, dt, u, {keywords})
        stepper.monitor(mass=u * dx)
        stepper.run(1)
    """
    assert irkc.run(model).last["mass"] == pytest.approx(integral, rel=1e-9)


def test_a_large_element_fits_on_the_stack(irkc):
    """Eight lanes of this kernel would take more than the usual 8 MB."""
    model = """
        mesh = UnitCubeMesh(1, 1, 1, hexahedral=True)
        x = SpatialCoordinate(mesh)
        u = Function(TensorFunctionSpace(mesh, "CG", 8)).interpolate(outer(x, x))
        monitors = dict(energy=sqrt(inner(grad(u), grad(u)) ** 2) * dx(degree=34))
    """
    model = "\n".join(line.strip() for line in model.splitlines())
    assert integrals(irkc, model)["energy"] == pytest.approx(8, rel=1e-11)


def test_a_table_past_the_limit_is_refused(irkc):
    model = """mesh = UnitCubeMesh(1, 1, 1)
u = Function(FunctionSpace(mesh, "CG", 8))
monitors = dict(norm=u * sin(u) * dx(degree=60))"""
    stderr = irkc.check(model + STEPPER, status=1).stderr
    assert "model.irk:3:" in stderr and "degree=" in stderr


def test_terms_that_vanish_on_the_reference_cell(irkc):
    model = """
        mesh = UnitSquareMesh(2, 2)
        Z = FunctionSpace(mesh, "RT", 1) * FunctionSpace(mesh, "DG", 0)
        Z *= FunctionSpace(mesh, "MTW", 3)
        z = Function(Z)
        z.sub(1).assign(1)
        (u, p, w), (v, q, r) = split(z), TestFunctions(Z)
        F = (inner(Dt(z), TestFunction(Z)) + p * q) * dx
        F += dot(div(grad(u)), FacetNormal(mesh)) * q * ds(1) + p.dx(0) * div(v) * dx(degree=3)
        F += (p * q + p.dx(0) * div(r)) * ds(2) - p * q * ds(2, degree=1)
        stepper = TimeStepper(F, RadauIIA(2), Constant(0), Constant(1), z)
        stepper.monitor(mass=p * dx)
        stepper.run(1)
    """
    result = irkc.run(model, env={"CFLAGS": "-O1 -Wall -Wextra -Werror"})
    assert result.last["mass"] == pytest.approx(4 / 11, rel=1e-9)  # the method's R(-1)
