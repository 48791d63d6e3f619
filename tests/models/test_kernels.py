"""--emit=kernels, used through ctypes as its header says."""

import ctypes
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_int, c_void_p

import numpy as np
import pytest
from numpy.testing import assert_allclose
from harness import Irkc

DX, DS, DS_INTERIOR = range(3)


class Cell(Structure):
    _fields_ = [(name, c_void_p) for name in ("values", "coordinates", "functions", "sizes")]
    _fields_ += [("facets", c_int * 2), ("orientation", c_int)]


class Step(Structure):
    _fields_ = (("t", c_double), ("dt", c_double), ("stage", c_int))


class Marker(Structure):
    _fields_ = (("name", c_char_p), ("number", c_int))


class Integral(Structure):
    _fields_ = (("measure", c_int), ("num_markers", c_int), ("markers", POINTER(Marker)))


class Dof(Structure):
    _fields_ = [(name, c_int) for name in ("field", "copy", "dim", "entity", "index", "is_value")]
    _fields_ += [("point", c_double * 3)]


def address(array):
    assert array.flags.c_contiguous
    return c_void_p(array.ctypes.data)


class Kernels:
    def __init__(self, irkc, model, **defines):
        irkc.execute("irkc", "--emit=kernels", *irkc.model_words(model, defines), "-o", "k.c")
        irkc.execute("cc", "-std=c11", "-shared", "-fPIC", "k.c", "-o", "k.so", "-lm")
        self.header = (irkc.folder / "k.h").read_text(encoding="utf-8")
        self.dll = ctypes.CDLL(str(irkc.folder / "k.so"))
        self.dll.k_set_values.restype = c_char_p
        sizes = self.table("sizes", c_int, 8)
        _, _, self.n, self.num_stages, self.s, num_values, _, self.num_integrals = sizes
        self.values, self.sizes, self.orientation = np.empty(num_values), np.empty(0), 0
        assert self.set_values() is None

    def table(self, name, item, count):
        return (item * count).in_dll(self.dll, f"k_{name}")

    def numbers(self, name, *shape):
        return np.reshape(self.table(name, c_double, int(np.prod(shape))), shape)

    def set_values(self, **given):
        names = (c_char_p * len(given))(*(name.encode() for name in given))
        numbers = np.hstack([*given.values(), 0.0])
        return self.dll.k_set_values(address(self.values), len(given), names, address(numbers))

    def integrals(self, measure):
        table = self.table("integrals", Integral, self.num_integrals)
        return [number for number, integral in enumerate(table) if integral.measure == measure]

    def part(self, name):
        """The numbers of the update's, the implicit or the explicit integrals."""
        ends = [self.header.split(f"k_{name}_{end} = ")[1][0] for end in ("begin", "end")]
        return range(*map(int, ends))

    def call(self, kernel, integrals, x, when, arrays, shape, functions=(), facets=(0, 0), count=0):
        """The sum of a kernel over some integrals; with a `count`, of its batched form."""
        pointers = (c_void_p * len(functions))(*map(address, functions))
        cell = Cell(address(self.values), address(x), ctypes.addressof(pointers))
        cell.sizes, cell.facets, cell.orientation = address(self.sizes), facets, self.orientation
        when = byref(when) if isinstance(when, Step) else c_double(when)
        out = np.zeros(shape)
        arguments = [byref(cell), when, *map(address, arrays), address(out)]
        for integral in integrals:
            if count:
                self.dll[f"k_{kernel}_batch"](integral, count, *arguments)
            else:
                self.dll[f"k_{kernel}"](integral, *arguments)
        return out


HEAT = """
mesh = UnitSquareMesh(1, 1)
V = FunctionSpace(mesh, "CG", 1)
t, half = Constant(0), Constant(0.5)
kappa, wind = Constant(2 * half), Constant((0, 0))
u, v = Function(V), TestFunction(V)
F = (Dt(u) * v + kappa * inner(grad(u), grad(v)) + dot(wind, grad(u)) * v) * dx + u * v * ds(3)
stepper = TimeStepper(F, RadauIIA(2), t, Constant(0.1), u)
"""


