"""Each form of the stage Jacobian against finite differences of the residual, by PETSc's test."""

import re

import pytest

# Nonlinear in u and in Dt u, unsymmetric, time-dependent, with cell, boundary and facet terms.
MODEL = """
method = RadauIIA(3)
options = {}
split_off = False

mesh = UnitSquareMesh(2, 2)
Z = FunctionSpace(mesh, "CG", 1) * FunctionSpace(mesh, "DG", 1)
x, y = SpatialCoordinate(mesh)
n = FacetNormal(mesh)
t = Constant(0.3)
dt = Constant(0.02)

z = Function(Z)
z.sub(0).interpolate(1 + x * y)
z.sub(1).interpolate(1 + sin(2 * x) - y / 2)
u, c = split(z)
v, w = TestFunctions(Z)
rate = Dt(c) if split_off else (1 + t) * Dt(c) + Dt(c)**3 / 100
F = (Dt(u + u**3 / 3) * v + rate * w + c * inner(grad(u), grad(v)) + u.dx(0) * c * w) * dx
F += (u**2 - t * c) * v * ds(1) + avg(u) * c("+")**2 * jump(w) * dS - x * t * v * dx
G = u * c * w * dx
F += explicit(G) if split_off else G

stepper = TimeStepper(F, method, t, dt, z, **options)
stepper.run(0.32)
"""

FORMULATIONS = {
    "deriv-AI": {},
    "deriv-IA": {"options": "{'splitting': IA}", "method": "GaussLegendre(5)"},
    "value-AI": {"options": "{'stage_type': 'value'}", "method": "LobattoIIIC(3)"},
    "value-IA": {"options": "{'stage_type': 'value', 'splitting': IA}"},
    "dirk": {"method": "Alexander()"},
    "explicit": {"method": "SSPButcherTableau(2, 2)"},
    "imex": {"method": "ARS_DIRK_IMEX(2, 2, 2)", "split_off": "True"},
}


# The first matrix tested is the kernels' action. The second is assembled for lu; for star it is
# the product with the stored single-stage matrices.
@pytest.mark.parametrize(
    ("formulation", "pc_type", "ranks"),
    [(formulation, pc_type, 1) for formulation in FORMULATIONS for pc_type in ("lu", "star")]
    + [("deriv-AI", "lu", 2), ("value-IA", "star", 3)],
)
def test_jacobian_is_the_derivative_of_the_residual(irkc, formulation, pc_type, ranks):
    options = f"-snes_test_jacobian -ksp_type gmres -pc_type {pc_type}".split()
    result = irkc.run(MODEL, *options, defines=FORMULATIONS[formulation], ranks=ranks)
    errors = re.findall(r"\|\|J - Jfd\|\|_F/\|\|J\|\|_F = (\S+),", result.stdout)
    assert "for preconditioner" in result.stdout
    assert len(errors) >= 4
    assert max(float(error) for error in errors) < 1e-6
