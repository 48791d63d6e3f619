"""Whole processes under a stopwatch, and the rows of the benchmark's table."""

import csv
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
MODELS = ROOT / "tests" / "cases" / "models"
PEER = [sys.executable, str(HERE / "peer" / "run")]

ENVIRONMENT = {
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}


@dataclass
class Row:
    measure: str
    value: float
    unit: str
    needs: Optional[float] = None
    aim: Optional[float] = None
    higher_is_better: bool = True
    detail: str = ""

    def reaches(self, bound):
        return self.value >= bound if self.higher_is_better else self.value <= bound


@dataclass
class Run:
    seconds: float
    megabytes: float
    monitors: dict  # of the last step
    stats: dict


def irkc_command(irkc, model, *arguments, defines=None, ranks=1):
    """`irkc run`, with the program's arguments."""
    parallel = ["-n", str(ranks)] if ranks > 1 else []
    return [str(irkc), "run", *parallel, *define_flags(defines), str(model), *arguments]


def peer_command(model, *arguments, defines=None):
    return [*PEER, *define_flags(defines), str(model), *arguments]


def define_flags(defines):
    return [word for name, value in (defines or {}).items() for word in ("-D", f"{name}={value}")]


def keep_to_one_core():
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def stopwatch(command, cwd=None, one_core=True, environment=None, stdout=None):
    """The wall seconds and the peak megabytes of a process, which must succeed."""
    start = time.perf_counter()
    child = subprocess.Popen(
        command,
        cwd=cwd,
        env=os.environ | ENVIRONMENT | (environment or {}),
        stdout=stdout,
        preexec_fn=keep_to_one_core if one_core else None,
    )
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    return seconds, usage.ru_maxrss / 1024


def run(command, cwd=None, **how):
    """Runs a model, by irkc or by the peer."""
    with tempfile.TemporaryDirectory() as scratch:
        table, stats = Path(scratch) / "monitors.csv", Path(scratch) / "stats.json"
        words = [*command, "--quiet", "--csv", str(table), "--stats", str(stats)]
        seconds, megabytes = stopwatch(words, cwd or scratch, **how)
        last = list(csv.DictReader(table.read_text().splitlines()))[-1]
        monitors = {name: float(value) for name, value in last.items()}
        return Run(seconds, megabytes, monitors, json.loads(stats.read_text()))


def median_run(command, repeats=3, **how):
    return sorted((run(command, **how) for _ in range(repeats)), key=lambda r: r.seconds)[
        repeats // 2
    ]


def json_output(command):
    """The JSON that a process prints."""
    with tempfile.TemporaryFile("w+") as output:
        stopwatch(command, stdout=output)
        output.seek(0)
        return json.load(output)


def require_agreement(ours, theirs, rtol, atol):
    for name, value in theirs.items():
        if not abs(ours[name] - value) <= rtol * abs(value) + atol:
            raise ValueError(f"the answers differ: {name} = {ours[name]} against {value}")
