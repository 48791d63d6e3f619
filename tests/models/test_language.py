"""The language against Python itself, and models as people save them."""

import math
import random
import textwrap

import pytest

MODEL = """
mesh = UnitIntervalMesh(4)
V = FunctionSpace(mesh, "CG", 1)
u, v = Function(V), TestFunction(V)
t, dt = Constant(0), Constant(0.1)
TimeStepper(Dt(u) * v * dx, RadauIIA(1), t, dt, u).run(1)
"""

# Python runs each of these, and irkc must then find the same `result`.
PROGRAMS = {
    "numbers": "result = [7 / 2, 7 // 2, -7 // 2, -7 % 3, 7.5 % -2, 1 // 0.1]",
    "powers": "result = [2**-1, -2**2, 2**3**2, (-2)**3]",
    "rounding": "result = [round(2.5), round(3.5), round(1.256, 2), int(-2.7), abs(-3), True + 1]",
    "math": """
        import math as m
        from math import e, floor, log as natural
        result = [m.pi, e, floor(-1.5), m.ceil(1.2), natural(8, 2), m.log10(1000), m.factorial(5)]
    """,
    "logic": "result = [0 or 3, 2 and [], not 0]",
    "comparisons": "result = [1 < 2 <= 2 != 3, 3 > 2 > 2, 2 in {1, 2}, 'a' < 'b']",
    "slices": """
        a = list(range(7))
        result = [a[::-1], a[-3:], a[5:1:-2], a[9:], a[-99:2], "abcd"[1:3], (1, 2) * 2 + (3,)]
    """,
    "unpacking": """
        a, (b, c), *d = 1, [2, 3], 4, 5
        a, b = b, a
        e = f = [*d, a]
        e += [b]
        e[0] **= 2
        result = [a, b, c, d, f]
    """,
    "arguments": """
        def f(a, b: int = 2, *c, d=4, **e) -> list:
            '''A docstring.'''
            return [a, b, c, d, e]
        result = [f(1), f(b=1, a=2), f(*range(4), d=0, **{"z": 1}), (lambda *, k=1: k)(k=3)]
    """,
    "closures": """
        late = [lambda: i for i in range(3)]
        early = [lambda i=i: i for i in range(3)]
        def power(n):
            return (lambda x: 1) if n == 0 else lambda x: x * power(n - 1)(x)
        i = "kept"
        result = [[g() for g in late + early], power(5)(2), [i for i in range(2)], i]
    """,
    "loops": """
        result = []
        for i, (a, b) in enumerate(zip(range(9, 0, -2), "vwxyz"), 1):
            if i == 2: continue
            elif a < 3: break
            else: result.append((i, a, b))
        result.extend(j * k for j in range(3) for k in range(j) if k != 1)
        result += [sum(result[-2:], 5), min(3, 1), max([4, 6]), any([0, 1]), all([])]
        result += list(map(pow, reversed([2, 3]), [2, 3]))
    """,
    "dicts": """
        a = dict([(1, "one")], b=2)
        b = {**a, 1.0: "uno", (1, 2): 3}
        b.update({k: v + 1 for k, v in a.items() if k == "b"}, c=None)
        b[1, 2] += 1
        result = [list(b), list(b.values()), b.get("z", 0), "c" in b, a.copy() == a, len(b)]
    """,
    "strings": """
        i, x = 7, 0.125
        result = [f"u{i:03d}_{x}_{x:.2f}", "%s-%d%%" % ("a", 3), "{} {n:e}".format(1.0, n=x),
                  "_".join(["a", "b"]), str(0.1 + 0.2), len("νΩ"), "a" "b" * 2, f"{i=} {x!r}"]
    """,
}


def assert_same_in_irkc(irkc, program, expected):
    irkc.check(f"{program}\nassert result == {expected!r}\n{MODEL}")


@pytest.mark.parametrize("name", PROGRAMS)
def test_programs_mean_what_they_mean_in_python(irkc, name):
    program, names = textwrap.dedent(PROGRAMS[name]), {}
    exec(program, names)
    assert_same_in_irkc(irkc, program, names["result"])


