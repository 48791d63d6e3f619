"""Measures irkc against its targets, and prints a table. It wants an idle machine with two cores.

The peer is Irksome's algorithm on DOLFINx, in the best configuration found for each race.
The exit status is 1 if a measurement fails, its answers differ, or it misses what it needs.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict
from functools import partial
from pathlib import Path

from kernels import kernels
from measure import (
    HERE,
    MODELS,
    ROOT,
    Row,
    irkc_command,
    median_run,
    peer_command,
    require_agreement,
    run,
    stopwatch,
)


def race(spec, irkc, output):
    """Whole processes on one core, with both sides' caches of compiled code warm."""
    model, defines = HERE / spec["model"], spec.get("define")
    run(irkc_command(irkc, model, *spec["warm"], defines=defines))
    ours = median_run(irkc_command(irkc, model, *spec["args"], defines=defines))
    run(peer_command(model, *spec["warm"], *spec["peer"], defines=defines))
    peer = run(peer_command(model, *spec["args"], *spec["peer"], defines=defines))
    require_agreement(ours.monitors, peer.monitors, *spec["agree"])
    yield Row(
        f"{spec['name']} race, time",
        peer.seconds / ours.seconds,
        "times faster",
        12,
        30,
        detail=f"{ours.seconds:.2f} s against {peer.seconds:.1f} s",
    )
    yield Row(
        f"{spec['name']} race, peak memory",
        peer.megabytes / ours.megabytes,
        "times less",
        3,
        8,
        detail=f"{ours.megabytes:.0f} MB against {peer.megabytes:.0f} MB",
    )


def stages(irkc, output):
    """The same mesh and end time, and backward Euler's step a third as long."""

    def seconds_a_step(method, dt):
        defines = {"degree": 3, "method": method}
        command = irkc_command(irkc, MODELS / "heat.irk", "N=128", f"dt={dt}", defines=defines)
        stats = [run(command).stats for _ in range(3)]
        return min(each["stepping_seconds"] / each["steps"] for each in stats)

    radau = seconds_a_step("RadauIIA(3)", 1 / 32)
    euler = 3 * seconds_a_step("BackwardEuler()", 1 / 96)
    yield Row(
        "a RadauIIA(3) step against three of backward Euler, heat",
        euler / radau,
        "times faster",
        1,
        1.5,
        detail=f"{1e3 * radau:.1f} ms against {1e3 * euler:.1f} ms",
    )


def heat3d(irkc, levels, ranks=1):
    return irkc_command(irkc, MODELS / "heat3d.irk", f"levels={levels}", ranks=ranks)


def scaling(irkc, output):
    run(heat3d(irkc, 0))
    small, large = median_run(heat3d(irkc, 3)), run(heat3d(irkc, 4))
    name = "8 times the unknowns, 3D heat"
    detail = f"{small.seconds:.1f} s, then {large.seconds:.1f} s"
    yield Row(f"{name}, time", large.seconds / small.seconds, "times", 10, 8, False, detail)
    detail = f"{small.megabytes:.0f} MB, then {large.megabytes:.0f} MB"
    yield Row(f"{name}, memory", large.megabytes / small.megabytes, "times", 10, 8, False, detail)
    detail = f"{large.stats['dofs']} unknowns a stage"
    yield Row("3D heat, levels=4, memory", large.megabytes / 1024, "GB", 4, 1.5, False, detail)


def ranks(irkc, output):
    """A shared machine's speed drifts, so the two take turns and each keeps its best."""
    run(heat3d(irkc, 0))
    turns = [(run(heat3d(irkc, 3)), run(heat3d(irkc, 3, 2), one_core=False)) for _ in range(5)]
    one, two = (min(runs, key=lambda each: each.seconds) for runs in zip(*turns))
    require_agreement(two.monitors, one.monitors, 1e-7, 0)
    yield Row(
        "2 ranks against 1, 3D heat, levels=3",
        one.seconds / two.seconds,
        "times faster",
        1.5,
        1.9,
        detail=f"{two.seconds:.2f} s against {one.seconds:.2f} s",
    )


def compiler(irkc, output):
    examples = ROOT / "dsl-examples"
    with tempfile.TemporaryDirectory() as scratch:

        def seconds(model):
            emit = "--emit=library" if model.parent.name == "embed" else "--emit=program"
            command = [irkc, emit, model, "-o", Path(scratch) / "model.c"]
            return min(stopwatch(command)[0] for _ in range(3))

        times = {model.relative_to(examples): seconds(model) for model in examples.rglob("*.irk")}
        slowest = max(times, key=times.get)
        milliseconds = 1e3 * times[slowest]
        yield Row("irkc on the slowest example", milliseconds, "ms", 100, 20, False, str(slowest))

        cold = {"IRKC_CACHE": str(Path(scratch) / "cache"), "CCACHE_DISABLE": "1"}
        first = run(irkc_command(irkc, examples / "heat.irk"), environment=cold)
        yield Row("first irkc run of the heat example", first.seconds, "s", 4, 2, False)


def adaptive(irkc, output):
    command = [sys.executable, HERE / "adaptive.py", "--irkc", irkc, "--output", output]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    yield from (Row(**json.loads(line)) for line in lines.splitlines())


RACES = json.loads((HERE / "races.json").read_text())
BENCHMARKS = {spec["name"]: partial(race, spec) for spec in RACES} | {
    benchmark.__name__: benchmark
    for benchmark in (kernels, stages, scaling, ranks, compiler, adaptive)
}


def verdict(row):
    if row.needs is None:
        return ""
    if not row.reaches(row.needs):
        return "MISSED"
    return "aim met" if row.aim is not None and row.reaches(row.aim) else "met"


def table(rows):
    lines = [["measure", "result", "needs", "aim", "verdict", "detail"]]
    for row in rows:
        bounds = ["" if bound is None else f"{bound:g}" for bound in (row.needs, row.aim)]
        value = f"{row.value:.2f}" if row.value < 10 else f"{row.value:.1f}"
        lines.append([row.measure, f"{value} {row.unit}", *bounds, verdict(row), row.detail])
    widths = [max(map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * width for width in widths])
    return "".join(f"| {' | '.join(map(str.ljust, line, widths))} |\n" for line in lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--irkc", type=Path, required=True, help="the one in a build tree")
    parser.add_argument("--output", type=Path, required=True, help="a folder for the results")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; by default all")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is called {min(unknown)}; there are {', '.join(BENCHMARKS)}")
    options.output.mkdir(parents=True, exist_ok=True)

    rows, failures = [], []
    for name in options.names or BENCHMARKS:
        print(f"{name} ...", file=sys.stderr, flush=True)
        start = time.perf_counter()
        try:
            for row in BENCHMARKS[name](options.irkc.resolve(), options.output.resolve()):
                print(f"  {row.measure}: {row.value:.3g} {row.unit}", file=sys.stderr)
                rows.append(row)
        except (OSError, ValueError, subprocess.CalledProcessError) as error:
            failures.append(f"{name} failed: {error}")
        print(f"  took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    print(table(rows), *failures, sep="\n")
    (options.output / "table.md").write_text(table(rows))
    (options.output / "table.json").write_text(json.dumps(list(map(asdict, rows)), indent=1))
    return 1 if failures or "MISSED" in map(verdict, rows) else 0


if __name__ == "__main__":
    sys.exit(main())
