"""Runs models through irkc, and keeps each result in a folder of its own, so that none is repeated.

A run that is asked to stop saves a checkpoint, and goes on from it next time. A run that is killed
starts again, because the time that it had used is lost.
"""

from __future__ import annotations

import hashlib
import json
import os
import shlex
import shutil
import signal
import subprocess
import threading
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from methods import DEFAULT_SOLVER, Solver

HERE = Path(__file__).resolve().parent
NEVER = "1000000000"  # for --every: only the first and the last step
DONE, SOLVE_FAILED = 0, 1  # exit statuses
STOPPED = (128 + signal.SIGINT, 128 + signal.SIGTERM)


@dataclass(frozen=True)
class Run:
    """`defines` are irkc's -D options, and `arguments` the program's.

    With a `start`, the run goes on from that run's final state, and only its own steps count.
    """

    model: str
    defines: tuple[str, ...] = ()
    arguments: tuple[str, ...] = ()
    solver: Solver = DEFAULT_SOLVER
    start: Run | None = None

    @property
    def name(self) -> str:
        """Changes with the model's text, so that a result is never taken for another model's."""
        text = (HERE / self.model).read_text(encoding="utf-8") + repr(self)
        return f"{Path(self.model).stem}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"

    def __str__(self) -> str:
        words = " ".join([self.model, *self.defines, *self.arguments])
        return f"{words.replace(f'{HERE}{os.sep}', '')}, {self.solver.name}"


@dataclass
class Result:
    """A run that reached its end. A DIRK has a solve for each stage, other methods one a step."""

    folder: Path
    seconds: float  # of CPU time, for the whole program
    steps: int
    solves: int
    newton_iterations: int
    krylov_iterations: int

    @cached_property
    def monitors(self) -> np.ndarray:
        return np.genfromtxt(self.folder / "monitors.csv", delimiter=",", names=True)

    def last(self, name: str) -> float:
        return float(self.monitors[name][-1])


class Runner:
    """Its `execute` may be called from several threads."""

    def __init__(self, irkc: str, folder: Path) -> None:
        self.irkc = irkc
        self.folder = folder
        self.stopping = False
        self.children: set[int] = set()
        self.compiled: set[tuple[str, ...]] = set()
        self.lock = threading.RLock()

    def record(self, run: Run) -> dict[str, Any]:
        path = self.folder / run.name / "record.json"
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}

    def is_done(self, run: Run) -> bool:
        return self.record(run).get("status") in (DONE, SOLVE_FAILED)

    def counts(self, run: Run) -> np.ndarray:
        """Those of a `Result`, but since t = 0."""
        stats = json.loads((self.folder / run.name / "stats.json").read_text(encoding="utf-8"))
        names = ("steps", "nonlinear_solves", "nonlinear_iterations", "linear_iterations")
        return np.array([stats[name] for name in names])

    def result(self, run: Run) -> Result | None:
        """None if its solver failed."""
        record = self.record(run)
        if record["status"] != DONE:
            return None
        counts = self.counts(run) - (self.counts(run.start) if run.start else 0)
        return Result(self.folder / run.name, record["seconds"], *counts.tolist())

    def stop(self) -> None:
        with self.lock:
            self.stopping = True
            for child in self.children:
                os.kill(child, signal.SIGTERM)

    def wait_for(self, words: list[str], folder: Path) -> tuple[int, float, str]:
        """A command's exit status, its CPU time, and what it said on standard error."""
        with open(folder / "log.txt", "w", encoding="utf-8") as log, self.lock:
            if self.stopping:
                return -signal.SIGTERM, 0, ""
            child = subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=log)
            self.children.add(child.pid)
        os.waitid(os.P_PID, child.pid, os.WEXITED | os.WNOWAIT)
        with self.lock:  # the number is free for reuse once the child is reaped
            self.children.remove(child.pid)
            _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        said = (folder / "log.txt").read_text(encoding="utf-8").strip()
        return child.returncode, usage.ru_utime + usage.ru_stime, said

    def compile(self, command: list[str], folder: Path) -> None:
        """Puts the program into irkc's cache, off the run's clock."""
        if tuple(command) in self.compiled:
            return
        status, _, said = self.wait_for([*command, "--help"], folder)
        if status != 0 and not self.stopping:
            raise RuntimeError(f"{shlex.join(command)} failed:\n{said}")
        self.compiled.add(tuple(command))

    def restart_arguments(self, run: Run, was_stopped: bool) -> list[str]:
        if run.start and not was_stopped:
            shutil.copy(self.folder / run.start.name / "state", self.folder / run.name / "state")
        return ["--restart", "state"] if run.start or was_stopped else []

    def execute(self, run: Run) -> None:
        """Its `start` must be done. A failed solve is a result; any other failure raises."""
        folder = self.folder / run.name
        folder.mkdir(parents=True, exist_ok=True)
        command = [self.irkc, "run", *(f"-D{each}" for each in run.defines), str(HERE / run.model)]
        self.compile(command, folder)
        if self.stopping:
            return

        earlier = self.record(run)
        (folder / "record.json").unlink(missing_ok=True)
        command += [*run.arguments, *run.solver.options, "--quiet", "--every", NEVER]
        command += ["--csv", "monitors.csv", "--stats", "stats.json", "--checkpoint", "state"]
        command += self.restart_arguments(run, was_stopped=bool(earlier))
        status, seconds, said = self.wait_for(command, folder)
        solve_failed = status == SOLVE_FAILED and "the step from t = " in said
        if status not in (DONE, *STOPPED) and not solve_failed:
            if self.stopping:  # the signal came before the program could catch it
                return
            raise RuntimeError(f"{run} ended with status {status}:\n{said}")

        seconds += earlier.get("seconds", 0)
        record = {"command": command, "status": status, "seconds": seconds, "said": said}
        (folder / "record.new").write_text(json.dumps(record, indent=2), encoding="utf-8")
        (folder / "record.new").replace(folder / "record.json")
