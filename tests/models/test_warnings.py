"""The kernels of every example compile without a warning; test_examples.py has the programs."""

import pytest
from harness import EXAMPLES

MODELS = sorted(EXAMPLES.rglob("*.irk"))
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror"]


@pytest.mark.parametrize("level", ["-O0", pytest.param("-O2", marks=pytest.mark.slow)])
@pytest.mark.parametrize("model", MODELS, ids=lambda model: str(model.relative_to(EXAMPLES)))
def test_emitted_kernels_have_no_warnings(irkc, model, level):
    irkc.execute("irkc", "--emit=kernels", model, "-o", "emitted.c")
    for compiler in ("gcc", "clang"):
        assert irkc.execute(compiler, *STRICT, level, "-S", "emitted.c").stderr == ""
