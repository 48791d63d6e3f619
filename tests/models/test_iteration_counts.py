"""Rana and monolithic multigrid need about as many iterations for any stages and any mesh."""

import pytest

HEAD = """
levels = Constant(1)
stages = 2
mesh = MeshHierarchy(UnitSquareMesh(4, 4), levels)[-1]
x, y = SpatialCoordinate(mesh)
t = Constant(0)
"""

TAIL = """
stepper = TimeStepper(F, RadauIIA(stages), t, dt, z, stage_type="value", splitting=IA, **more)
stepper.run(dt)
"""

HEAT = """
dt = Constant(0.05)
V = FunctionSpace(mesh, "CG", 2)
z = Function(V)
v = TestFunction(V)
F = (Dt(z) * v + inner(grad(z), grad(v)) - (1 + 50 * t * x) * v) * dx
more = {"bcs": DirichletBC(V, 0, (1, 3))}
"""

STOKES = """
dt = Constant(0.05)
Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "CG", 1)
z = Function(Z)
u, p = split(z)
v, q = TestFunctions(Z)
f = as_vector([(1 + 50 * t) * y * y, x * y])
F = (inner(Dt(u) - f, v) + inner(grad(u), grad(v)) - p * div(v) + div(u) * q) * dx
more = {
    "bcs": DirichletBC(Z.sub(0), 0, "on_boundary"),
    "nullspace": MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)]),
}
"""

CAHN_HILLIARD = """
dt = Constant(2.5e-6)
V = FunctionSpace(mesh, "Bell", 5)
z = Function(V).interpolate(0.4 + 0.02 * cos(2 * pi * x) * cos(3 * pi * y))
v = TestFunction(V)
n = FacetNormal(mesh)
lap = lambda w: div(grad(w))
dn = lambda w: dot(grad(w), n)
F = (Dt(z) * v + inner(grad(200 * z * (z**2 - 1)), grad(v)) + 0.01 * lap(z) * lap(v)) * dx
F += 0.01 * (250 / CellDiameter(mesh) * dn(z) * dn(v) - lap(z) * dn(v) - dn(z) * lap(v)) * ds
more = {}
"""

# The model, and its relaxation.
PROBLEMS = {
    "heat": (HEAT, {"ksp_type": "chebyshev", "pc_type": "star"}),
    "stokes": (STOKES, {"ksp_type": "gmres", "pc_type": "vanka"}),
    "cahn-hilliard": (CAHN_HILLIARD, {"ksp_type": "chebyshev", "pc_type": "star"}),
}


def count_iterations(irkc, problem, pc_type, stages, levels):
    """To reduce the residual of one linearisation by 1e-8."""
    model, relaxation = PROBLEMS[problem]
    options = f"-snes_type ksponly -ksp_type fgmres -ksp_rtol 1e-8 -pc_type {pc_type}".split()
    prefix = "-"
    if pc_type == "rana":
        options, prefix = [*options, "-block_pc_type", "mg"], "-block_"
    for key, value in relaxation.items():
        options += [f"{prefix}mg_levels_{key}", value]
    result = irkc.run(HEAD + model + TAIL, f"levels={levels}", *options, defines={"stages": stages})
    assert result.stats["solver"].count(relaxation["pc_type"]) == 1
    return result.stats["linear_iterations"]


# Without the coarse levels the counts would double from each mesh to the next. Rana's LD is not
# quite level in the stages: with exact blocks it goes from 5 iterations to 9, and Jacobi triples.
@pytest.mark.parametrize(("pc_type", "growth"), [("mg", 1.3), ("rana", 9 / 5)])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_counts_are_flat(irkc, problem, pc_type, growth):
    by_mesh = [count_iterations(irkc, problem, pc_type, 2, levels) for levels in (1, 2, 3)]
    assert max(by_mesh) <= 1.3 * by_mesh[0] + 2
    assert count_iterations(irkc, problem, pc_type, 5, 2) <= growth * by_mesh[1] + 2
