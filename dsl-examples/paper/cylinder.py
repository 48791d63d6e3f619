"""Flow past a cylinder: the benchmark's curves, two preconditioners, and the error in time."""

from __future__ import annotations

from functools import partial
from itertools import product

import numpy as np
from methods import METHODS, RADAUS, REFERENCE, Method, multigrid, newton_krylov, petsc_options
from report import COSTS, Report, add_legend, against_step, against_time, panels, write_costs
from runs import HERE, Result, Run

FORCES = ("drag", "lift")
VANKA = {"ksp_type": "gmres", "pc_type": "vanka"}
MONOLITHIC = newton_krylov(1e-12) + multigrid(**VANKA)
RANA = newton_krylov(1e-12) + petsc_options(pc_type="rana") + multigrid("block_", **VANKA)
PRECONDITIONERS = {"Rana": RANA, "monolithic": MONOLITHIC}


def cylinder_run(method: Method, levels: int, dt: float, *arguments: str) -> Run:
    return Run("cylinder.irk", method.defines, (f"levels={levels}", f"dt={dt}", *arguments))


def reference_run(full: bool) -> Run:
    return cylinder_run(REFERENCE, 2, 0.00125) if full else cylinder_run(REFERENCE, 1, 0.01)


def benchmark_run(full: bool) -> Run:
    """Always on the paper's 12,800 cells."""
    return reference_run(full) if full else cylinder_run(RADAUS[2], 2, 0.02)


def sweep_runs(full: bool) -> dict[tuple[Method, float], Run]:
    """The whole range uses the paper's solver, so that its iterations can be compared."""
    steps = [0.16 / 2**k for k in range(7 if full else 4)]
    levels, solver = (2, MONOLITHIC) if full else (1, ())
    return {(m, dt): cylinder_run(m, levels, dt, *solver) for m, dt in product(METHODS, steps)}


def preconditioner_runs(full: bool) -> dict[tuple[str, float], dict[Method, Run]]:
    levels, steps = (2, (0.01, 0.005)) if full else (1, (0.2,))
    return {
        (name, dt): {m: cylinder_run(m, levels, dt, "T=1", *options) for m in RADAUS[1:]}
        for (name, options), dt in product(PRECONDITIONERS.items(), steps)
    }


def runs(full: bool) -> list[Run]:
    compared = [run for each in preconditioner_runs(full).values() for run in each.values()]
    return [benchmark_run(full), reference_run(full), *sweep_runs(full).values(), *compared]


def peak(t: np.ndarray, values: np.ndarray) -> tuple[float, float]:
    """The time and the height of the parabola through the greatest sample and its neighbours."""
    i = int(np.clip(np.argmax(values), 1, len(values) - 2))
    a, b, c = np.polyfit(t[i - 1 : i + 2] - t[i], values[i - 1 : i + 2], 2)
    return t[i] - b / (2 * a), c - b**2 / (4 * a)


def write_benchmark(report: Report, full: bool) -> None:
    result = report.needed(benchmark_run(full))
    featflow = np.genfromtxt(HERE / "featflow.csv", delimiter=",", names=True, skip_header=2)
    figure, axes = panels(1, 2)
    rows = []
    for panel, force in zip(axes, FORCES):
        panel.plot(featflow["t"], featflow[force], color="#bbbbbb", lw=3, label="FeatFlow")
        panel.plot(result.column("t"), result.column(force), color="#0072b2", lw=1, label="irkc")
        panel.set(title=force, xlabel="t")
        time, height = peak(result.column("t"), result.column(force))
        rows.append([force, f"{height:.4f}", f"{time:.4f}", f"{result.last(force):.4f}"])
    axes[0].legend()
    report.save(figure, "forces")
    report.table("The benchmark", ["force", "maximum", "at t", "at t = 8"], rows)


def write_preconditioners(report: Report, full: bool) -> None:
    figure, axes = panels(1, len(COSTS))
    stages = [method.stages for method in RADAUS[1:]]
    for panel, (title, measure) in zip(axes, COSTS.items()):
        rows = []
        for (name, dt), by_method in preconditioner_runs(full).items():
            values = [measure(report.needed(run)) for run in by_method.values()]
            panel.plot(stages, values, "o-", label=f"{name}, dt = {dt}")
            rows.append([name, dt, *values])
        panel.set(title=title, xlabel="stages", xticks=stages, ylim=0)
        report.table(f"On [0, 1]: {title}", ["preconditioner", "dt", *stages], rows)
    axes[0].legend()
    report.save(figure, "preconditioners")


def error(reference: Result, kind: str, force: str, result: Result) -> float:
    """A maximum is the greatest value at the end of a step, as in the paper."""
    if kind == "final":
        return abs(result.last(force) - reference.last(force))
    highest = peak(reference.column("t"), reference.column(force))[1]
    return float(abs(result.column(force).max() - highest))


def write(report: Report, full: bool) -> None:
    write_benchmark(report, full)
    write_preconditioners(report, full)
    sweep, reference = report.sweep(sweep_runs(full)), report.needed(reference_run(full))
    write_costs(report, sweep, has_krylov=full)
    errors = {
        f"error in {kind} {force}": partial(error, reference, kind, force)
        for kind, force in product(("maximum", "final"), FORCES)
    }
    for topic, draw in (("error-by-step", against_step), ("error-by-time", against_time)):
        figure, axes = panels(2, 2)
        for panel, (title, measure) in zip(axes, errors.items()):
            draw(panel, sweep, title, measure)
        add_legend(figure, axes[0])
        report.save(figure, topic)
    for title, measure in errors.items():
        report.sweep_table(title, sweep, measure)
