"""Runs models through irkc, and keeps each result in a folder of its own, so that none is repeated.

A run that is asked to stop saves a checkpoint, and goes on from it next time. A run that is killed
starts again, because the time that it had used is lost.
"""

from __future__ import annotations

import hashlib
import json
import os
import shlex
import signal
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).resolve().parent
NEVER = "1000000000"  # for --every: only the first and the last step
STOPPED = (128 + signal.SIGINT, 128 + signal.SIGTERM)


@dataclass(frozen=True)
class Run:
    """`defines` are irkc's -D options, and `arguments` the program's."""

    model: str
    defines: tuple[str, ...] = ()
    arguments: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """Changes with the model's text, so that a result is never taken for another model's."""
        text = (HERE / self.model).read_text(encoding="utf-8") + repr(self)
        return f"{Path(self.model).stem}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"

    def __str__(self) -> str:
        settings = [word for word in (*self.defines, *self.arguments) if "=" in word]
        return " ".join([self.model, *settings])


@dataclass
class Result:
    """A run that reached its end."""

    folder: Path
    seconds: float  # of CPU time, for the whole program
    stats: dict[str, Any]

    def column(self, name: str) -> np.ndarray:
        return np.genfromtxt(self.folder / "monitors.csv", delimiter=",", names=True)[name]

    def last(self, name: str) -> float:
        return float(self.column(name)[-1])

    @property
    def newton_per_solve(self) -> float:
        return self.stats["nonlinear_iterations"] / self.stats["nonlinear_solves"]

    @property
    def krylov_per_newton(self) -> float:
        return self.stats["linear_iterations"] / self.stats["nonlinear_iterations"]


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
        return self.record(run).get("status") in (0, 1)

    def result(self, run: Run) -> Result | None:
        """None if its solver failed."""
        record, folder = self.record(run), self.folder / run.name
        if record["status"] != 0:
            return None
        stats = json.loads((folder / "stats.json").read_text(encoding="utf-8"))
        return Result(folder, record["seconds"], stats)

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

    def execute(self, run: Run) -> dict[str, Any]:
        """Returns the run's record. A failed solve is a result; any other failure raises."""
        folder = self.folder / run.name
        folder.mkdir(parents=True, exist_ok=True)
        command = [self.irkc, "run", *(f"-D{each}" for each in run.defines), str(HERE / run.model)]
        self.compile(command, folder)
        if self.stopping:
            return {}

        earlier = self.record(run)
        (folder / "record.json").unlink(missing_ok=True)
        command += [*run.arguments, "--quiet", "--csv", "monitors.csv", "--stats", "stats.json"]
        command += ["--every", NEVER, "--checkpoint", "state"]
        command += ["--restart", "state"] if earlier else []
        status, seconds, said = self.wait_for(command, folder)
        if status not in (0, *STOPPED) and self.stopping:
            return {}
        if status not in (0, *STOPPED) and not (status == 1 and "the step from t = " in said):
            raise RuntimeError(f"{run} ended with status {status}:\n{said}")

        seconds += earlier.get("seconds", 0)
        record = {"command": command, "status": status, "seconds": seconds, "said": said}
        (folder / "record.new").write_text(json.dumps(record, indent=2), encoding="utf-8")
        (folder / "record.new").replace(folder / "record.json")
        if status not in STOPPED:
            (folder / "state").unlink()
        return record
