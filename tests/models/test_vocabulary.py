"""UFL's vocabulary from end to end, against integrals worked by hand; and random forms."""

import math
import random
import re

import pytest
from harness import ROOT

SET_UP = """
k = Constant(0)
k.assign(2)
mesh = RectangleMesh(3, 2, 2, 1, diagonal="crossed")
x, y = X = SpatialCoordinate(mesh)
n = FacetNormal(mesh)
V = FunctionSpace(mesh, "CG", 2)
Z = VectorFunctionSpace(mesh, "CG", 1) * FunctionSpace(mesh, "DG", 0)
t, dt = Constant(1), Constant(0.5)
u, v = Function(V).interpolate(x * y), TestFunction(V)
i, j = indices(2)

before = float(k)
k.assign(k + 1)
pair = Constant((1, 2))
pair.assign(as_vector([pair[1], pair[0]]))
z = Function(Z).assign(1)
z.sub(0).sub(1).interpolate(x)
z.sub(1).project(conditional(x < 2 / 3, 3, 5))
swapped = Function(V * V).interpolate(as_vector([x, y]))
swapped.interpolate(as_vector([swapped[1], swapped[0]]))
A = Function(TensorFunctionSpace(mesh, "CG", 1)).interpolate(as_matrix([[x, y], [1, 2]]))
doubled = u.copy(deepcopy=True)
doubled += u
G = variable(grad(u))

stepper = TimeStepper((Dt(u) - x * y) * v * dx, RadauIIA(1), t, dt, u)
"""

# At the end t = 2 and u = 2 x y, on [0, 2] x [0, 1]; the setting k=4 replaces the 2.
EXPECTED = {
    "before + 10 * k": 54,
    "pair[0] - pair[1]": 1,
    "z.sub(0).at(0.5, 0.25)[1] + z.at((0.1, 0.5))[0]": 1.5,
    "swapped.sub(1).at(0.5, 0.25)": 0.5,
    "(u**2 + x).at(1.5, 0.5)": 3.75,
    "doubled * dx": 2,
    "dot(X, n) * ds": 4,
    "u * (ds(2) + ds(4))": 6,
    "jump(z[2])**2 * dS": 4,
    "dot(jump(z[2], n), as_vector([1, 0])) * dS": -2,
    "1 / CellVolume(mesh) * dx": 24,
    "1 / FacetArea(mesh) * ds": 10,
    "div(A)[0] * dx": 4,
    "nabla_div(A)[0] * dx": 2,
    "A[i, j] * A[j, i] * dx": 8 / 3 + 2 + 8,
    "det(A) * dx": 3,
    "curl(perp(X)) * dx": 4,
    "diff(inner(G, G), G)[1] * dx": 8,
    "derivative(inner(grad(u), grad(u)) / 2 * dx, u, x)": 2,
    "replace(u.dx(0) * dx, {u: x**2})": 4,
    "Dt(t**3 * x, 2) * dx": 24,
    "diff(sin(t), t)": math.cos(2),
    "conditional(And(Not(x < 2 / 3), 0 < y <= 0.5), 1, 0) * dx": 2 / 3,
    "norm(u, 'H1')**2": 32 / 9 + 40 / 3,
    "norm(X, 'Hdiv')**2": 10 / 3 + 8,
    "errornorm(x, Function(V), 'L4')**4": 32 / 5,
}


def test_vocabulary_matches_hand_integrals(irkc):
    monitors = ", ".join(f"m{number}={text}" for number, text in enumerate(EXPECTED))
    last = irkc.run(f"{SET_UP}stepper.monitor({monitors})\nstepper.run(2)", "k=4").last
    found = {text: last[f"m{number}"] for number, text in enumerate(EXPECTED)}
    assert found == pytest.approx(EXPECTED, rel=1e-8)