@pytest.mark.sanitize
def test_matrices_are_the_hand_integrals(irkc):
    k = Kernels(irkc, HEAT)
    assert k.set_values(wind=[3, 0], half=4) is None
    assert k.set_values(half=1, kapa=1) == b"kapa"
    x, zero = np.array([[0.0, 0], [0, 2], [2, 0]]), np.zeros(6)  # clockwise, of area 2
    M = (1 + np.eye(3)) / 6
    K = 4 * np.array([[2, -1, -1], [-1, 1, 0], [-1, 0, 1]]) + [-1, 0, 1]
    A = np.array([[5, -1], [9, 3]]) / 12
    cells, facets = k.integrals(DX), k.integrals(DS)
    assert_allclose(k.call("mass", cells, x, 0, [zero, zero], (3, 3)), M, atol=1e-15)
    assert_allclose(k.call("stiffness", cells, x, 0, [zero, zero], (3, 3)), K, atol=1e-14)
    J = k.call("jacobian", cells, x, Step(0, 0.3), [zero, zero], (6, 6))
    assert_allclose(J, np.kron(M, np.eye(2)) + 0.3 * np.kron(K, A), atol=1e-14)
    robin = k.call("stiffness", facets, x, 0, [zero, zero], (3, 3), facets=(1, 0))
    assert_allclose(robin, np.array([[2, 0, 1], [0, 0, 0], [1, 0, 2]]) / 3, atol=1e-15)
    assert k.table("integrals", Integral, k.num_integrals)[facets[0]].markers[0].number == 3


EXOTIC = """
mesh = UnitSquareMesh(1, 1)
families = [("Bell", 5), ("MTW", 3), ("RT", 1), ("N1curl", 1)]
Z = MixedFunctionSpace([FunctionSpace(mesh, *family) for family in families])
z, t = Function(Z), Constant(0)
F = sum(inner(Dt(u), v) for u, v in zip(split(z), TestFunctions(Z))) * dx
stepper = TimeStepper(F, BackwardEuler(), t, Constant(0.1), z)
"""


def test_dofs_mean_what_the_header_says(irkc):
    """The norms of x y, of (x, 2) and twice of (1, 2), on the triangle x, y > 0, 2 x + y < 2."""
    k, x = Kernels(irkc, EXOTIC), np.array([[1.0, 0], [0, 0], [0, 2]])
    k.sizes = np.array([0.5, 2, 3])
    bell = [[a * b, h * b, h * a, 0, h * h, 0] for (a, b), h in zip(x, k.sizes)]
    mtw, rt, nedelec = [], [], []
    for first, second in np.reshape(k.table("edges", c_int, 6), (3, 2)):
        t = x[second] - x[first]
        n, mean = np.array([t[1], -t[0]]), [(x[first, 0] + x[second, 0]) / 2, 2]
        mtw += [n @ mean, t[0] * n[0] / np.sqrt(12), t @ mean]
        rt.append(n @ [1, 2])
        nedelec.append(t @ [1, 2])
    u = np.hstack([*bell, mtw, rt, nedelec])
    M = k.call("mass", k.integrals(DX), x, 0, [u, u], (k.n, k.n))
    assert_allclose(np.add.reduceat(u * (M @ u), [0, 18, 27, 30]), [2 / 45, 25 / 6, 5, 5])


HEXAHEDRA = """
V = FunctionSpace(UnitCubeMesh(1, 1, 1, hexahedral=True), "CG", 1)
u, v, t = Function(V), TestFunction(V), Constant(0)
F = Dt(u) * v * dx + u("+") * v("-") * dS
stepper = TimeStepper(F, BackwardEuler(), t, Constant(0.1), u)
"""


def test_hexahedra_meet_in_any_orientation(irkc):
    """On the face x = 1, the integral of y z times z is 1/6."""
    k = Kernels(irkc, HEXAHEDRA)
    plus = k.numbers("nodes", 8, 3)
    for orientation in range(8):
        k.orientation = orientation
        minus = plus + [1, 0, 0]
        for axis in (1, 2):
            if k.orientation >> axis & 1:
                minus[:, axis] = 1 - minus[:, axis]
        x = np.vstack([plus, minus[:, [0, 2, 1]] if k.orientation & 1 else minus])
        u, v = x[:, 1] * x[:, 2], x[:, 2]
        K = k.call("stiffness", k.integrals(DS_INTERIOR), x, 0, [u, u], (16, 16), facets=(3, 2))
        assert v @ K @ u == pytest.approx(1 / 6)


COUPLED = """
mesh = UnitSquareMesh(1, 1)
Z = VectorFunctionSpace(mesh, "CG", 2) * FunctionSpace(mesh, "DG", 0)
x, n, t = SpatialCoordinate(mesh), FacetNormal(mesh), Constant(0)
unread, weight = Function(Z), Function(FunctionSpace(mesh, "CG", 3), name="weight */ $ ??/")
z = Function(Z)
(u, p), (v, q) = split(z), TestFunctions(Z)
F = (inner(Dt(u) + dot(grad(u), u), v) + Dt(p**3) * q + t * weight * p * div(v)) * dx
F += weight * p**2 * dot(v, n) * ds + avg(weight) * avg(p) * dot(u("-"), n("+")) * jump(q) * dS
stage_type = "deriv"
stepper = TimeStepper(F, RadauIIA(2), t, Constant(0.1), z, stage_type=stage_type, splitting=IA)
"""


