"""The hosts in dsl-examples/embed, against the stand-alone programs and closed forms."""

import math
import shutil
import sys

import pytest
from harness import EXAMPLES, Irkc, rates


@pytest.fixture(scope="module")
def hosts(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hosts") / "embed"
    shutil.copytree(EXAMPLES / "embed", folder)
    return Irkc(folder)


@pytest.fixture(scope="module")
def corner(hosts):
    """The stand-alone program's answer, which is within P1's error of the decaying mode."""
    value = hosts.run(hosts.folder / "diffusion.irk", "kappa=0.05").last["corner"]
    assert value == pytest.approx(math.exp(-0.1 * math.pi**2), rel=0.02)
    return value


def run_host(hosts, target, *command):
    warnings = "-O1 -Wall -Wextra -Werror"
    hosts.execute("make", target, f"CFLAGS=-std=c11 {warnings}", f"CXXFLAGS=-std=c++11 {warnings}")
    return [float(word) for word in hosts.execute(*command).stdout.split()]


def test_plain_c(hosts, corner):
    assert run_host(hosts, "plain", "./plain") == [pytest.approx(corner, abs=1e-8)]


def test_cpp(hosts):
    (middle,) = run_host(hosts, "newton", "./newton")
    assert middle == pytest.approx((1 + math.exp(-5 / 3)) ** -2, abs=1e-6)
    assert middle == pytest.approx(hosts.run(hosts.folder / "fisher.irk").last["middle"], abs=1e-8)


def test_ctypes(hosts, corner):
    answer = run_host(hosts, "libdiffusion.so", sys.executable, "with_ctypes.py")
    assert answer == [pytest.approx(corner, abs=1e-8)]


def test_dolfinx(hosts, corner):
    if hosts.execute(sys.executable, "-c", "import dolfinx", status=None).status != 0:
        pytest.skip("DOLFINx is not installed")
    answer = run_host(hosts, "libdiffusion.so", sys.executable, "with_dolfinx.py")
    assert answer == [pytest.approx(corner, abs=1e-8)]


def test_petsc_couples_two_steppers(hosts, corner):
    """At t = 1 the second solution is the first, but for the coupling's error of second order."""
    coarse = run_host(hosts, "coupled", "./coupled", "-steps", 10)
    fine = run_host(hosts, "coupled", "mpiexec", "-n", 2, "./coupled", "-steps", 20)
    assert coarse[0] == pytest.approx(corner, abs=1e-8)
    assert rates([abs(u - theta) for u, theta in (coarse, fine)])[0] == pytest.approx(2, abs=0.2)
