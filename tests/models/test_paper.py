"""The machinery of `make paper`, on its cheapest study."""

import os
import signal
import sys
import threading
import time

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


def test_a_run_that_is_stopped_goes_on(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(PAPER)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for name in ("PATH", "IRKC_CACHE"):
        monkeypatch.setenv(name, ENVIRONMENT[name])
    from runs import Run, Runner

    run = Run(os.fspath(RAMP), arguments=("dt=1/8192",))
    runner, table = Runner("irkc", tmp_path), tmp_path / run.name / "monitors.csv"
    thread = threading.Thread(target=runner.execute, args=(run,))
    thread.start()
    while thread.is_alive() and not table.exists():
        time.sleep(0.001)
    runner.stop()
    thread.join()
    assert runner.record(run)["status"] == 128 + signal.SIGTERM and not runner.is_done(run)

    record = Runner("irkc", tmp_path).execute(run)
    assert "--restart" in record["command"] and runner.is_done(run)
    assert [row["step"] for row in read_csv(table)] == list(range(8193))
    assert runner.result(run).last("total") == pytest.approx(2)
