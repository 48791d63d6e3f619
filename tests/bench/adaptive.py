"""Adaptive against fixed steps on dsl-examples/cahn_hilliard.irk, and a work-precision plot.

What adaptive steps gain depends on how far apart a problem's time scales lie, so there are two.
Layers form at once, and are followed to their steady state. Any run that gets there has the right
energy, so the fixed step is the longest at which Newton's method converges, and the gain grows with
the quiet end of the run. Drops are followed to a time at which they are still merging.

The error is that of the final energy, relative to a run at a far tighter tolerance. The work is the
time of the whole program. A setting reaches the target only if the next finer one does too, so that
an error that happens to cross zero does not count.
"""

import argparse
import json
import subprocess
import sys
from dataclasses import asdict, dataclass, field
from pathlib import Path

from measure import ROOT, Row, irkc_command, run

MODEL = ROOT / "dsl-examples" / "cahn_hilliard.irk"
LAYERS = "0.1 * cos(3*pi*x) * (1 + 0.3 * cos(pi*y)) + 0.02 * cos(pi*x) + 0.01 * cos(2*pi*y)"
TARGET = 1e-4
RADAU = "RadauIIA(3)"
DIRKS = ["Alexander()", "WSODIRK(4, 3, 3)", "WSODIRK(7, 4, 4)"]
FIXED_METHODS = [RADAU, "RadauIIA(2)", "RadauIIA(4)"]
TOLERANCES = [f"tol=1e-{k}" for k in range(2, 6)]
LONGEST_STEP = 0.018  # beyond it Newton's method fails or crawls as the phases separate


@dataclass
class Point:
    method: str
    setting: str
    seconds: float
    error: float


def soonest(*curves):
    pairs = (pair for points in curves for pair in zip(points, points[1:]))
    reaching = [point for point, finer in pairs if max(point.error, finer.error) <= TARGET]
    return min(reaching, key=lambda point: point.seconds, default=None)


@dataclass
class Problem:
    irkc: Path
    name: str
    end: float
    defines: dict = field(default_factory=dict)

    def __post_init__(self):
        self.reference = self.simulate(RADAU, "tol=1e-7", self.end).monitors["energy"]

    def simulate(self, method, setting, end):
        defines = self.defines | {"method": method}
        if setting.startswith("dt="):
            defines["adaptive"] = None
        return run(irkc_command(self.irkc, MODEL, setting, f"T={end}", defines=defines))

    def sweep(self, method, settings, is_finished=lambda points: False):
        """Runs ever finer settings. One at which Newton's method fails gives no point."""
        self.simulate(method, settings[0], 0)  # compiles
        points = []
        for setting in settings:
            try:
                result = self.simulate(method, setting, self.end)
            except subprocess.CalledProcessError:
                continue
            error = abs(result.monitors["energy"] / self.reference - 1)
            points.append(Point(method, setting, result.seconds, error))
            print(
                f"  {self.name}, {method}, {setting}: {result.stats['steps']} steps,"
                f" {result.seconds:.2f} s, error {error:.1e}",
                file=sys.stderr,
            )
            if is_finished(points):
                break
        return points

    def sweep_fixed(self):
        """Each method's steps shrink until they are accurate enough and have begun to cost more."""
        counts = [round(self.end / LONGEST_STEP * 2 ** (k / 2)) for k in range(12)]
        sizes = [f"dt={self.end / count!r}" for count in counts]
        curves = []

        def is_finished(points):
            best = soonest(points, *curves)
            rising = len(points) > 1 and points[-1].seconds > points[-2].seconds
            return best and rising and points[-1].seconds > best.seconds

        for method in FIXED_METHODS:
            curves.append(self.sweep(method, sizes, is_finished))
        return curves

    def print_row(self, adaptive, fixed, needs):
        ours, theirs = soonest(adaptive), soonest(*fixed)
        if not ours or not theirs:
            sys.exit(f"{self.name}: {'fixed' if ours else 'adaptive'} steps never reached {TARGET}")
        measure = f"adaptive Cahn-Hilliard against the best fixed step, {self.name}, time"
        detail = " against ".join(
            f"{p.seconds:.2f} s ({p.method}, {p.setting:.9})" for p in (ours, theirs)
        )
        row = Row(measure, theirs.seconds / ours.seconds, "times faster", needs, detail=detail)
        print(json.dumps(asdict(row)), flush=True)


def plot(adaptive, fixed, path):
    try:
        from matplotlib.figure import Figure
    except ImportError:
        print("  no work-precision plot: it needs python3-matplotlib", file=sys.stderr)
        return
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    for curves, kind, style in ((adaptive, "adaptive", "o-"), (fixed, "fixed", "x--")):
        for points in filter(None, curves):
            seconds, errors = [p.seconds for p in points], [p.error for p in points]
            axes.loglog(seconds, errors, style, label=f"{points[0].method}, {kind}")
    axes.axhline(TARGET, color="grey", linewidth=0.5)
    axes.set(xlabel="seconds", ylabel="relative error of the final energy")
    axes.set_title("Cahn-Hilliard, merging drops")
    axes.legend(fontsize="small")
    figure.savefig(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--irkc", type=Path, required=True)
    parser.add_argument("--output", type=Path, required=True, help="a folder for the plot")
    options = parser.parse_args()
    irkc = options.irkc.resolve()

    layers = Problem(irkc, "layers", 30, {"start": LAYERS})
    layers.print_row(layers.sweep(RADAU, TOLERANCES), layers.sweep_fixed(), needs=3)

    drops = Problem(irkc, "drops", 2)
    adaptive = [drops.sweep(method, TOLERANCES) for method in (RADAU, *DIRKS)]
    fixed = drops.sweep_fixed()
    plot(adaptive, fixed[:1], options.output / "work-precision.svg")
    drops.print_row(adaptive[0], fixed, needs=None)


if __name__ == "__main__":
    main()
