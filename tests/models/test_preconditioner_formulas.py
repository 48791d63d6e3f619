"""Each preconditioner B against its dense formula, on tiny problems that NumPy discretises anew.

The singular values of B J are compared, since they do not depend on how the dofs are numbered.
"""

import numpy as np
import pytest
from numpy.polynomial import Polynomial

DT = 0.05

HEAT = """
options = {}
mesh = MeshHierarchy(UnitSquareMesh(2, 2, quadrilateral=True), 1)[-1]
V = FunctionSpace(mesh, "Q", 2)
t = Constant(0)
dt = Constant(0.05)
u = Function(V)
v = TestFunction(V)
F = (Dt(u) * v + inner(grad(u), grad(v)) - v) * dx
stepper = TimeStepper(F, RadauIIA(3), t, dt, u, bcs=DirichletBC(V, 0, 1), **options)
stepper.run(0.05)
"""

STOKES = """
mesh = UnitSquareMesh(3, 3, quadrilateral=True)
Z = VectorFunctionSpace(mesh, "Q", 2) * FunctionSpace(mesh, "Q", 1)
t = Constant(0)
dt = Constant(0.05)
z = Function(Z)
u, p = split(z)
v, q = TestFunctions(Z)
F = (inner(Dt(u), v) + inner(grad(u), grad(v)) - p * div(v) + div(u) * q - v[1]) * dx
stepper = TimeStepper(F, RadauIIA(3), t, dt, z, bcs=DirichletBC(Z.sub(0), 0, 1))
stepper.run(0.05)
"""


def lagrange(nodes):
    factors = [Polynomial.fromroots(np.delete(nodes, k)) for k in range(len(nodes))]
    return [p / p(node) for p, node in zip(factors, nodes)]