@pytest.fixture(scope="module", params=["deriv", "value"])
def coupled(request, tmp_path_factory):
    irkc = Irkc(tmp_path_factory.mktemp(request.param))
    return Kernels(irkc, COUPLED, stage_type=f'"{request.param}"')


def test_the_dof_layout(coupled):
    dofs = [(d.field, d.copy, d.dim, d.entity, d.index) for d in coupled.table("dofs", Dof, 13)]
    velocity = [(0, c, dim, entity, c) for dim in (0, 1) for entity in range(3) for c in (0, 1)]
    assert dofs == [*velocity, (1, 0, 2, 0, 0)]
    assert list(coupled.table("dofs", Dof, 13)[8].point) == [0, 0.5, 0]


@pytest.mark.parametrize("measure", [DX, DS, DS_INTERIOR])
def test_all_entry_points_agree(coupled, measure):
    k, random, count, step = coupled, np.random.default_rng(1), 701, Step(0.4, 0.3)
    sides, integrals = 2 if measure == DS_INTERIOR else 1, coupled.integrals(measure)
    corners = np.array([[0, 0], [1, 0], [0, 1], [1, 1]]) + 0.2 * random.random((count, 4, 2))
    x = corners[:, [[0, 1, 2], [1, 2, 3]][:sides]].copy()
    weight, u = random.random((count, sides * 10)), random.random((count, sides * k.n))
    size = sides * k.n * k.s
    w, z = random.random((2, count, size))

    def batch(kernel, arrays, *shape):
        return k.call(kernel, integrals, x, step, arrays, (count, *shape), [weight], (0, 2), count)

    r, y = batch("residual", [u, w], size), batch("action", [u, w, z], size)
    J = batch("jacobian", [u, w], size, size)
    ahead, behind = (batch("residual", [u, w + h * z], size) for h in (1e-5, -1e-5))
    assert abs(y).max() > 0.1
    assert_allclose(y, (ahead - behind) / 2e-5, atol=1e-7)
    assert_allclose(y, np.einsum("eij,ej->ei", J, z), atol=1e-12)

    e = count - 1
    packed, constants = np.hstack([u[e], w[e], weight[e], z[e]]), np.hstack([0.4, 0.3, 0, k.values])
    padded = np.pad(x[e], ((0, 0), (0, 0), (0, 1)))
    for kernel, arrays, expected in (("residual", [u, w], r), ("action", [u, w, z], y),
                                     ("jacobian", [u, w], J)):  # fmt: skip
        arrays, shape = [array[e] for array in arrays], expected[e].shape
        alone = k.call(kernel, integrals, x[e], step, arrays, shape, [weight[e]], (0, 2))
        assert_allclose(alone, expected[e], atol=1e-13)
        A = np.zeros(shape)
        arguments = [*map(address, (A, packed, constants, padded)), (c_int * 2)(0, 2)]
        for integral in integrals:
            k.dll[f"k_ufc_{kernel}_{integral}"](*arguments, None)
        assert_allclose(A, expected[e], atol=1e-13)
        if measure == DS_INTERIOR:
            k.dll[f"k_ufc_{kernel}_{integrals[0]}"](*arguments, b"\0\1")
            assert np.isnan(A).all()


# On one cell of length 1 this is the equation (u^2)' = -2 t u^2, solved by exp(-t^2 / 2).
ODE = """
V = FunctionSpace(UnitIntervalMesh(1), "DG", 0)
u, v, t = Function(V), TestFunction(V), Constant(0)
F = (Dt(u**2) + 2 * t * u**2) * v * dx
method = RadauIIA(2)
options = {}
stepper = TimeStepper(F, method, t, Constant(0.1), u, **options)
"""
INTERVAL = np.array([0.0, 1.0])


def solve(k, integrals, step, u, guess, extra=0):
    w = np.array(guess, dtype=float)
    for _ in range(8):
        r = k.call("residual", integrals, INTERVAL, step, [u, w], len(w)) + extra
        J = k.call("jacobian", integrals, INTERVAL, step, [u, w], (len(w), len(w)))
        w -= np.linalg.solve(J, r)
    return w


def form(k, part, time, value):
    return k.call("form", k.part(part), INTERVAL, time, [np.array([value]), np.zeros(1)], 1)[0]


