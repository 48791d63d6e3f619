"""Every model in dsl-examples runs as it stands, does what its comments say, and gives clean C."""

import math
import shutil

import pytest
from harness import EXAMPLES

STAND_ALONE = sorted(EXAMPLES.glob("*.irk"))
ALL = sorted(EXAMPLES.rglob("*.irk"))
COMPILERS = [compiler for compiler in ("gcc", "clang") if shutil.which(compiler)]
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror"]

# The monitors that an example's equations and method conserve.
INVARIANTS = {
    "advection": ["mass"],
    "cahn_hilliard": ["mass"],
    "infiltration": ["imbalance"],
    "mixed_wave": ["drift"],
    "soliton": ["mass", "momentum"],
}


def name(path):
    return str(path.relative_to(EXAMPLES))


@pytest.mark.parametrize("model", STAND_ALONE, ids=name)
def test_example_runs(irkc, model):
    result = irkc.run(model)
    assert "warning" not in result.stderr
    assert result.stats["steps"] > 0
    assert result.last["t"] > result.rows[0]["t"]
    assert len(result.last) > 2, "an example shows something besides step and t"
    assert all(math.isfinite(value) for row in result.rows for value in row.values())
    for monitor in INVARIANTS.get(model.stem, []):
        first, *later = result.column(monitor)
        assert later == pytest.approx([first] * len(later), rel=1e-7, abs=1e-8), monitor


def test_the_chip_loses_in_the_end_what_it_gives_off(irkc):
    result = irkc.run(EXAMPLES / "two_materials.irk", "power=20", "T=100", "dt=5")
    assert result.last["loss"] == pytest.approx(0.3 * 20, rel=1e-8)


@pytest.mark.parametrize("model", ALL, ids=name)
def test_emitted_c_has_no_warnings(irkc, model):
    mode = "program" if ".run(" in model.read_text(encoding="utf-8") else "library"
    irkc.execute("irkc", f"--emit={mode}", model, "-o", "model.c")
    flags = [*irkc.execute("pkg-config", "--cflags", "irk").stdout.split(), "-march=native"]
    for compiler in COMPILERS:
        assert irkc.execute(compiler, *flags, *STRICT, "-c", "model.c").stderr == ""


@pytest.mark.parametrize("level", ["-O0", pytest.param("-O2", marks=pytest.mark.slow)])
@pytest.mark.parametrize("model", ALL, ids=name)
def test_emitted_kernels_have_no_warnings(irkc, model, level):
    irkc.execute("irkc", "--emit=kernels", model, "-o", "kernels.c")
    for compiler in COMPILERS:
        assert irkc.execute(compiler, *STRICT, level, "-S", "kernels.c").stderr == ""
