"""Butcher tableaux, from their defining conditions."""

import json
from pathlib import Path

import numpy as np
from numpy.polynomial import Legendre


class ButcherTableau:
    def __init__(self, A: object, b: object, c: object) -> None:
        self.A, self.b, self.c = (np.array(x, dtype=float) for x in (A, b, c))
        self.num_stages = len(self.b)


def legendre(n: int) -> Legendre:
    return Legendre.basis(n, domain=[0, 1])


def collocation(c: np.ndarray) -> ButcherTableau:
    basis = [legendre(k) for k in range(len(c))]
    inverse = np.linalg.inv(np.array([p(c) for p in basis]).T)
    integrals = (
        np.array([p.integ(lbnd=0)(np.append(c, 1)) - p.integ(lbnd=0)(0) for p in basis]).T @ inverse
    )
    return ButcherTableau(integrals[:-1], integrals[-1], c)


def GaussLegendre(s: int) -> ButcherTableau:
    return collocation(legendre(s).roots())


def RadauIIA(s: int) -> ButcherTableau:
    return collocation((legendre(s) - legendre(s - 1)).roots())


def LobattoIIIA(s: int) -> ButcherTableau:
    return collocation(np.array([0, *legendre(s - 1).deriv().roots(), 1]))


def LobattoIIIC(s: int) -> ButcherTableau:
    lobatto = LobattoIIIA(s)
    b, c = lobatto.b, lobatto.c
    conditions = np.array([np.eye(s)[0], *(c**k for k in range(s - 1))])
    return ButcherTableau(
        [np.linalg.solve(conditions, [b[0], *(x**k / k for k in range(1, s))]) for x in c], b, c
    )


def BackwardEuler() -> ButcherTableau:
    return RadauIIA(1)


def PareschiRusso(x: float) -> ButcherTableau:
    return ButcherTableau([[x, 0], [1 - 2 * x, x]], [0.5, 0.5], [x, 1 - x])


def QinZhang() -> ButcherTableau:
    return PareschiRusso(0.25)


def Alexander() -> ButcherTableau:
    (x,) = (r for r in np.roots([1, -3, 3 / 2, -1 / 6]) if 1 / 6 < r < 1 / 2)
    b = [-1.5 * x * x + 4 * x - 0.25, 1.5 * x * x - 5 * x + 1.25, x]
    return ButcherTableau([[x, 0, 0], [(1 - x) / 2, x, 0], b], b, [x, (1 + x) / 2, 1])


def listed(name: str) -> ButcherTableau:
    return ButcherTableau(
        **json.loads((Path(__file__).parents[2] / "unit/data/tableaux.json").read_text())[name]
    )


def WSODIRK(*key: int) -> ButcherTableau:
    return listed(f"WSODIRK{key}")


def SSPButcherTableau(*key: int) -> ButcherTableau:
    return listed(f"SSPButcherTableau{key}")


def rana_ld(A: np.ndarray) -> np.ndarray:
    """LD of A = LDU, without pivoting."""
    LD = A.copy()
    for k in range(len(A)):
        LD[:, k + 1 :] -= np.outer(LD[:, k], LD[k, k + 1 :] / LD[k, k])
    return np.tril(LD)
