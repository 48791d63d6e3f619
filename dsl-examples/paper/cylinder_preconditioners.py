"""Flow past a cylinder: Rana's preconditioner against monolithic multigrid."""

from __future__ import annotations

from functools import partial
from itertools import product

from cylinder import MONOLITHIC, NEWTON, VANKA, short_run, whole_run
from methods import RADAUS, Solver, multigrid, petsc_options
from report import COSTS, Report, panels, start_at_zero, wrap
from runs import Run

METHODS = RADAUS[1:]
RANA = Solver("Rana", NEWTON + petsc_options(pc_type="rana") + multigrid(VANKA, "block_"))


def curves(full: bool) -> dict[str, list[Run]]:
    """On all of [0, 1], or for a few steps from its middle."""
    run = partial(whole_run, end=1) if full else partial(short_run, begin=0.5, steps=5)
    return {
        f"{solver.name}, dt = {dt}": [run(method, dt, solver) for method in METHODS]
        for dt, solver in product((0.01, 0.005) if full else (0.01,), (RANA, MONOLITHIC))
    }


def runs(full: bool) -> list[Run]:
    return [run for curve in curves(full).values() for run in curve]


def write(report: Report, full: bool) -> None:
    figure, axes = panels(1, len(COSTS))
    stages = [method.stages for method in METHODS]
    for panel, (title, cost) in zip(axes, COSTS.items()):
        rows = []
        for name, curve in curves(full).items():
            values = [cost(report.needed(run)) for run in curve]
            panel.plot(stages, values, "o-", label=name)
            rows.append([name, *values])
        panel.set(title=wrap(title), xlabel="stages", xticks=stages)
        start_at_zero(panel)
        report.table(title, ["stages", *stages], rows)
    axes[1].legend()
    report.save(figure, "costs")
