"""The Runge-Kutta methods that the studies compare, and the parts of the paper's solvers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Method:
    name: str
    expression: str  # in irkc's language
    stages: int
    colour: str
    is_dirk: bool = False

    @property
    def defines(self) -> tuple[str, ...]:
        """For a model that has a `stage_type`."""
        return (f"method={self.expression}", *(["stage_type='dirk'"] if self.is_dirk else []))

    @property
    def style(self) -> dict[str, str]:
        line = "--" if self.is_dirk else "-"
        return {"label": self.name, "color": self.colour, "linestyle": line}


def radau(stages: int) -> Method:
    colour = ("#999999", "#56b4e9", "#0072b2", "#009e73", "#000000")[stages - 1]
    return Method(f"RadauIIA({stages})", f"RadauIIA({stages})", stages, colour)


RADAUS = [radau(stages) for stages in (1, 2, 3, 4)]
REFERENCE = radau(5)
ALEXANDER = Method("Alexander", "Alexander()", 3, "#d55e00", is_dirk=True)
WSODIRK433 = Method("WSODIRK433", "WSODIRK(4, 3, 3)", 4, "#e69f00", is_dirk=True)
WSODIRK744 = Method("WSODIRK744", "WSODIRK(7, 4, 4)", 7, "#cc79a7", is_dirk=True)
METHODS = [*RADAUS, ALEXANDER, WSODIRK433, WSODIRK744]


@dataclass(frozen=True)
class Solver:
    name: str
    options: tuple[str, ...] = ()  # PETSc's


DEFAULT_SOLVER = Solver("default solver")


def petsc_options(prefix: str = "", **options: object) -> tuple[str, ...]:
    return tuple(word for key, value in options.items() for word in (f"-{prefix}{key}", str(value)))


def newton_krylov(tolerance: float) -> tuple[str, ...]:
    """Newton's method, with FGMRES to the tolerances of Eisenstat and Walker."""
    newton = petsc_options("snes_", type="newtonls", rtol=tolerance, atol=tolerance, ksp_ew=True)
    return newton + petsc_options("ksp_", type="fgmres", max_it=200)


def multigrid(relaxation: Mapping[str, object], prefix: str = "") -> tuple[str, ...]:
    """V(3, 3) cycles."""
    levels = petsc_options(f"{prefix}mg_levels_", ksp_max_it=3, **relaxation)
    return petsc_options(prefix, pc_type="mg") + levels
