"""The machinery of `make paper`, on its cheapest study and on a small model."""

import importlib
import os
import signal
import sys
import threading
import time

import numpy as np
import pytest
from harness import ENVIRONMENT, EXAMPLES, read_csv
from outputs import RAMP

PAPER = EXAMPLES / "paper"


def test_the_boundary_study_is_drawn_and_not_repeated(irkc):
    pytest.importorskip("matplotlib")
    command = [sys.executable, "-B", PAPER / "reproduce.py", "--jobs", 1, "boundary"]
    assert "[2/2]" in irkc.execute(*command).stdout
    assert "2 runs, of which 2 are done" in irkc.execute(*command).stdout
    assert (irkc.folder / "paper" / "boundary-norm.svg").exists()
    lines = (irkc.folder / "paper" / "boundary.md").read_text().splitlines()
    norms = {line.split()[1]: float(line.split()[3]) for line in lines[-3:]}
    assert norms["ODE"] == 0 and norms["DAE"] == pytest.approx(norms["exact"], abs=1e-3)


@pytest.fixture
def runs(monkeypatch):
    """The module that runs the studies' models, with this build's irkc."""
    monkeypatch.syspath_prepend(PAPER)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for name in ("PATH", "IRKC_CACHE"):
        monkeypatch.setenv(name, ENVIRONMENT[name])
    return importlib.import_module("runs")


def test_a_run_that_is_stopped_goes_on(runs, tmp_path):
    run = runs.Run(os.fspath(RAMP), arguments=("dt=1/8192",))
    runner, table = runs.Runner("irkc", tmp_path), tmp_path / run.name / "monitors.csv"
    thread = threading.Thread(target=runner.execute, args=(run,))
    thread.start()
    while thread.is_alive() and not table.exists():
        time.sleep(0.001)
    runner.stop()
    thread.join()
    assert runner.record(run)["status"] == 128 + signal.SIGTERM and not runner.is_done(run)

    runs.Runner("irkc", tmp_path).execute(run)
    assert "--restart" in runner.record(run)["command"] and runner.is_done(run)
    assert [row["step"] for row in read_csv(table)] == list(range(8193))
    assert runner.result(run).last("total") == pytest.approx(2)


def test_a_run_from_the_end_of_another_counts_its_own_steps(runs, tmp_path):
    start = runs.Run(os.fspath(RAMP), arguments=("T=0.5",))
    run = runs.Run(os.fspath(RAMP), arguments=("dt=0.25", "T=1.25"), start=start)
    runner = runs.Runner("irkc", tmp_path)
    runner.execute(start)
    runner.execute(run)
    result = runner.result(run)
    assert result.steps == result.solves == 3 and result.last("total") == pytest.approx(2.25)


def test_a_failed_solve_is_a_result_and_another_failure_is_not(runs, tmp_path):
    runner = runs.Runner("irkc", tmp_path)
    failing = runs.Run(os.fspath(RAMP), arguments=("trouble=0.3",))
    runner.execute(failing)
    assert runner.is_done(failing) and runner.result(failing) is None

    misspelt = runs.Run(os.fspath(RAMP), arguments=("truble=0.3",))
    with pytest.raises(RuntimeError, match="truble"):
        runner.execute(misspelt)
    assert not runner.is_done(misspelt)


def test_a_peak_is_found_between_coarse_samples(runs):
    """The lift's period is a third, and the runs on other meshes sample it at steps of 0.05."""
    pytest.importorskip("matplotlib")
    t = np.arange(0, 0.4, 0.05)
    when, height = importlib.import_module("cylinder").peak(t, np.cos(6 * np.pi * (t - 0.17)))
    assert when == pytest.approx(0.17, abs=2e-4) and height == pytest.approx(1, abs=1e-3)
