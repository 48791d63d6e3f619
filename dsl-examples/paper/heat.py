"""The heat equation: errors against the mesh size, and solvers against the number of stages."""

from __future__ import annotations

import math
from itertools import product

from methods import ALEXANDER, RADAUS, WSODIRK433, Method, Solver, petsc_options, radau
from report import Measure, Report, add_legend, panels, set_ticks, write_by_stages
from runs import Run

METHODS = [*RADAUS, ALEXANDER, WSODIRK433]
DEGREES = (2, 3)
STEP_COLOURS = {1: "#0072b2", 4: "#009e73", 8: "#d55e00"}  # by M, where dt = M / N
NORM_LINES = {"L2": "-", "H1": "--"}

KRYLOV = petsc_options(snes_type="ksponly", ksp_type="fgmres", ksp_rtol=1e-8, ksp_gmres_restart=50)


def segregated(name: str, kind: str) -> Solver:
    options = petsc_options(pc_type="rana", pc_rana_type=kind, block_pc_type="hypre")
    return Solver(name, KRYLOV + options)


SOLVERS = {
    segregated("block Jacobi", "jacobi"): RADAUS,
    segregated("block Gauss-Seidel", "lower"): RADAUS,
    segregated("Rana-LD", "ld"): RADAUS,
    Solver("DIRK", KRYLOV + petsc_options(pc_type="hypre")): [radau(1), ALEXANDER, WSODIRK433],
}


def sizes(m: int, full: bool) -> list[int]:
    """The last size at dt = 1/N would take as long as all other runs together."""
    return [8, 16, 32, 64, 128, *([256] if full or m > 1 else [])]


def defines(degree: int, method: Method) -> tuple[str, ...]:
    return (f"degree={degree}", f"method={method.expression}")


def accuracy_runs(degree: int, method: Method, m: int, full: bool) -> list[Run]:
    settings = [(f"M={m}", f"N={n}", "--at", "1") for n in sizes(m, full)]
    return [Run("heat.irk", defines(degree, method), each) for each in settings]


def solver_run(solver: Solver, method: Method, full: bool) -> Run:
    """The paper has N = 256 in its text and N = 64 in its caption."""
    settings = ("M=8", f"N={256 if full else 64}", "T=2", "--at", "2")
    return Run("heat.irk", defines(3, method), settings, solver)


def runs(full: bool) -> list[Run]:
    cases = product(DEGREES, METHODS, STEP_COLOURS)
    accuracy = [run for case in cases for run in accuracy_runs(*case, full)]
    return accuracy + [solver_run(each, m, full) for each in SOLVERS for m in SOLVERS[each]]


def write_errors(report: Report, degree: int, full: bool) -> None:
    figure, axes = panels(2, 3, sharex=True, sharey=True)
    rows = []
    for panel, method in zip(axes, METHODS):
        row = [method.name]
        for (norm, line), (m, colour) in product(NORM_LINES.items(), STEP_COLOURS.items()):
            ns, label = sizes(m, full), f"{norm}, dt = {m}/N"
            errors = [report.needed(r).last(norm) for r in accuracy_runs(degree, method, m, full)]
            panel.loglog(ns, errors, f"o{line}", color=colour, label=label)
            row.append(f"{errors[-1]:.1e} ({math.log2(errors[-2] / errors[-1]):.2f})")
        panel.set(title=method.name, xlabel="N", ylabel="error at t = 1")
        set_ticks(panel, ns)
        panel.label_outer()
        rows.append(row)
    add_legend(figure, axes[0])
    report.save(figure, f"errors-{degree}")
    columns = product(NORM_LINES, STEP_COLOURS)
    header = [f"{norm}, dt = {m}/N, N = {sizes(m, full)[-1]}" for norm, m in columns]
    report.table(f"Degree {degree}: errors (and orders)", ["method", *header], rows)


def write_solvers(report: Report, full: bool) -> None:
    measures: dict[str, Measure] = {
        "CPU seconds": lambda result: result.seconds,
        "Krylov iterations a solve": lambda result: result.krylov_iterations / result.solves,
    }
    curves = {
        solver.name: {method.stages: solver_run(solver, method, full) for method in methods}
        for solver, methods in SOLVERS.items()
    }
    write_by_stages(report, "solvers", curves, measures)


def write(report: Report, full: bool) -> None:
    for degree in DEGREES:
        write_errors(report, degree, full)
    write_solvers(report, full)