def by_derivatives(k, t, dt, u):
    w = solve(k, k.integrals(DX), Step(t, dt), u, np.zeros(k.s))
    return u + dt * k.numbers("update_weights", k.s) @ w


def by_values(k, t, dt, u):
    w = solve(k, k.integrals(DX), Step(t, dt), u, u.repeat(k.s))
    G = [form(k, "implicit", t + c * dt, value) for c, value in zip(k.numbers("c", k.s), w)]
    return solve(k, k.part("update"), Step(t, dt), u, u, dt * k.numbers("b", k.s) @ G)


def stage_by_stage(k, t, dt, u):
    s = k.num_stages
    A, slopes = k.numbers("A", s, s), np.zeros(s)
    for i in range(s):
        (slopes[i],) = solve(k, k.integrals(DX), Step(t, dt, i), u + dt * A[i] @ slopes, [0])
    return u + dt * k.numbers("update_weights", s) @ slopes


def implicit_explicit(k, t, dt, u):
    s = k.num_stages
    A = np.hstack([k.numbers("A", s, s), k.numbers("A_explicit", s, s)])
    b, GE = np.hstack([k.numbers("b", s), k.numbers("b_explicit", s)]), np.zeros(2 * s)
    for i, c in enumerate(k.numbers("c", s)):
        (w,) = solve(k, k.integrals(DX), Step(t, dt, i), u, u, dt * A[i] @ GE) if i else u
        GE[i::s] = [form(k, part, t + c * dt, w) for part in ("implicit", "explicit")]
    return solve(k, k.part("update"), Step(t, dt), u, u, dt * b @ GE)


SPLIT = "(Dt(u**2) + 3 * t * u**2) * v * dx + explicit(-t * u**2 * v * dx)"
RECIPES = [
    (by_derivatives, 4, {"method": "GaussLegendre(2)", "options": '{"splitting": IA}'}),
    (by_values, 4, {"method": "GaussLegendre(2)", "options": '{"stage_type": "value"}'}),
    (stage_by_stage, 3, {"method": "Alexander()"}),
    (implicit_explicit, 3, {"method": "ARS_DIRK_IMEX(2, 3, 3)", "F": SPLIT}),
]


@pytest.mark.parametrize(("advance", "order", "defines"), RECIPES)
def test_the_headers_recipes_have_their_order(irkc, advance, order, defines):
    k, errors = Kernels(irkc, ODE, **defines), []
    for steps in (16, 32):
        u = np.ones(1)
        for n in range(steps):
            u = advance(k, n / steps, 1 / steps, u)
        errors.append(abs(u[0] - np.exp(-0.5)))
    assert np.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.25)


def test_models_link_together_and_need_only_libm(irkc):
    irkc.execute("irkc", "--emit=kernels", *irkc.model_words(HEAT), "-o", "first.c")
    irkc.execute("irkc", "--emit=kernels", "--prefix=second", "model.irk", "-o", "other.c")
    irkc.write(
        "host.cpp",
        """
        #include "first.h"
        #include "other.h"
        int main() {
          double values[first_num_values + second_num_values];
          return first_set_values(values, 0, 0, 0) || second_set_values(values, 0, 0, 0);
        }
        """,
    )
    irkc.execute("cc", "-c", "-fno-pic", "first.c", "other.c")
    strict = ["-std=c++11", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
    irkc.execute("c++", *strict, "-no-pie", "host.cpp", "first.o", "other.o", "-o", "host")
    irkc.execute("./host")
    symbols = [line.split()[-2:] for line in irkc.execute("nm", "first.o").stdout.splitlines()]
    assert all(name.startswith("first_") for kind, name in symbols if kind in "TR")
    assert not [name for kind, name in symbols if kind in "bBdDC"], "writable data"
    assert not [name for kind, name in symbols if kind == "U" and "alloc" in name]


def test_a_number_from_the_mesh_must_be_a_named_constant(irkc):
    words = irkc.model_words(ODE, {"F": "Dt(u) * v * dx + assemble(u * dx) * v * dx"})
    assert "Constant(" in irkc.execute("irkc", "--emit=kernels", *words, status=1).stderr
    named = ODE.replace("F = ", "mean = Constant(assemble(u * dx))\nF = mean * v * dx + ")
    k = Kernels(irkc, named)
    arguments = (k.integrals(DX), INTERVAL, Step(0, 1), [np.zeros(1), np.zeros(2)], 2)
    assert np.isnan(k.call("residual", *arguments)).all()
    k.set_values(mean=7)
    assert_allclose(k.call("residual", *arguments), [7, 7])
