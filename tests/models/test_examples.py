"""Every model in dsl-examples runs as it stands, and its C is clean under both compilers."""

import math
import shutil

import pytest
from harness import EXAMPLES

STAND_ALONE = sorted(EXAMPLES.glob("*.irk"))
ALL = sorted(EXAMPLES.rglob("*.irk"))


def name(path):
    return str(path.relative_to(EXAMPLES))


@pytest.mark.parametrize("model", STAND_ALONE, ids=name)
def test_example_runs(irkc, model):
    result = irkc.run(model)
    assert result.stats["steps"] > 0
    assert result.last["t"] > result.rows[0]["t"]
    assert len(result.last) > 2, "an example shows something besides step and t"
    assert all(math.isfinite(value) for row in result.rows for value in row.values())


@pytest.mark.parametrize("model", ALL, ids=name)
def test_emitted_c_has_no_warnings(irkc, model):
    mode = "program" if ".run(" in model.read_text(encoding="utf-8") else "library"
    irkc.execute("irkc", f"--emit={mode}", model, "-o", "model.c")
    flags = irkc.execute("pkg-config", "--cflags", "irk").stdout.split()
    flags += ["-std=c11", "-Wall", "-Wextra", "-Werror", "-march=native"]
    for compiler in filter(shutil.which, ("gcc", "clang")):
        assert irkc.execute(compiler, *flags, "-c", "model.c").stderr == ""
