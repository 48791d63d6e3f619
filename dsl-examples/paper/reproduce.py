"""Runs the studies of Kirby and MacLachlan's "Extending Irksome", and draws their figures."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import boundary
import cahn_hilliard
import cylinder
import cylinder_preconditioners
import heat
from report import Report
from runs import DONE, Run, Runner

STUDIES = {
    study.__name__: study
    for study in (boundary, heat, cylinder, cylinder_preconditioners, cahn_hilliard)
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--irkc", default="irkc")
    parser.add_argument("--folder", type=Path, default=Path("paper"), help="for the results")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="runs at a time")
    parser.add_argument("--full", action="store_true", help="take the paper's whole range")
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=", ".join(STUDIES))
    options = parser.parse_args()
    for name in set(options.studies) - set(STUDIES):
        parser.error(f"there is no study '{name}'; the studies are {', '.join(STUDIES)}")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    return options


def execute_batch(runner: Runner, batch: list[Run], jobs: int) -> Iterator[Run]:
    """Yields each run as it gets done. One that raises stops the others."""
    with ThreadPoolExecutor(jobs) as pool:
        futures = {pool.submit(runner.execute, run): run for run in batch}
        try:
            for future in as_completed(futures):
                future.result()
                if runner.is_done(futures[future]):
                    yield futures[future]
        except BaseException:
            runner.stop()
            raise


def execute_all(runner: Runner, runs: list[Run], jobs: int) -> None:
    """First those that others start from."""
    waiting = [run for run in runs if not runner.is_done(run)]
    done = len(runs) - len(waiting)
    print(f"{len(runs)} runs, of which {done} are done", flush=True)
    starts = {run.start for run in waiting}
    for batch in ([r for r in waiting if r in starts], [r for r in waiting if r not in starts]):
        for run in execute_batch(runner, batch, jobs):
            done += 1
            record = runner.record(run)
            outcome = "" if record["status"] == DONE else ", solve failed"
            print(f"[{done}/{len(runs)}] {run}: {record['seconds']:.1f} s{outcome}", flush=True)


def main() -> int:
    options = parse_arguments()
    began = time.monotonic()
    irkc = os.path.abspath(options.irkc) if os.sep in options.irkc else options.irkc
    runner = Runner(irkc, options.folder / "runs")
    studies = [STUDIES[name] for name in options.studies or STUDIES]
    runs = [run for study in studies for run in study.runs(options.full)]
    runs = list(dict.fromkeys([run.start for run in runs if run.start] + runs))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: runner.stop())
    try:
        execute_all(runner, runs, options.jobs)
    except (RuntimeError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    if not all(map(runner.is_done, runs)):
        print("stopped; the same command goes on from here", file=sys.stderr)
        return 1
    for study in studies:
        report = Report(runner, options.folder, study.__name__)
        study.write(report, options.full)
        report.close()
    minutes = sum(runner.record(run)["seconds"] for run in runs) / 60
    elapsed = (time.monotonic() - began) / 60
    print(f"the runs took {minutes:.1f} minutes of CPU time, and this call {elapsed:.1f} minutes")
    print(f"the figures and tables are in {options.folder.resolve()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