def radau_matrix():
    c = np.array([(4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
    return np.array([p.integ()(c) for p in lagrange(c)]).T


def line_matrix(cells, test, trial):
    """The integrals over [0, 1] of products of bases, each given as (degree, derivative)."""
    rows, columns = (
        [p.deriv(order) * cells**order for p in lagrange(np.linspace(0, 1, degree + 1))]
        for degree, order in (test, trial)
    )
    element = np.array([[(p * q).integ()(1) / cells for q in columns] for p in rows])
    matrix = np.zeros((cells * test[0] + 1, cells * trial[0] + 1))
    for cell in range(cells):
        i, j = cell * test[0], cell * trial[0]
        matrix[i : i + len(rows), j : j + len(columns)] += element
    return matrix


def grid(points):
    """Nodes (x, y) of the unit square, in the order of a Kronecker product."""
    line = np.linspace(0, 1, points)
    return np.array([(x, y) for x in line for y in line])


class Problem:
    """M and K on the nodes of the unit square; dofs at x = 0 that have a mass are constrained."""

    def __init__(self, mass, stiffness, nodes):
        self.nodes = nodes
        self.free = (nodes[:, 0] > 0) | (np.diag(mass) == 0)
        self.mass, self.stiffness = mass, stiffness

    def stage_matrix(self, a, splitting="AI"):
        p, q = (np.eye(3), a) if splitting == "AI" else (np.linalg.inv(a), np.eye(3))
        free = np.tile(self.free, 3)
        matrix = np.kron(p, self.mass) + DT * np.kron(q, self.stiffness)
        return np.where(np.outer(free, free), matrix, np.eye(len(free)))

    def schwarz(self, patches):
        jacobian = self.stage_matrix(radau_matrix())
        total = np.diag(1.0 - np.tile(self.free, 3))
        for patch in patches:
            block = np.ix_(*[np.tile(patch & self.free, 3)] * 2)
            total[block] += np.linalg.inv(jacobian[block])
        return total

    def distances(self, cells):
        """From each vertex to the nodes, in cells."""
        return [np.abs(self.nodes - vertex).max(axis=1) * cells for vertex in grid(cells + 1)]


def heat(cells=4):
    m, k = line_matrix(cells, (2, 0), (2, 0)), line_matrix(cells, (2, 1), (2, 1))
    return Problem(np.kron(m, m), np.kron(k, m) + np.kron(m, k), grid(2 * cells + 1))


def stokes():
    one = heat(3)
    value, slope = line_matrix(3, (1, 0), (2, 0)), line_matrix(3, (1, 0), (2, 1))
    div = np.hstack([np.kron(slope, value), np.kron(value, slope)])
    stiffness = np.block([[np.kron(np.eye(2), one.stiffness), -div.T], [div, np.zeros((16, 16))]])
    mass = np.pad(np.kron(np.eye(2), one.mass), (0, 16))
    return Problem(mass, stiffness, np.vstack([one.nodes, one.nodes, grid(4)]))


def read_matrix(path):
    """PETSc's binary format for a sparse matrix."""
    with open(path, "rb") as file:
        _, rows, columns, count = np.fromfile(file, ">i4", 4)
        lengths, indices = np.fromfile(file, ">i4", rows), np.fromfile(file, ">i4", count)
        matrix = np.zeros((rows, columns))
        matrix[np.repeat(range(rows), lengths), indices] = np.fromfile(file, ">f8", count)
    return matrix


def assert_operator_is(expected, irkc, model, options, **keywords):
    irkc.run(
        model,
        *"-snes_type ksponly -ksp_type gmres -ksp_pc_side left -ksp_gmres_restart 400".split(),
        *"-ksp_view_preconditioned_operator_explicit binary:operator.bin".split(),
        *options.split(),
        **keywords,
    )
    found = read_matrix(irkc.folder / "operator.bin")
    # Patches are stored in single precision.
    np.testing.assert_allclose(*(np.linalg.svd(a)[1] for a in (found, expected)), rtol=1e-4)


def approximation(kind):
    a = radau_matrix()
    lower, du = np.eye(3), a.copy()
    for i, k in (1, 0), (2, 0), (2, 1):
        lower[i, k] = du[i, k] / du[k, k]
        du[i] -= lower[i, k] * du[k]
    return {
        "ld": lower * np.diag(du),
        "du": du,
        "jacobi": np.diag(np.diag(a)),
        "lower": np.tril(a),
        "upper": np.triu(a),
    }[kind]


@pytest.mark.parametrize(
    ("stage_type", "splitting", "kind", "ranks"),
    [("deriv", "AI", kind, 1) for kind in ("ld", "du", "jacobi", "lower", "upper")]
    + [("value", "IA", kind, 1) for kind in ("ld", "du", "jacobi", "lower", "upper")]
    + [("deriv", "AI", "du", 2)],
)
def test_rana(irkc, stage_type, splitting, kind, ranks):
    problem = heat()
    expected = np.linalg.solve(
        problem.stage_matrix(approximation(kind), splitting),
        problem.stage_matrix(radau_matrix(), splitting),
    )
    defines = {"options": f"{{'stage_type': 'value', 'splitting': {splitting}}}"}
    options = f"-pc_type rana -pc_rana_type {kind} -block_pc_type lu"
    assert_operator_is(
        expected, irkc, HEAT, options, ranks=ranks, defines=defines if stage_type == "value" else {}
    )


def heat_relaxation(pc_type):
    problem = heat()
    stars = [distance < 0.99 for distance in problem.distances(4)]
    return problem.schwarz(stars if pc_type == "star" else np.eye(81, dtype=bool))


@pytest.mark.parametrize(("pc_type", "ranks"), [("star", 1), ("star", 3), ("pbjacobi", 2)])
def test_relaxation(irkc, pc_type, ranks):
    expected = heat_relaxation(pc_type) @ heat().stage_matrix(radau_matrix())
    assert_operator_is(expected, irkc, HEAT, f"-pc_type {pc_type}", ranks=ranks)


@pytest.mark.sanitize
@pytest.mark.parametrize(("weighted", "ranks"), [(False, 1), (False, 3), (True, 2)])
def test_vanka(irkc, weighted, ranks):
    problem = stokes()
    reach = np.where(np.diag(problem.mass) > 0, 1.01, 0.01)
    patches = [distance < reach for distance in problem.distances(3)]
    expected = problem.schwarz(patches) @ problem.stage_matrix(radau_matrix())
    if weighted:
        expected /= np.tile(np.where(problem.free, np.sum(patches, axis=0), 1), 3)[:, None]
    options = f"-pc_type vanka -pc_vanka_weighted {weighted}"
    assert_operator_is(expected, irkc, STOKES, options, ranks=ranks)


def test_fieldsplit_numbers_the_fields_stage_by_stage(irkc):
    jacobian = stokes().stage_matrix(radau_matrix())
    stage = np.arange(len(jacobian)) // (len(jacobian) // 3)
    expected = np.linalg.solve(jacobian * (stage[:, None] >= stage), jacobian)
    options = "-pc_type fieldsplit -pc_fieldsplit_type multiplicative -fieldsplit_pc_type lu"
    options += "".join(f" -pc_fieldsplit_{i}_fields {2 * i},{2 * i + 1}" for i in range(3))
    assert_operator_is(expected, irkc, STOKES, options)


@pytest.mark.sanitize
@pytest.mark.parametrize("ranks", [1, 2])
def test_two_level_cycle(irkc, ranks):
    fine, coarse = heat(4), heat(2)
    line = np.zeros((9, 5))
    values = np.array([p(np.linspace(0, 1, 5)) for p in lagrange(np.linspace(0, 1, 3))]).T
    line[:5, :3] = line[4:, 2:] = values
    prolong = np.kron(np.eye(3), np.kron(line, line) * np.outer(fine.free, coarse.free))
    jacobian, identity = fine.stage_matrix(radau_matrix()), np.eye(3 * 81)
    correction = prolong @ np.linalg.solve(coarse.stage_matrix(radau_matrix()), prolong.T)
    smoothing = identity - 0.2 * heat_relaxation("star") @ jacobian
    expected = identity - smoothing @ (identity - correction @ jacobian) @ smoothing
    options = "-pc_type mg -mg_levels_ksp_type richardson -mg_levels_ksp_richardson_scale 0.2"
    options += " -mg_levels_ksp_max_it 1 -mg_levels_pc_type star"
    assert_operator_is(expected, irkc, HEAT, options, ranks=ranks)
