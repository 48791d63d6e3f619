"""The heat equation: errors against the mesh size, and solvers against the number of stages."""

from __future__ import annotations

import math
from itertools import product

from methods import ALEXANDER, RADAUS, WSODIRK433, Method, petsc_options
from report import COSTS, Report, add_legend, panels, set_ticks
from runs import Run

METHODS = [*RADAUS, ALEXANDER, WSODIRK433]
DEGREES = (2, 3)
STEP_COLOURS = {1: "#0072b2", 4: "#009e73", 8: "#d55e00"}  # by M, where dt = M / N
NORM_LINES = {"L2": "-", "H1": "--"}

KRYLOV = petsc_options("ksp_", type="fgmres", rtol=1e-8, gmres_restart=50)
KRYLOV += petsc_options(snes_type="ksponly")
SEGREGATED = {"block Jacobi": "jacobi", "block Gauss-Seidel": "lower", "Rana-LD": "ld"}


def sizes(full: bool) -> list[int]:
    return [8, 16, 32, 64, 128, *([256] if full else [])]


def heat_run(degree: int, method: Method, *arguments: str) -> Run:
    return Run("heat.irk", (f"degree={degree}", f"method={method.expression}"), arguments)


def accuracy_run(degree: int, method: Method, m: int, n: int) -> Run:
    return heat_run(degree, method, f"M={m}", f"N={n}", "--at", "1")


def solver_runs(full: bool) -> dict[str, dict[Method, Run]]:
    common = (f"N={256 if full else 64}", "M=8", "T=2", "--at", "2")
    by_solver = {}
    for name, kind in SEGREGATED.items():
        options = petsc_options(pc_type="rana", pc_rana_type=kind, block_pc_type="hypre")
        by_solver[name] = {each: heat_run(3, each, *common, *KRYLOV, *options) for each in RADAUS}
    options = petsc_options(pc_type="hypre")
    dirks = (RADAUS[0], ALEXANDER, WSODIRK433)
    by_solver["DIRK"] = {each: heat_run(3, each, *common, *KRYLOV, *options) for each in dirks}
    return by_solver


def runs(full: bool) -> list[Run]:
    cases = product(DEGREES, METHODS, STEP_COLOURS, sizes(full))
    solvers = [run for by_method in solver_runs(full).values() for run in by_method.values()]
    return [accuracy_run(*case) for case in cases] + solvers


def write_errors(report: Report, degree: int, ns: list[int]) -> None:
    figure, axes = panels(2, 3, sharex=True, sharey=True)
    rows = []
    for panel, method in zip(axes, METHODS):
        row = [method.name]
        for (norm, line), (m, colour) in product(NORM_LINES.items(), STEP_COLOURS.items()):
            errors = [report.needed(accuracy_run(degree, method, m, n)).last(norm) for n in ns]
            panel.loglog(ns, errors, f"o{line}", color=colour, label=f"{norm}, dt = {m}/N")
            row.append(f"{errors[-1]:.1e} ({math.log2(errors[-2] / errors[-1]):.2f})")
        panel.set(title=method.name, xlabel="N")
        panel.label_outer()
        set_ticks(panel, ns)
        rows.append(row)
    add_legend(figure, axes[0])
    report.save(figure, f"errors-{degree}")
    header = ["method", *(f"{norm}, dt = {m}/N" for norm, m in product(NORM_LINES, STEP_COLOURS))]
    report.table(f"Degree {degree}: errors (and orders) at N = {ns[-1]}", header, rows)


def write_solvers(report: Report, full: bool) -> None:
    figure, axes = panels(1, 2)
    measures = {
        "CPU seconds": COSTS["CPU seconds"],
        "Krylov iterations a solve": lambda r: r.krylov_per_newton * r.newton_per_solve,
    }
    for panel, (title, measure) in zip(axes, measures.items()):
        rows = []
        for name, by_method in solver_runs(full).items():
            values = {each.stages: measure(report.needed(run)) for each, run in by_method.items()}
            panel.plot(list(values), list(values.values()), "o-", label=name)
            rows.append([name, *(values.get(stages, "") for stages in (1, 2, 3, 4))])
        panel.set(title=title, xlabel="stages", xticks=[1, 2, 3, 4], ylim=0)
        report.table(title, ["stages", 1, 2, 3, 4], rows)
    axes[0].legend()
    report.save(figure, "solvers")


def write(report: Report, full: bool) -> None:
    for degree in DEGREES:
        write_errors(report, degree, sizes(full))
    write_solvers(report, full)
