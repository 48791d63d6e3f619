"""Cahn-Hilliard: the energy, the final states, and the error against the step and the run time."""

from __future__ import annotations

from itertools import product

import meshio
import numpy as np
from methods import METHODS, RADAUS, REFERENCE, Method, multigrid, newton_krylov
from report import COSTS, Report, Sweep, add_legend, against_step, against_time, panels, write_costs
from runs import Result, Run

STAR = {"ksp_type": "chebyshev", "ksp_chebyshev_esteig": "0,0.25,0,1.1", "pc_type": "star"}
MONOLITHIC = newton_krylov(1e-10) + multigrid(**STAR)
STEPS = [5e-6 / 2**k for k in range(5)]
PICTURED_STEP = STEPS[1]


def ch_run(method: Method, dt: float, *arguments: str) -> Run:
    return Run("cahn_hilliard.irk", method.defines, (f"dt={dt}", *arguments))


def reference_run(full: bool) -> Run:
    return ch_run(REFERENCE, STEPS[-1 if full else -2], "--output", "c.pvd")


def long_run() -> Run:
    """With adaptive steps, until the energy levels off."""
    defines = (*RADAUS[2].defines, "adaptive={'tol': 1e-3}")
    return Run("cahn_hilliard.irk", defines, ("dt=1e-7", "T=4e-3", "--output", "c.pvd"))


def sweep_runs(full: bool) -> dict[tuple[Method, float], Run]:
    steps, solver = (STEPS, MONOLITHIC) if full else (STEPS[:3], ())
    return {
        (m, dt): ch_run(m, dt, *solver, *(("--output", "c.pvd") if dt == PICTURED_STEP else ()))
        for m, dt in product(METHODS, steps)
    }


def multigrid_runs(full: bool) -> dict[tuple[Method, float], Run]:
    """The paper's solver over the first steps, where the sweep does without it.

    The step is too long for backward Euler.
    """
    cases = [] if full else product(METHODS[1:], STEPS[1:2])
    return {(m, dt): ch_run(m, dt, "T=5e-6", *MONOLITHIC) for m, dt in cases}


def runs(full: bool) -> list[Run]:
    sweeps = [*sweep_runs(full).values(), *multigrid_runs(full).values()]
    return [reference_run(full), long_run(), *sweeps]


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


def greatest_change(result: Result) -> float:
    return float(np.diff(result.column("energy")).max())


def write_energy(report: Report, sweep: Sweep, reference: Result) -> None:
    figure, axes = panels(1, 3)
    long = report.needed(long_run())
    axes[2].plot(long.column("t"), long.column("energy"), lw=1, **RADAUS[2].style)
    axes[2].set(title="energy, adaptive steps", xlabel="t")
    for panel, dt in zip(axes, STEPS[1:3]):
        curves = {method: results[dt] for method, results in sweep.items() if dt in results}
        for method, result in {**curves, REFERENCE: reference}.items():
            panel.plot(result.column("t"), result.column("energy"), lw=1, **method.style)
        panel.set(title=f"energy, dt = {dt:g}", xlabel="t")
    for panel in axes:
        panel.ticklabel_format(axis="x", scilimits=(0, 0))
    add_legend(figure, axes[1])
    report.save(figure, "energy")
    title = "greatest change of the energy in a step"
    report.sweep_table(title, sweep, greatest_change)
    row = [long.stats["steps"], long.last("energy"), greatest_change(long)]
    report.table("Adaptive steps", ["steps", "final energy", title], [row])


def write(report: Report, full: bool) -> None:
    sweep, reference = report.sweep(sweep_runs(full)), report.needed(reference_run(full))
    pictured = [method for method in RADAUS[1:3] if PICTURED_STEP in sweep[method]]
    states = {f"{m.name}\ndt = {PICTURED_STEP:g}": sweep[m][PICTURED_STEP] for m in pictured}
    states |= {"reference": reference, "levelled off": report.needed(long_run())}
    write_states(report, states)
    write_energy(report, sweep, reference)
    write_costs(report, sweep, has_krylov=full)
    if not full:
        first_steps = report.sweep(multigrid_runs(full))
        rows = [
            [method.name, *(measure(result) for measure in COSTS.values())]
            for method, results in first_steps.items()
            for result in results.values()
        ]
        report.table("Monolithic multigrid, over two steps", ["method", *COSTS], rows)

    def error(result: Result) -> float:
        return abs(result.last("energy") / reference.last("energy") - 1)

    title = "relative error in the final energy"
    figure, axes = panels(1, 2, sharey=True)
    against_step(axes[0], sweep, title, error)
    against_time(axes[1], sweep, title, error)
    add_legend(figure, axes[0])
    report.save(figure, "errors")
    report.sweep_table(title, sweep, error)
