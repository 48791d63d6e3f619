"""Models in the style of Firedrake scripts. The values are from DOLFINx with Irksome's algorithm
and a direct solver."""

import pytest

CAHN_HILLIARD = """
mesh = UnitSquareMesh(6, 6, quadrilateral=True)
V = FunctionSpace(mesh, "CG", 2)
x, y = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(1e-4)
w = Function(V * V)
c0, mu0 = w.subfunctions
c0.interpolate(0.63 + 0.02 * cos(2 * pi * x) * cos(pi * y))
c, mu = split(w)
q, v = TestFunctions(V * V)
c = variable(c)
f = 100 * c**2 * (1 - c)**2
F = Dt(c) * q * dx + dot(grad(mu), grad(q)) * dx
F += (mu - diff(f, c)) * v * dx - 0.01 * dot(grad(c), grad(v)) * dx
stepper = TimeStepper(F, RadauIIA(2), t, dt, w)
stepper.monitor(energy=(f + 0.005 * grad(c)**2) * dx)
stepper.run(4e-4)
"""

OLDROYD = """
mesh = UnitSquareMesh(4, 4)
Z = MixedFunctionSpace([VectorFunctionSpace(mesh, "CG", 2), FunctionSpace(mesh, "CG", 1),
                        TensorFunctionSpace(mesh, "DG", 1)])
x, y = SpatialCoordinate(mesh)
t, dt = Constant(0), Constant(0.1)
z = Function(Z)
(u, p, tau), (v, q, s) = split(z), TestFunctions(Z)
D = sym(grad(u))
convected = Dt(tau) - grad(u) * tau - tau * grad(u).T
F = (inner(Dt(u), v) + inner(tau + D, grad(v)) - p * div(v) + q * div(u)
     + inner(0.1 * convected + tau - 2 * D, s)) * dx
bcs = [DirichletBC(Z.sub(0), as_vector([t * y * (1 - y), 0]), 1),
       DirichletBC(Z.sub(0), Constant((0, 0)), (3, 4))]
stepper = TimeStepper(F, RadauIIA(2), t, dt, z, bcs=bcs)
stepper.monitor(shear=tau[0, 1] * y * dx, pressure=p * dx)
stepper.run(0.3)
"""

SHALLOW_WATER = """
mesh = UnitSquareMesh(4, 4, quadrilateral=True)
Z = VectorFunctionSpace(mesh, "DG", 1, dim=3)
x, y = SpatialCoordinate(mesh)
n = FacetNormal(mesh)
t, dt, g = Constant(0), Constant(0.005), 9.81
U = Function(Z).project(as_vector([1 + 0.1 * x * y, 0.1 * x * (1 - x), 0]))
W = TestFunction(Z)

def flux(U):
    h, m = U[0], U[1:]
    M = outer(m, m) / h + g / 2 * h**2 * Identity(2)
    return as_tensor([m, M[0, :], M[1, :]])

c = max_value(*(abs(S[1] / S[0]) + sqrt(g * S[0]) for S in (U("+"), U("-"))))
F = (inner(Dt(U), W) - inner(flux(U), grad(W))) * dx(degree=5)
F += inner(avg(flux(U)) * n("+") + c / 2 * jump(U), jump(W)) * dS(degree=5)
F += g / 2 * U[0]**2 * dot(n, W[1:]) * ds
stepper = TimeStepper(F, SSPButcherTableau(2, 2), t, dt, U)
stepper.monitor(discharge=U[1]**2 * dx)
stepper.run(0.03)
"""


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (CAHN_HILLIARD, {"energy": 5.195860921315}),
        (OLDROYD, {"shear": -0.033381941483, "pressure": 0.441026445874}),
        (SHALLOW_WATER, {"discharge": 0.00011300530940}),
    ],
    ids=["cahn-hilliard", "oldroyd", "shallow-water"],
)
def test_script_agrees_with_an_independent_solver(irkc, model, expected):
    last = irkc.run(model).last
    assert {name: last[name] for name in expected} == pytest.approx(expected, rel=1e-7)
