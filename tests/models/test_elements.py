"""Every family on meshes whose vertices are numbered at random and whose cells lie anyhow."""

import itertools

import numpy as np
import pytest
from harness import Irkc, rates
from meshes import msh

# Gmsh's type, and its order of the vertices of a tensor product.
GMSH = {
    "interval": (1, [0, 1]),
    "triangle": (2, [0, 1, 2]),
    "quadrilateral": (3, [0, 1, 3, 2]),
    "tetrahedron": (4, [0, 1, 2, 3]),
    "hexahedron": (5, [0, 1, 3, 2, 4, 5, 7, 6]),
}
DIMENSIONS = {"interval": 1, "triangle": 2, "quadrilateral": 2, "tetrahedron": 3, "hexahedron": 3}


def cells_of_box(cell, corners, random):
    """The cells that fill a box of vertex numbers, each turned or mirrored at random."""
    dim = corners.ndim
    if cell in ("triangle", "tetrahedron"):
        for axes in itertools.permutations(range(dim)):
            path = [tuple(int(axis in axes[:k]) for axis in range(dim)) for k in range(dim + 1)]
            yield random.permutation([corners[corner] for corner in path])
    else:
        mirrored = np.flip(corners, tuple(np.flatnonzero(random.integers(2, size=dim))))
        yield mirrored.transpose(random.permutation(dim)).ravel()


def write_mesh(irkc, cell, n, bend=0.1):
    """A sheared and graded unit box; `bend` makes its quadrilaterals and hexahedra non-affine."""
    dim, (gmsh_type, order) = DIMENSIONS[cell], GMSH[cell]
    random = np.random.default_rng(n)
    x = np.array(list(np.ndindex(*[n + 1] * dim))) / n
    x = 0.8 * x + 0.2 * x**2
    x = x + 0.2 * np.roll(x, 1, axis=1) + bend * x.prod(axis=1, keepdims=True)
    numbers = 1 + random.permutation(len(x))
    grid = numbers.reshape([n + 1] * dim)
    boxes = [grid[tuple(slice(i, i + 2) for i in box)] for box in np.ndindex(*[n] * dim)]
    cells = [vertices[order] for box in boxes for vertices in cells_of_box(cell, box, random)]
    points = np.pad(x, ((0, 0), (0, 3 - dim)))[numbers.argsort()]
    return irkc.write(f"{n}.msh", msh(points, gmsh_type, random.permutation(cells)))


# Each line of the report is the root of an integral: the error in a polynomial of the element's
# full degree, the error in a smooth function, and the jump of what should be continuous.
MODEL = """
mesh = Mesh("{mesh}")
x, n = SpatialCoordinate(mesh), FacetNormal(mesh)
dim = {dim}

def plane(k):
    return 0.3 + sum(sin(1 + 2 * i + 5 * k) * x[i] for i in range(dim))

def field(family, f):
    if family in ("RT", "BDM", "MTW", "N1curl"):
        return as_vector([f(plane(k)) for k in range(dim)])
    return f(plane(0))

def broken(family, u):
    if family == "N1curl":
        return jump(u) - dot(jump(u), n("+")) * n("+")
    if family in ("RT", "BDM", "MTW"):
        return jump(u, n)
    if family == "Bell":
        return as_vector([jump(u), jump(u.dx(0)), jump(u.dx(1))])
    return jump(u)

def report(family, degree, full_degree):
    V = FunctionSpace(mesh, family, degree)
    polynomial, smooth = field(family, lambda s: s**full_degree), field(family, exp)
    p, u = Function(V).interpolate(polynomial), Function(V).interpolate(smooth)
    gap = broken(family, u)
    return [errornorm(polynomial, p), errornorm(smooth, u), sqrt(assemble(inner(gap, gap) * dS))]

P0 = FunctionSpace(mesh, "DG", 0)
c, t = Function(P0), Constant(0)
stepper = TimeStepper(Dt(c) * TestFunction(P0) * dx, BackwardEuler(), t, Constant(1), c)
{reports}
stepper.monitor({monitors})
stepper.run(1)
"""

