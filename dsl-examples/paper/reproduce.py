"""Runs the studies of Kirby and MacLachlan's "Extending Irksome", and draws their figures."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import boundary
import cahn_hilliard
import cylinder
import heat
from report import Report
from runs import Run, Runner

STUDIES = {study.__name__: study for study in (boundary, heat, cylinder, cahn_hilliard)}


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
    return options


def execute_all(runner: Runner, runs: list[Run], jobs: int) -> None:
    waiting = [run for run in runs if not runner.is_done(run)]
    done = len(runs) - len(waiting)
    print(f"{len(runs)} runs, of which {done} are done", flush=True)
    with ThreadPoolExecutor(jobs) as pool:
        futures = {pool.submit(runner.execute, run): run for run in waiting}
        try:
            for future in as_completed(futures):
                record, run = future.result(), futures[future]
                if not runner.is_done(run):
                    continue
                done += 1
                outcome = f"{record['seconds']:.1f} s" if record["status"] == 0 else "solve failed"
                print(f"[{done}/{len(runs)}] {run}: {outcome}", flush=True)
        finally:
            runner.stop()


def main() -> int:
    options = parse_arguments()
    irkc = os.path.abspath(options.irkc) if os.sep in options.irkc else options.irkc
    runner = Runner(irkc, options.folder / "runs")
    studies = [STUDIES[name] for name in options.studies or STUDIES]
    runs = list(dict.fromkeys(run for study in studies for run in study.runs(options.full)))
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
    print(f"the runs took {minutes:.1f} minutes of CPU time; see {options.folder.resolve()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
