"""The cases of tests/cases, whose README says where their values come from."""

import json

import pytest
from harness import ROOT

CASES = ROOT / "tests" / "cases"


def cases():
    for table in sorted(CASES.glob("*.jsonl")):
        for case in map(json.loads, table.read_text(encoding="utf-8").splitlines()):
            name, ranks = f"{table.stem}/{case['name']}", case.get("ranks", 1)
            marks = [getattr(pytest.mark, mark) for mark in ("slow", "sanitize") if case.get(mark)]
            yield pytest.param(case, ranks, id=name, marks=marks)
            if ranks == 1:
                yield pytest.param(case, 2, id=f"{name}-on-2-ranks", marks=pytest.mark.slow)


def observe(result):
    stats = result.stats
    solves = max(stats["nonlinear_iterations"], stats["nonlinear_solves"], 1)
    maxima = {f"max {name}": max(result.column(name)) for name in result.last}
    return result.last | maxima | stats | {"krylov_per_solve": stats["linear_iterations"] / solves}


@pytest.mark.parametrize(("case", "ranks"), cases())
def test_case(irkc, case, ranks):
    model = CASES / case["model"]
    if model.parent.name == "faulty":  # or the file's name might supply the expected words
        model = model.read_text(encoding="utf-8")
    arguments = [*case.get("args", []), "--quiet"]
    status = None if "refused" in case else 0
    result = irkc.run(model, *arguments, defines=case.get("define"), ranks=ranks, status=status)
    if "refused" in case:
        assert result.status in (1, 2)
        for word in case["refused"]:
            assert word.lower() in result.stderr.lower()
        return
    seen = observe(result)
    for name, (value, tolerance) in case.get("expect", {}).items():
        assert abs(seen[name] - value) <= tolerance, name
    for name, (lowest, highest) in case.get("between", {}).items():
        assert lowest <= seen[name] <= highest, name
