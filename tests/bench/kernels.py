"""The element kernels, with their gathers and scatters: against one lane, DOLFINx and the peak."""

import os
import platform
import re
import shlex
import subprocess
import tempfile
from functools import reduce
from pathlib import Path

from measure import HERE, MODELS, ROOT, Row, define_flags, json_output, peer_command

CC = shlex.split(os.environ.get("CC", "cc"))
CFLAGS = ["-std=c11", "-O2", "-march=native", "-ffp-contract=fast", "-fno-math-errno"]
TURNS = 3
KERNELS = {"residual": "residual", "action": "Jacobian action"}

ARITHMETIC = re.compile(r"\tv?(add|sub|mul|div|sqrt|fn?m(?:add|sub)\d*)([ps])d\t(.*)")
# Adds to a counter, and leaves the flags and the stack alone.
COUNT = """\tmovq\t%rax, bench_saved(%rip)
\tmovq\tbench_operations(%rip), %rax
\tleaq\t{}(%rax), %rax
\tmovq\t%rax, bench_operations(%rip)
\tmovq\tbench_saved(%rip), %rax
"""


def with_counters(assembly):
    """x86-64 assembly that also counts the floating-point operations that it executes."""
    for line in assembly.splitlines(keepends=True):
        if match := ARITHMETIC.match(line):
            operation, form, operands = match.groups()
            lanes = 1 if form == "s" else 8 if "zmm" in operands else 4 if "ymm" in operands else 2
            yield COUNT.format(lanes * (2 if operation.startswith("f") else 1))
        yield line


class Bench:
    """kernels.c, linked to one model's emitted C."""

    def __init__(self, irkc, folder, model, defines, constants):
        self.folder, self.constants = Path(folder), constants
        emit = [irkc, "--emit=library", "--no-makefile", *define_flags(defines), model]
        self.call(*emit, "-o", "bench.c")
        environment = os.environ | {"PKG_CONFIG_PATH": str(irkc.parent / "runtime")}
        query = ["pkg-config", "--cflags", "--libs", "irk"]
        self.flags = shlex.split(subprocess.check_output(query, env=environment, text=True))
        includes = [f"-I{path}" for path in (ROOT, ROOT / "runtime", irkc.parent)]
        self.compile("-D_XOPEN_SOURCE=700", *includes, "-c", HERE / "kernels.c")

    def call(self, *command):
        subprocess.run(command, cwd=self.folder, check=True)

    def compile(self, *arguments):
        self.call(*CC, *CFLAGS, *arguments, *self.flags, "-lm")

    def build(self, name, *sources):
        """Returns the command that measures."""
        self.compile(*sources, "kernels.o", "-o", name)
        return [self.folder / name, *self.constants]

    def widths(self):
        return self.build("native", "bench.c"), self.build("scalar", "-DIRK_LANES=1", "bench.c")

    def count(self):
        self.compile("-S", "bench.c")
        assembly = self.folder / "bench.s"
        assembly.write_text("".join(with_counters(assembly.read_text())))
        return json_output(self.build("counted", "bench.s"))


def rate(result, kernel):
    return f"{result['cells'] / result[kernel]['seconds'] / 1e6:.2f}"


def better(first, second):
    """Of two results of one command: the lesser of each time, and the greater peak."""
    if isinstance(first, dict):
        merged = {key: better(value, second[key]) for key, value in first.items()}
        return merged | {key: max(first[key], second[key]) for key in first.keys() & {"peak"}}
    return min(first, second)


def best_in_turns(*commands):
    """A shared machine's speed drifts, so the commands take turns and each keeps its best."""
    turns = [[json_output(command) for command in commands] for _ in range(TURNS)]
    return [reduce(better, results) for results in zip(*turns)]


def own_rows(title, bench, native, scalar):
    for kernel, name in KERNELS.items():
        yield Row(
            f"{title} {name}, against one lane",
            scalar[kernel]["seconds"] / native[kernel]["seconds"],
            "times faster",
            3,
            detail=f"{rate(native, kernel)} million cells a second against {rate(scalar, kernel)}",
        )
    if platform.machine() != "x86_64":
        return
    counted = bench.count()
    for kernel, name in KERNELS.items():
        speed = counted[kernel]["operations"] / native[kernel]["seconds"]
        yield Row(
            f"{title} {name}, share of peak",
            100 * speed / native["peak"],
            "%",
            detail=f"{speed / 1e9:.1f} of {native['peak'] / 1e9:.1f} GF/s",
        )


def peer_rows(title, native, peer):
    targets = [(kernel, name, 5, 8) for kernel, name in KERNELS.items()]
    for kernel, name, needs, aim in [*targets, ("matrices", "Jacobian into matrices", 30, 80)]:
        ours, theirs = (
            1e9 * t / native["cells"] for t in (native[kernel]["seconds"], peer[kernel])
        )
        detail = f"{ours:.0f} ns a cell against {theirs:.0f}"
        measure = f"{title} {name}, against DOLFINx"
        yield Row(measure, theirs / ours, "times faster", needs, aim, detail=detail)


def kernels(irkc, output):
    """Three RadauIIA stages of the heat equation in S3, and of Navier-Stokes in Taylor-Hood."""
    defines = {"method": "RadauIIA(3)"}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(irkc, folder, MODELS / "heat.irk", defines | {"degree": 3}, ["N=64"])
        yield from own_rows("heat", bench, *best_in_turns(*bench.widths()))
    with tempfile.TemporaryDirectory() as folder:
        model, constants = MODELS / "cylinder.irk", ["levels=2"]
        bench = Bench(irkc, folder, model, defines, constants)
        theirs = peer_command(model, *constants, "--kernels", defines=defines)
        native, scalar, peer = best_in_turns(*bench.widths(), theirs)
        yield from own_rows("Navier-Stokes", bench, native, scalar)
    yield from peer_rows("Navier-Stokes", native, peer)