def test_a_false_assertion_is_an_error(irkc):
    assert "assertion fails: why" in irkc.check(f"assert [1] == [2], 'why'{MODEL}", status=1).stderr


def random_arithmetic(rng, depth):
    if depth == 0:
        return rng.choice(["1", "2", "3", "7", "0.5", "1.25"])
    a, b = random_arithmetic(rng, depth - 1), random_arithmetic(rng, rng.randrange(depth))
    operator = rng.choice(["+", "-", "*", "/", "//", "%", "<", "==", "and", "or"])
    shapes = ["{} {} {}", "{} {} {}", "({} {} {})", "-{} {} {}", "{} ** 2 {} {}"]
    return rng.choice(shapes).format(a, operator, b)


def test_random_arithmetic_agrees_with_python(irkc):
    rng, lines = random.Random(1), []
    while len(lines) < 1000:
        text = random_arithmetic(rng, 3)
        try:
            value = eval(text)
        except (ZeroDivisionError, OverflowError):
            continue
        if "** 2 ** 2" not in text and math.isfinite(value):
            lines.append(f"assert ({text}) == {value!r}")
    irkc.check("\n".join(lines) + MODEL)


CLEAN = """\
# Température
def source(x):
    if True:
        return 1 + x
mesh = UnitIntervalMesh(4)
V = FunctionSpace(mesh, "CG", 1)
é, v = Function(V), TestFunction(V)
t, dt = Constant(0), Constant(0.1)
F = (Dt(é) - \\
  source(é)) * v * dx
TimeStepper(F, RadauIIA(1), t, dt, é).run(1)
"""

SAVED = {
    "byte order mark": CLEAN.encode("utf-8-sig"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Latin-1": CLEAN.encode("latin-1"),
    "tabs": CLEAN.replace("    ", "\t").encode(),
    "no last newline": CLEAN.rstrip().encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_saved_variants_give_the_same_code(irkc, way):
    emitted = []
    for contents in (CLEAN.encode(), SAVED[way]):
        (irkc.folder / "model.irk").write_bytes(contents)
        irkc.execute("irkc", "model.irk", "-o", "model.c")
        emitted.append((irkc.folder / "model.c").read_bytes())
    assert emitted[0] == emitted[1]


def test_a_guessed_encoding_is_mentioned_where_it_matters(irkc):
    for line, matters in (("# é", False), ("name = 'é'", True)):
        (irkc.folder / "model.irk").write_bytes((line + MODEL).encode("latin-1"))
        assert ("Latin-1" in irkc.execute("irkc", "--check", "model.irk").stderr) == matters


@pytest.mark.sanitize
@pytest.mark.parametrize(
    "text",
    [
        "a = " + "(" * 5000 + "1" + ")" * 5000,
        "a = " + "-" * 50000 + "1",
        "a = " + "2 ** " * 5000 + "1",
        "a = [1]" + "[0]" * 5000,
        "".join(" " * n + "if 1:\n" for n in range(300)) + " " * 300 + "pass",
        "def f(n):\n  return " + "[" * 100 + "f(n)" + "]" * 100 + "\nf(1)",
        "# " + "x" * (4 << 20),
    ],
    ids=["brackets", "signs", "powers", "subscripts", "blocks", "recursion", "size"],
)
def test_deep_or_huge_text_is_refused(irkc, text):
    assert "the limit of" in irkc.check(text + MODEL, status=1).stderr


def test_defines_replace_the_first_assignment(irkc):
    model = f"a, b = 1, 2\nc = 3\nc = c + b\nassert (a, b, c) == (1, 20, 24){MODEL}"
    irkc.check(model, defines={"b": "2 * 10", "c": "a + 3"})
    assert "did you mean 'mesh'" in irkc.check(model, defines={"Mesh": 1}, status=1).stderr
    assert "-D:1:3: error" in irkc.check(model, defines={"b": "nothing"}, status=1).stderr
