"""Flow past a cylinder: Rana's preconditioner against monolithic multigrid."""

from __future__ import annotations

from functools import partial
from itertools import product

from cylinder import MONOLITHIC, NEWTON, VANKA, short_run, whole_run
from methods import RADAUS, Solver, multigrid, petsc_options
from report import COSTS, Report, SolverRuns, write_by_stages
from runs import Run

METHODS = RADAUS[1:]
RANA = Solver("Rana", NEWTON + petsc_options(pc_type="rana") + multigrid(VANKA, "block_"))


def curves(full: bool) -> SolverRuns:
    """On all of [0, 1], or for a few steps from its middle."""
    run = partial(whole_run, end=1) if full else partial(short_run, begin=0.5, steps=5)
    return {
        f"{solver.name}, dt = {dt}": {m.stages: run(m, dt, solver) for m in METHODS}
        for dt, solver in product((0.01, 0.005) if full else (0.01,), (RANA, MONOLITHIC))
    }


def runs(full: bool) -> list[Run]:
    return [run for curve in curves(full).values() for run in curve.values()]


def write(report: Report, full: bool) -> None:
    write_by_stages(report, "costs", curves(full), COSTS)
