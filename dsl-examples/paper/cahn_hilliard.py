"""Cahn-Hilliard: the energy, the final states, the paper's solver, and the error in time.

As for the cylinder, the default sweep takes its errors with irkc's default solver.
"""

from __future__ import annotations

from itertools import product
from xml.etree import ElementTree

import meshio
import numpy as np
from methods import (
    DEFAULT_SOLVER,
    METHODS,
    REFERENCE,
    Method,
    Solver,
    multigrid,
    newton_krylov,
    radau,
)
from report import Report, SweepRuns, add_legend, panels, write_errors, write_multigrid
from runs import Result, Run

MODEL = "cahn_hilliard.irk"
STEPS = [5e-6, 2.5e-6, 1.25e-6, 6.25e-7, 3.125e-7]
FIELDS = ("--output", "c.pvd")

STAR = {"ksp_type": "chebyshev", "ksp_chebyshev_esteig": "0,0.25,0,1.1", "pc_type": "star"}
MONOLITHIC = Solver("monolithic", newton_krylov(1e-10) + multigrid(STAR))

# Until the energy levels off.
ADAPTIVE = Run(
    MODEL, (*radau(3).defines, "adaptive={'tol': 1e-3}"), ("dt=1e-7", "T=4e-3", *FIELDS)
)

# The methods and step sizes whose final states are drawn.
PICTURED = [(radau(2), 2.5e-6), (radau(3), 2.5e-6), (radau(1), 6.25e-7), (radau(2), 6.25e-7)]


def whole_run(method: Method, dt: float, solver: Solver = DEFAULT_SOLVER) -> Run:
    return Run(MODEL, method.defines, (f"dt={dt}", *FIELDS), solver)


def short_run(method: Method, dt: float) -> Run:
    """Five steps of the paper's solver, while the energy falls at its fastest."""
    begin = 2e-5
    start = Run(MODEL, radau(3).defines, (f"dt={STEPS[2]}", f"T={begin}"))
    return Run(MODEL, method.defines, (f"dt={dt}", f"T={begin + 5 * dt:.10g}"), MONOLITHIC, start)


def reference_run(full: bool) -> Run:
    return whole_run(REFERENCE, min(dt for _, dt in accuracy_runs(full)))


def accuracy_runs(full: bool) -> SweepRuns:
    steps, solver = (STEPS, MONOLITHIC) if full else (STEPS[:3], DEFAULT_SOLVER)
    cases = [*product(METHODS, steps), *PICTURED]
    return {(method, dt): whole_run(method, dt, solver) for method, dt in cases}


def multigrid_runs(full: bool) -> SweepRuns:
    if full:
        return accuracy_runs(full)
    return {case: short_run(*case) for case in product(METHODS, STEPS[1:])}


def runs(full: bool) -> list[Run]:
    sweeps = [*accuracy_runs(full).values(), *multigrid_runs(full).values()]
    return [reference_run(full), ADAPTIVE, *sweeps]


def final_state(result: Result) -> meshio.Mesh:
    last = ElementTree.parse(result.folder / "c.pvd").findall(".//DataSet")[-1]
    return meshio.read(result.folder / last.attrib["file"])


def write_states(report: Report, full: bool) -> None:
    states = {f"{m.name}, dt = {dt:g}": accuracy_runs(full)[m, dt] for m, dt in PICTURED}
    states |= {"the reference": reference_run(full), "levelled off, at t = 4e-3": ADAPTIVE}
    figure, axes = panels(2, 3)
    for panel, (title, run) in zip(axes, states.items()):
        grid = final_state(report.needed(run))
        x, y, c = grid.points[:, 0], grid.points[:, 1], grid.point_data["c"]
        panel.grid(False)
        shades = panel.tripcolor(x, y, c, shading="gouraud", cmap="RdBu_r", vmin=-1, vmax=1)
        panel.set(title=title, aspect=1, xlim=(0, 1), ylim=(0, 1), xticks=[], yticks=[])
    figure.colorbar(shades, ax=axes, shrink=0.6, label="c")
    report.save(figure, "states", "png")


def greatest_change(result: Result) -> float:
    """Negative if the energy falls in every step."""
    return float(np.diff(result.monitors["energy"]).max())


def write_energy(report: Report, full: bool) -> None:
    sweep = report.sweep(accuracy_runs(full))
    reference, adaptive = report.needed(reference_run(full)), report.needed(ADAPTIVE)
    curves = {
        f"dt = {dt:g}": {m: sweep[m][dt] for m in sweep if dt in sweep[m]} | {REFERENCE: reference}
        for dt in STEPS[1:4]
    }
    curves["adaptive steps"] = {radau(3): adaptive}
    figure, axes = panels(2, 2)
    for panel, (title, results) in zip(axes, curves.items()):
        for method, result in results.items():
            panel.plot(result.monitors["t"], result.monitors["energy"], lw=1, **method.style)
        panel.set(title=title, xlabel="t", ylabel="energy")
        panel.ticklabel_format(axis="x", scilimits=(0, 0))
    add_legend(figure, axes[1])
    report.save(figure, "energy")

    title = "greatest change of the energy in a step"
    report.sweep_table(title, accuracy_runs(full), greatest_change)
    rows = [
        [name, result.steps, result.last("energy"), greatest_change(result)]
        for name, result in (("reference", reference), ("adaptive", adaptive))
    ]
    report.table("Other runs", ["run", "steps", "final energy", title], rows)


def write(report: Report, full: bool) -> None:
    write_states(report, full)
    write_energy(report, full)
    write_multigrid(report, multigrid_runs(full))
    energy = report.needed(reference_run(full)).last("energy")
    errors = {"relative error in the final energy": lambda r: abs(r.last("energy") / energy - 1)}
    write_errors(report, accuracy_runs(full), errors)
