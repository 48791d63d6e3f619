"""Runs irkc, and the programs that it builds, as a user would."""

import csv
import json
import math
import os
import signal
import subprocess
import textwrap
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "dsl-examples"
BUILD = Path(os.environ.get("IRKC_BUILD", ROOT / "build")).resolve()

# No test is timed: this only ends a hang.
PATIENCE = 600

# The irkc and `pkg-config irk` of the build tree, and MPI as any user on any number of cores.
ENVIRONMENT = {
    **{name: value for name, value in os.environ.items() if not name.startswith(("MAKE", "MFL"))},
    "PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}",
    "PKG_CONFIG_PATH": f"{BUILD / 'runtime'}{os.pathsep}{os.environ.get('PKG_CONFIG_PATH', '')}",
    "IRKC_CACHE": str(BUILD / "tests" / "cache"),
    "OMP_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_pml": "ob1",
}


@dataclass
class Result:
    status: int
    stdout: str
    stderr: str
    rows: list = field(default_factory=list)  # of the monitor table, as {name: value}
    stats: dict = field(default_factory=dict)

    @property
    def last(self):
        return self.rows[-1]

    def column(self, name):
        return [row[name] for row in self.rows]


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as table:
        return [{name: float(text) for name, text in row.items()} for row in csv.DictReader(table)]


def ends(text, size=2000):
    """A long output's start, which has the cause of a failure, and its end."""
    return text if len(text) <= 2 * size else f"{text[:size]}\n[...]\n{text[-size:]}"


def rates(errors, ratio=2):
    """The observed orders of errors whose step or mesh size shrinks by `ratio` each time."""
    return [math.log(coarse / fine, ratio) for coarse, fine in zip(errors, errors[1:])]


class Irkc:
    """Works in `folder`. A model is a Path, or text, which is saved there as model.irk.

    `status` is the exit status that a call asserts; None accepts any. `env` adds variables, and
    removes those whose value is None.
    """

    def __init__(self, folder):
        self.folder = folder

    def start(self, *words, env=None, cwd=None):
        """Starts any program in a process group of its own; `finish` waits for it."""
        variables = {**ENVIRONMENT, **(env or {})}
        return subprocess.Popen(
            [str(word) for word in words],
            cwd=cwd or self.folder,
            env={name: str(value) for name, value in variables.items() if value is not None},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )

    def finish(self, process, status=0, timeout=PATIENCE):
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except BaseException:
            os.killpg(process.pid, signal.SIGTERM)  # which mpiexec passes on to its ranks
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
            raise
        report = f"{process.args} ended with {process.returncode}\n{ends(stdout)}{ends(stderr)}"
        assert status in (None, process.returncode), report
        assert "Sanitizer" not in stderr, report
        return Result(process.returncode, stdout, stderr)

    def execute(self, *words, status=0, timeout=PATIENCE, **where):
        """Runs any program: irkc, make, a compiler, a built model."""
        return self.finish(self.start(*words, **where), status, timeout)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(textwrap.dedent(text), encoding="utf-8")
        return path

    def model_words(self, model, defines=None):
        words = [f"-D{name}={value}" for name, value in (defines or {}).items()]
        return [*words, model if isinstance(model, Path) else self.write("model.irk", model).name]

    def run(self, model, *arguments, defines=None, ranks=1, **options):
        """`irkc run`. Adds --csv and --stats unless `arguments` has them, and reads both files."""
        arguments = [str(argument) for argument in arguments]
        files = {}
        for option, name in (("--csv", "monitors.csv"), ("--stats", "stats.json")):
            if option not in arguments:
                (self.folder / name).unlink(missing_ok=True)
                arguments += [option, name]
            files[option] = self.folder / arguments[arguments.index(option) + 1]
        words = ["-n", ranks, *self.model_words(model, defines), *arguments]
        result = self.execute("irkc", "run", *words, **options)
        if files["--csv"].is_file():
            result.rows = read_csv(files["--csv"])
        if files["--stats"].is_file() and result.status == 0:
            result.stats = json.loads(files["--stats"].read_text(encoding="utf-8"))
        return result

    def check(self, model, defines=None, **options):
        """`irkc --check`."""
        return self.execute("irkc", "--check", *self.model_words(model, defines), **options)

    def build(self, model, defines=None, name="model", **options):
        """Emits out/NAME.c, runs make, and returns the program's path."""
        self.execute("irkc", *self.model_words(model, defines), "-o", f"out/{name}.c")
        self.execute("make", "-C", "out", **options)
        return self.folder / "out" / name


# The smallest of models, u' = -rate u, for tests of all that surrounds a model.
DECAY = """\
rate = 2
method = BackwardEuler()
mesh = UnitIntervalMesh(4)
V = FunctionSpace(mesh, "CG", 1)
t = Constant(0)
dt = Constant(0.5)
u = Function(V).assign(1)
v = TestFunction(V)
stepper = TimeStepper((Dt(u) + rate * u) * v * dx, method, t, dt, u)
stepper.monitor(mass=u * dx)
stepper.run(1)
"""


def decayed(rate):
    """DECAY's final mass: two steps of backward Euler."""
    return (1 + rate / 2) ** -2
