"""A study's figures and tables, and a page in Markdown that shows them."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter
from methods import Method
from runs import Result, Run, Runner

# Text stays text, and the same data give the same bytes.
rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "irkc", "font.size": 9})
rcParams.update({"axes.grid": True, "grid.color": "#e4e4e4", "lines.markersize": 3.5})

Measure = Callable[[Result], float]
SweepRuns = dict[tuple[Method, float], Run]  # by method and step size
Sweep = dict[Method, dict[float, Result]]  # likewise, without the runs that failed
SolverRuns = dict[str, dict[int, Run]]  # by solver and number of stages

COSTS: dict[str, Measure] = {
    "CPU seconds a step": lambda result: result.seconds / result.steps,
    "Newton iterations a solve": lambda result: result.newton_iterations / result.solves,
    "Krylov iterations a Newton iteration": lambda r: r.krylov_iterations / r.newton_iterations,
}


class Report:
    def __init__(self, runner: Runner, folder: Path, name: str) -> None:
        self.result = runner.result
        self.folder = folder
        self.name = name
        self.lines = [f"# {name}"]

    def needed(self, run: Run) -> Result:
        result = self.result(run)
        if result is None:
            raise SystemExit(f"error: the solve failed in {run}, which a figure needs")
        return result

    def sweep(self, runs: SweepRuns) -> Sweep:
        sweep: Sweep = {method: {} for method, _ in runs}
        for (method, dt), run in runs.items():
            if result := self.result(run):
                sweep[method][dt] = result
        return sweep

    def table(self, title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
        self.lines += ["", f"## {title}", ""]
        for row in (header, ["---"] * len(header), *rows):
            cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
            self.lines.append(f"| {' | '.join(cells)} |")

    def sweep_table(self, title: str, runs: SweepRuns, measure: Measure) -> None:
        """A row for each method and a column for each step size."""

        def cell(method: Method, dt: float) -> float | str:
            if (method, dt) not in runs:
                return ""
            result = self.result(runs[method, dt])
            return measure(result) if result else "failed"

        steps = sorted({dt for _, dt in runs}, reverse=True)
        rows = [[method.name, *(cell(method, dt) for dt in steps)] for method in self.sweep(runs)]
        self.table(title, ["dt", *(f"{dt:g}" for dt in steps)], rows)

    def save(self, figure: Figure, topic: str, extension: str = "svg") -> None:
        name = f"{self.name}-{topic}.{extension}".replace("_", "-")
        figure.savefig(self.folder / name, metadata={"Date": None}, dpi=90)
        self.lines += ["", f"![{topic}]({name})"]

    def close(self) -> None:
        (self.folder / f"{self.name}.md").write_text("\n".join(self.lines) + "\n", encoding="utf-8")


def panels(rows: int, columns: int, **sharing: bool | str) -> tuple[Figure, list[Axes]]:
    width = 9 if columns > 1 else 5.5
    figure = Figure(figsize=(width, 0.4 + 2.7 * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def add_legend(figure: Figure, axes: Axes) -> None:
    """One legend, to the right of all panels, for the lines of these axes."""
    figure.get_layout_engine().set(rect=(0, 0, 0.85, 1))  # type: ignore[union-attr, call-arg]
    handles = axes.get_legend_handles_labels()
    figure.legend(*handles, loc="center left", bbox_to_anchor=(0.845, 0.5), frameon=False)


def set_ticks(axes: Axes, values: Iterable[float]) -> None:
    """Marks a logarithmic x axis at these values alone."""
    ticks = sorted(set(values))
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_formatter(NullFormatter())


def start_at_zero(axes: Axes) -> None:
    axes.set_ylim(0, 1.1 * axes.dataLim.ymax)


def wrap(title: str) -> str:
    """For a narrow panel."""
    return textwrap.fill(title, 20)


def against_step(axes: Axes, sweep: Sweep, title: str, measure: Measure) -> None:
    for method, results in sweep.items():
        axes.plot(list(results), list(map(measure, results.values())), marker="o", **method.style)
    axes.set(xscale="log", xlabel="dt", title=title)
    set_ticks(axes, (dt for results in sweep.values() for dt in results))


def against_time(axes: Axes, sweep: Sweep, measure: Measure) -> None:
    for method, results in sweep.items():
        seconds = [result.seconds for result in results.values()]
        axes.plot(seconds, list(map(measure, results.values())), marker="o", **method.style)
    axes.set(xscale="log", xlabel="CPU seconds")
    low, high = axes.get_xlim()
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())


def write_errors(report: Report, runs: SweepRuns, errors: dict[str, Measure]) -> None:
    """Each error against the step size and against the run time."""
    sweep = report.sweep(runs)
    figure, axes = panels(len(errors), 2, sharey="row")
    for left, right, (title, error) in zip(axes[::2], axes[1::2], errors.items()):
        against_step(left, sweep, title, error)
        against_time(right, sweep, error)
        left.set_yscale("log", nonpositive="mask")
        report.sweep_table(title, runs, error)
    add_legend(figure, axes[0])
    report.save(figure, "errors")
    report.sweep_table("CPU seconds", runs, lambda result: result.seconds)


def write_multigrid(report: Report, runs: SweepRuns) -> None:
    """The costs of the paper's solver against the step size."""
    figure, axes = panels(1, len(COSTS))
    for panel, (title, cost) in zip(axes, COSTS.items()):
        against_step(panel, report.sweep(runs), wrap(title), cost)
        start_at_zero(panel)
        panel.tick_params(axis="x", labelrotation=45)
        report.sweep_table(f"Multigrid: {title}", runs, cost)
    add_legend(figure, axes[0])
    report.save(figure, "multigrid")


def write_by_stages(
    report: Report, topic: str, runs: SolverRuns, costs: dict[str, Measure]
) -> None:
    """Each cost of each solver against the number of stages."""
    figure, axes = panels(1, len(costs))
    stages = sorted({count for curve in runs.values() for count in curve})
    for panel, (title, cost) in zip(axes, costs.items()):
        rows = []
        for name, curve in runs.items():
            values = {count: cost(report.needed(run)) for count, run in curve.items()}
            panel.plot(list(values), list(values.values()), "o-", label=name)
            rows.append([name, *(values.get(count, "") for count in stages)])
        panel.set(title=wrap(title), xlabel="stages", xticks=stages)
        start_at_zero(panel)
        report.table(title, ["stages", *stages], rows)
    axes[1].legend()
    report.save(figure, topic)
