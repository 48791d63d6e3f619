"""Problems from applications, each of which joins several features, against their solutions."""

import pytest
from harness import rates

# Terzaghi's column of rock, loaded and drained at its top. In SI units the coefficients of Biot's
# equations span 25 decades, and only the pressure's equation has a Dt.
CONSOLIDATION = """
    N = Constant(8)
    height, load = 10, 1e6
    shear, lame, mobility, storage = 4e9, 6e9, 1e-15, 1e-10
    modulus = lame + 2 * shear
    undrained = load / (1 + storage * modulus)
    duration = height**2 * (storage + 1 / modulus) / mobility

    mesh = RectangleMesh(2, N, 1, height)
    Z = VectorFunctionSpace(mesh, "CG", 3) * FunctionSpace(mesh, "RT", 2)
    Z *= FunctionSpace(mesh, "DG", 1)
    x, y = SpatialCoordinate(mesh)
    t, dt = Constant(0), Constant(duration / (8 * N))
    modes = [(m + 1 / 2) * pi for m in range(3)]
    exact = undrained * sum(2 * sin(k) / k * cos(k * y / height) * exp(-k**2 * t / duration)
                            for k in modes)

    state = Function(Z)
    state.sub(0).interpolate(as_vector([0, (undrained - load) / modulus * y]))
    state.sub(2).assign(undrained)
    (u, flux, p), (v, r, q) = split(state), TestFunctions(Z)
    stress = 2 * shear * sym(grad(u)) + (lame * div(u) - p) * Identity(2)
    F = inner(stress, grad(v)) * dx + load * v[1] * ds(4)
    F += (dot(flux, r) / mobility - p * div(r) + (Dt(storage * p + div(u)) + div(flux)) * q) * dx
    bcs = [DirichletBC(Z.sub(0).sub(0), 0, (1, 2)), DirichletBC(Z.sub(0), 0, 3),
           DirichletBC(Z.sub(1), 0, (1, 2, 3))]

    stepper = TimeStepper(F, RadauIIA(2), t, dt, state, bcs=bcs)
    stepper.monitor(error=errornorm(exact, p) / norm(exact))
    stepper.run(duration / 2)
"""


def test_poroelasticity_in_physical_units(irkc):
    runs = [irkc.run(CONSOLIDATION, f"N={n}") for n in (8, 16)]
    assert rates([run.last["error"] for run in runs]) == pytest.approx([2], abs=0.1)
    assert "stalled" not in runs[1].stderr


# A front of Burgers' equation: implicit interior penalties, and an explicit Lax-Friedrichs flux.
FRONT = """
    N = Constant(40)
    mesh = IntervalMesh(N, -4, 6)
    V = FunctionSpace(mesh, "DG", 2)
    x, = SpatialCoordinate(mesh)
    n, penalty = FacetNormal(mesh), 40 / CellDiameter(mesh)
    t, dt, viscosity = Constant(0), Constant(1 / N), 0.2
    exact = (1 - tanh((x - t / 2) / (4 * viscosity))) / 2

    u, v = project(exact, V), TestFunction(V)
    diffusion = inner(grad(u), grad(v)) * dx + avg(penalty) * jump(u) * jump(v) * dS
    diffusion -= (inner(avg(grad(u)), jump(v, n)) + inner(avg(grad(v)), jump(u, n))) * dS
    diffusion += ((penalty * v - dot(grad(v), n)) * (u - exact) - dot(grad(u), n) * v) * ds
    speed = max_value(abs(u("+")), abs(u("-")))
    transport = -u**2 / 2 * v.dx(0) * dx + exact**2 / 2 * n[0] * v * ds
    transport += (avg(u**2) * n[0]("+") + speed * jump(u)) / 2 * jump(v) * dS

    F = Dt(u) * v * dx + viscosity * diffusion
    stepper = TimeStepper(F, ARS_DIRK_IMEX(4, 4, 3), t, dt, u, Fexp=transport)
    stepper.monitor(error=errornorm(exact, u))
    stepper.run(1)
"""


def test_imex_with_facet_terms_in_both_parts(irkc):
    errors = [irkc.run(FRONT, f"N={n}").last["error"] for n in (40, 80)]
    assert rates(errors) == pytest.approx([3], abs=0.1)


# The lowest mode of a conducting cube. The curls of H(curl) lie in H(div), so div B stays zero.
RESONATOR = """
    N = Constant(3)
    mesh = UnitCubeMesh(N, N, N)
    Z = FunctionSpace(mesh, "N1curl", 1) * FunctionSpace(mesh, "RT", 1)
    x, y, z = SpatialCoordinate(mesh)
    t, dt, frequency = Constant(0), Constant(0.5 / N), sqrt(2) * pi
    mode = as_vector([0, 0, sin(pi * x) * sin(pi * y)])

    fields = Function(Z)
    fields.sub(0).interpolate(mode)
    (E, B), (e, b) = split(fields), TestFunctions(Z)
    F = (inner(Dt(E), e) - inner(B, curl(e)) + inner(Dt(B) + curl(E), b)) * dx

    walls = DirichletBC(Z.sub(0), 0, "on_boundary")
    stepper = TimeStepper(F, GaussLegendre(2), t, dt, fields, bcs=walls)
    error = B + curl(mode) * sin(frequency * t) / frequency
    stepper.monitor(energy=(E**2 + B**2) * dx, divergence=norm(div(B)),
                    error=sqrt(assemble(error**2 * dx(degree=4))))
    stepper.run(1 / 3)
"""


def test_maxwell_keeps_its_energy_and_divergence(irkc):
    coarse, fine = irkc.run(RESONATOR), irkc.run(RESONATOR, "N=6", ranks=2)
    assert rates([coarse.last["error"], fine.last["error"]]) == pytest.approx([1], abs=0.1)
    assert fine.column("energy") == pytest.approx([fine.rows[0]["energy"]] * 5, rel=1e-9)
    assert max(fine.column("divergence")) < 1e-8