# By study: the cell, its bend, the coarser mesh, and (family, degree, full degree of polynomials).
# Serendipity keeps its polynomials only on parallelograms.
STUDIES = {
    "interval": ("interval", 0, 4, [("CG", 4, 4), ("DG", 2, 2)]),
    "triangle": ("triangle", 0.1, 4, [("CG", 4, 4), ("DG", 1, 1), ("RT", 3, 2), ("BDM", 2, 2),
                                      ("N1curl", 2, 1), ("MTW", 3, 1), ("Bell", 5, 4)]),
    "parallelogram": ("quadrilateral", 0, 4, [("S", 2, 2), ("S", 3, 3)]),
    "quadrilateral": ("quadrilateral", 0.1, 4, [("CG", 3, 3), ("DG", 2, 2)]),
    "tetrahedron": ("tetrahedron", 0.1, 3, [("CG", 4, 4), ("DG", 1, 1), ("RT", 2, 1),
                                            ("BDM", 1, 1), ("N1curl", 2, 1)]),
    "hexahedron": ("hexahedron", 0.1, 3, [("CG", 3, 3), ("DG", 1, 1)]),
}  # fmt: skip
MEASURES = ("polynomial", "smooth", "jump")


@pytest.fixture(scope="module", params=STUDIES)
def study(request, tmp_path_factory):
    """For each element, its full degree and its measures on a mesh and on one twice as fine."""
    irkc = Irkc(tmp_path_factory.mktemp(request.param))
    cell, bend, n, elements = STUDIES[request.param]
    coarse, fine = (write_mesh(irkc, cell, size, bend) for size in (n, 2 * n))
    names = [f"{family}{degree}" for family, degree, _ in elements]
    model = MODEL.format(
        mesh=coarse.name,
        dim=DIMENSIONS[cell],
        reports="\n".join(f"{name} = report{element}" for name, element in zip(names, elements)),
        monitors=", ".join(f"{e}_{m}={e}[{k}]" for e in names for k, m in enumerate(MEASURES)),
    )
    rows = [irkc.run(model).last, irkc.run(model, "--mesh", fine, ranks=3).last]
    return {
        name: {"degree": element[2], **{m: [row[f"{name}_{m}"] for row in rows] for m in MEASURES}}
        for name, element in zip(names, elements)
    }


def test_polynomials_are_reproduced(study):
    for name, results in study.items():
        assert max(results["polynomial"]) < 1e-12, name


def test_traces_are_continuous(study):
    for name, results in study.items():
        if name.startswith("DG"):
            assert min(results["jump"]) > 1e-7, name
        else:
            assert max(results["jump"]) < 1e-11, name


def test_interpolants_converge_at_the_full_rate(study):
    for name, results in study.items():
        assert rates(results["smooth"])[0] == pytest.approx(results["degree"] + 1, abs=0.2), name


STOKES = """
mesh = Mesh("8.msh")
Z = FunctionSpace(mesh, "MTW", 3) * FunctionSpace(mesh, "DG", 0)
x, y = SpatialCoordinate(mesh)
t = Constant(0)
pressure_scale = Constant(0)
exact = (1 + t) * as_vector([sin(x + 2 * y) * 2, -sin(x + 2 * y)])
f = Dt(exact) - div(grad(exact)) + pressure_scale * grad(x**3 * y)

z = Function(Z)
z.sub(0).interpolate(exact)
(u, p), (v, q) = split(z), TestFunctions(Z)
F = (inner(Dt(u) - f, v) + inner(grad(u), grad(v)) - p * div(v) - q * div(u)) * dx
stepper = TimeStepper(
    F, RadauIIA(2), t, Constant(0.5), z, bcs=DirichletBC(Z.sub(0), exact, "on_boundary"),
    nullspace=MixedVectorSpaceBasis(Z, [Z.sub(0), VectorSpaceBasis(constant=True)]))
stepper.monitor(error=errornorm(exact, u), divergence=norm(div(u)))
stepper.run(1)
"""


def test_mtw_velocities_are_free_of_divergence_and_blind_to_the_pressure(irkc):
    meshes = [write_mesh(irkc, "triangle", n) for n in (8, 16)]
    runs = [irkc.run(STOKES, "--mesh", mesh).last for mesh in meshes]
    assert max(run["divergence"] for run in runs) < 1e-8
    assert rates([run["error"] for run in runs])[0] == pytest.approx(2, abs=0.2)
    pushed = irkc.run(STOKES, "pressure_scale=100").last
    assert pushed["error"] == pytest.approx(runs[0]["error"], abs=1e-7)
