"""DAE-type against ODE-type boundary conditions, on incompatible data."""

from __future__ import annotations

import numpy as np
from report import Report, panels
from runs import Run

RUNS = {kind: Run("boundary.irk", (f"conditions='{kind}'",)) for kind in ("DAE", "ODE")}


def runs(_full: bool) -> list[Run]:
    return list(RUNS.values())


def exact_norm(t: np.ndarray) -> np.ndarray:
    """By Parseval: u has the sine coefficients 4 (1 - exp(-k² t)) / k, for k = π, 3π, ..."""
    k = np.pi * np.arange(1, 4001, 2)[:, np.newaxis]
    return np.sqrt(np.sum(8 * (np.expm1(-(k**2) * t) / k) ** 2, axis=0))


def write(report: Report, _full: bool) -> None:
    figure, (axes,) = panels(1, 1)
    times = np.linspace(0, 0.5**0.25, 60) ** 4
    axes.plot(times, exact_norm(times), color="#999999", label="exact")
    rows = [["exact", f"{exact_norm(times)[-1]:.4f}"]]
    for kind, run in RUNS.items():
        result = report.needed(run)
        axes.plot(result.monitors["t"], result.monitors["norm"], "o", label=kind)
        rows.append([kind, f"{result.last('norm'):.4f}"])
    axes.set(xlabel="t", ylabel="L2 norm of u")
    axes.legend()
    report.save(figure, "norm")
    report.table("The norm at t = 0.5", ["conditions", "norm"], rows)
