"""Flow past a cylinder: the benchmark's curves, the paper's solver, and the error in time.

A step of the paper's solver costs many steps of irkc's default solver. So the default sweep takes
its errors with the latter, and tries the former for one step in the midst of the flow.
"""

from __future__ import annotations

from itertools import product

import numpy as np
from methods import (
    ALEXANDER,
    DEFAULT_SOLVER,
    METHODS,
    RADAUS,
    REFERENCE,
    Method,
    Solver,
    multigrid,
    newton_krylov,
    radau,
)
from report import Measure, Report, SweepRuns, panels, write_errors, write_multigrid
from runs import HERE, Result, Run

FORCES = ("drag", "lift")
STEPS = [0.16, 0.08, 0.04, 0.02, 0.01, 0.005, 0.0025]

# The patches' corrections are summed, as in Firedrake. GMRES is preconditioned from the right,
# because from the left it stalls on that sum in Rana's blocks.
VANKA = {"ksp_type": "fgmres", "pc_type": "vanka", "pc_vanka_weighted": False}
NEWTON = newton_krylov(1e-12)
MONOLITHIC = Solver("monolithic", NEWTON + multigrid(VANKA))

# Coarse meshes and their refinements: the study's own, then others of about 12,800 cells.
MESHES = [("channel.msh", levels) for levels in (1, 2, 3)]
MESHES += [("netgen-825.msh", 2), ("netgen-211.msh", 3), ("netgen-195.msh", 3)]


def whole_run(method: Method, dt: float, solver: Solver = DEFAULT_SOLVER, end: float = 8) -> Run:
    return Run("cylinder.irk", method.defines, (f"dt={dt}", f"T={end}"), solver)


def short_run(method: Method, dt: float, solver: Solver, begin: float, steps: int) -> Run:
    start = whole_run(radau(3), 0.1, end=begin)
    settings = (f"dt={dt}", f"T={begin + steps * dt:.10g}")
    return Run("cylinder.irk", method.defines, settings, solver, start)


def mesh_run(name: str, levels: int) -> Run:
    """To just past the greatest lift."""
    settings = (f"levels={levels}", "dt=0.05", "T=5.9", "--mesh", str(HERE / name))
    return Run("cylinder.irk", radau(3).defines, settings)


def reference_run(full: bool) -> Run:
    return whole_run(REFERENCE, min(dt for _, dt in accuracy_runs(full)))


def accuracy_runs(full: bool) -> SweepRuns:
    steps, solver = (STEPS, MONOLITHIC) if full else (STEPS[1:4], DEFAULT_SOLVER)
    return {(method, dt): whole_run(method, dt, solver) for method, dt in product(METHODS, steps)}


def multigrid_runs(full: bool) -> SweepRuns:
    """By default a single step, when the inflow is at its fastest."""
    if full:
        return accuracy_runs(full)
    cases = product([*RADAUS, ALEXANDER], STEPS[1::2])
    return {(m, dt): short_run(m, dt, MONOLITHIC, begin=4, steps=1) for m, dt in cases}


def runs(full: bool) -> list[Run]:
    return [
        reference_run(full),
        *(mesh_run(*mesh) for mesh in MESHES),
        *multigrid_runs(full).values(),
        *accuracy_runs(full).values(),
    ]


def peak(t: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The time and the height of the top of the polynomial through seven samples around it."""
    i = int(np.clip(np.argmax(values), 3, len(values) - 4))
    polynomial = np.polynomial.Polynomial.fit(t[i - 3 : i + 4], values[i - 3 : i + 4], 6)
    times = np.linspace(t[i - 1], t[i + 1], 2001)
    top = times[np.argmax(polynomial(times))]
    return top, polynomial(top)


def maxima(result: Result) -> list[str]:
    peaks = [peak(result.monitors["t"], result.monitors[force]) for force in FORCES]
    return [f"{height:.4f} at t = {time:.4f}" for time, height in peaks]


def write_forces(report: Report, reference: Result) -> None:
    featflow = np.genfromtxt(HERE / "featflow.csv", delimiter=",", names=True, skip_header=2)
    ours = reference.monitors
    figure, axes = panels(1, 2)
    for panel, force in zip(axes, FORCES):
        panel.plot(featflow["t"], featflow[force], color="#bbbbbb", lw=3, label="FeatFlow")
        panel.plot(ours["t"], ours[force], color="#0072b2", lw=1, label="irkc")
        panel.set(title=force, xlabel="t")
    axes[0].legend()
    report.save(figure, "forces")

    header = [f"maximum {force}" for force in FORCES]
    report.table("The reference run", header, [maxima(reference)])
    rows = [[*mesh, *maxima(report.needed(mesh_run(*mesh)))] for mesh in MESHES]
    report.table("Other meshes", ["coarse mesh", "refinements", *header], rows)


def errors(reference: Result, force: str) -> dict[str, Measure]:
    """As in the paper, a maximum is the greatest value at the end of a step."""
    highest, final = reference.monitors[force].max(), reference.last(force)
    return {
        f"error in the maximum {force}": lambda result: abs(result.monitors[force].max() - highest),
        f"error in the final {force}": lambda result: abs(result.last(force) - final),
    }


def write(report: Report, full: bool) -> None:
    reference = report.needed(reference_run(full))
    write_forces(report, reference)
    write_multigrid(report, multigrid_runs(full))
    write_errors(report, accuracy_runs(full), errors(reference, "drag") | errors(reference, "lift"))