# For each rank in two dimensions, ways to build it from S, V and M: a scalar, a vector, a matrix.
RULES = {
    "S": "(S+S) (S*S) (S/(2+S**2)) sin(S) abs(S) dot(V,V) inner(M,M) div(V) curl(V) det(M) V[1] "
    "S.dx(0) Dt(S) conditional(S<S,S,S) max_value(S,S) (V[i]*M[i,0])",
    "V": "(V-V) (S*V) grad(S) (M*V) div(M) perp(V) as_vector([S,S]) Dt(V) M[:,1]",
    "M": "grad(V) outer(V,V) sym(M) dev(M) (M*M).T inv(3*Identity(2)+M)",
}
LEAVES = {"S": "p p t dt x[0] 2 h w", "V": "u u x c", "M": "Identity(2) grad(u)"}
TERMS = (
    "S*q*dx dot(V,v)*dx inner(M,grad(v))*dx S*div(v)*dx(degree=3) dot(V,n)*q*ds(1) "
    "avg(S)*jump(q)*dS dot(jump(V),v('-'))*dS explicit(S*q*dx)"
)
SLIPS = "q v[0] n[0] u p('+') dx None"
SPACES = [("CG", 2, "CG", 1), ("RT", 1, "DG", 0), ("N1curl", 1, "CG", 1), ("MTW", 3, "DG", 1)]
METHODS = [
    ("RadauIIA(2)", ""),
    ("GaussLegendre(2)", "stage_type='value'"),
    ("LobattoIIIC(2)", "stage_type='value', splitting=IA"),
    ("Alexander()", "adaptive_parameters={'tol': 1e-3}"),
    ("ARS_DIRK_IMEX(2, 3, 2)", ""),
    ("SSPButcherTableau(2, 2)", ""),
]


def expand(rng, pattern, depth):
    def part(letter):
        if rng.random() < 0.01:
            return rng.choice(SLIPS.split())
        if depth == 0 or rng.random() < 0.3:
            return f"({rng.choice(LEAVES[letter[0]].split())})"
        return expand(rng, rng.choice(RULES[letter[0]].split()), depth - 1)

    return re.sub(r"\b[SVM]\b", part, pattern)


def random_model(seed):
    rng = random.Random(seed)
    family, degree, scalar_family, scalar_degree = rng.choice(SPACES)
    boxes = family == "CG" and rng.random() < 0.6
    method, options = rng.choice(METHODS)
    terms = " + ".join(expand(rng, rng.choice(TERMS.split()), 2) for _ in range(3))
    return f"""
        mesh = UnitSquareMesh(2, 2, quadrilateral={boxes})
        W = FunctionSpace(mesh, "{scalar_family}", {scalar_degree})
        Z = {"Vector" * (family == "CG")}FunctionSpace(mesh, "{family}", {degree}) * W
        x, n, h = SpatialCoordinate(mesh), FacetNormal(mesh), CellDiameter(mesh)
        t, dt, c, i = Constant(0), Constant(0.1), Constant((1, 2)), Index()
        z, w = Function(Z), project(x[0] * t, W)
        (u, p), (v, q) = split(z), TestFunctions(Z)
        F = (inner(Dt(u), v) + Dt(p) * q) * dx + {terms}
        bc = DirichletBC(Z.sub(0), sin(t) * x, 1)
        stepper = TimeStepper(F, {method}, t, dt, z, bcs=bc, {options})
        stepper.monitor(m={expand(rng, "S*dx", 1)})
        stepper.run(0.1)
    """


@pytest.mark.sanitize
@pytest.mark.parametrize("first_seed", [0, pytest.param(40, marks=pytest.mark.slow)])
def test_random_forms_compile_cleanly_or_are_refused(irkc, first_seed):
    seeds, compiled = range(first_seed, 10 * first_seed + 40), 0
    for seed in seeds:
        irkc.write("model.irk", random_model(seed))
        result = irkc.execute("irkc", "model.irk", "-o", "model.c", status=None)
        if result.status == 0:
            compiled += 1
            warnings = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"]
            irkc.execute("cc", *warnings, f"-I{ROOT / 'runtime' / 'include'}", "model.c")
        else:
            assert result.status == 1, f"seed {seed}"
            assert re.search(r"^model.irk:\d+:\d+: error: .*\n.*\n *\^", result.stderr, re.M)
    assert len(seeds) / 3 < compiled < len(seeds)
