"""Cahn-Hilliard: the energy, the final states, and the error against the step and the run time."""

from __future__ import annotations

from itertools import product

import meshio
import numpy as np
from methods import METHODS, RADAUS, REFERENCE, Method, multigrid, newton_krylov
from report import Report, Sweep, add_legend, against_step, against_time, panels, write_costs
from runs import Result, Run

STAR = {"ksp_type": "chebyshev", "ksp_chebyshev_esteig": "0,0.25,0,1.1", "pc_type": "star"}
MONOLITHIC = newton_krylov(1e-10) + multigrid(**STAR)
STEPS = [5e-6 / 2**k for k in range(5)]
PICTURED_STEP = STEPS[1]


def ch_run(method: Method, dt: float, *arguments: str) -> Run:
    return Run("cahn_hilliard.irk", method.defines, (f"dt={dt}", *arguments))


def reference_run(full: bool) -> Run:
    return ch_run(REFERENCE, STEPS[-1 if full else -2], "--output", "c.pvd")


def sweep_runs(full: bool) -> dict[tuple[Method, float], Run]:
    steps, solver = (STEPS, MONOLITHIC) if full else (STEPS[:3], ())
    return {
        (m, dt): ch_run(m, dt, *solver, *(("--output", "c.pvd") if dt == PICTURED_STEP else ()))
        for m, dt in product(METHODS, steps)
    }


def multigrid_runs(full: bool) -> dict[tuple[Method, float], Run]:
    """The paper's solver over the first steps, where the sweep does without it."""
    cases = [] if full else product(METHODS, STEPS[1:2])
    return {(m, dt): ch_run(m, dt, "T=5e-6", *MONOLITHIC) for m, dt in cases}


def runs(full: bool) -> list[Run]:
    return [reference_run(full), *sweep_runs(full).values(), *multigrid_runs(full).values()]


def write_states(report: Report, states: dict[str, Result]) -> None:
    figure, axes = panels(1, len(states))
    for panel, (title, result) in zip(axes, states.items()):
        grid = meshio.read(result.folder / "c_1.vtu")
        x, y, c = grid.points[:, 0], grid.points[:, 1], grid.point_data["c"]
        panel.grid(False)
        shades = panel.tripcolor(x, y, c, shading="gouraud", cmap="RdBu_r", vmin=-1, vmax=1)
        panel.set(title=title, aspect=1, xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
    figure.colorbar(shades, ax=axes, shrink=0.8, label="c")
    report.save(figure, "states", "png")


def write_energy(report: Report, sweep: Sweep, reference: Result) -> None:
    figure, axes = panels(1, 2, sharey=True)
    for panel, dt in zip(axes, (STEPS[1], STEPS[3])):
        curves = {method: results[dt] for method, results in sweep.items() if dt in results}
        for method, result in {**curves, REFERENCE: reference}.items():
            panel.plot(result.column("t"), result.column("energy"), lw=1, **method.style)
        panel.set(title=f"energy, dt = {dt:g}", xlabel="t")
        panel.ticklabel_format(axis="x", scilimits=(0, 0))
    add_legend(figure, axes[1])
    report.save(figure, "energy")
    title = "greatest change of the energy in a step"
    report.sweep_table(title, sweep, lambda result: np.diff(result.column("energy")).max())


def write(report: Report, full: bool) -> None:
    sweep, reference = report.sweep(sweep_runs(full)), report.needed(reference_run(full))
    pictured = [method for method in RADAUS[1:3] if PICTURED_STEP in sweep[method]]
    states = {f"{m.name}, dt = {PICTURED_STEP:g}": sweep[m][PICTURED_STEP] for m in pictured}
    write_states(report, {**states, "reference": reference})
    write_energy(report, sweep, reference)
    write_costs(report, sweep, "costs")
    if not full:
        write_costs(report, report.sweep(multigrid_runs(full)), "multigrid")

    def error(result: Result) -> float:
        return abs(result.last("energy") / reference.last("energy") - 1)

    title = "relative error in the final energy"
    figure, axes = panels(1, 2, sharey=True)
    against_step(axes[0], sweep, title, error)
    against_time(axes[1], sweep, title, error)
    add_legend(figure, axes[0])
    report.save(figure, "errors")
    report.sweep_table(title, sweep, error)
