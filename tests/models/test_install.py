"""Installs irkc from a tarball and from a clone, deletes the source, and uses what is left."""

import os
import re
import shutil

import pytest
from harness import BUILD, DECAY, ROOT, Irkc, decayed, read_csv

pytestmark = pytest.mark.slow

HOST = """\
#include "decay.h"

int main(int argc, char **argv) {
  IrkStepper *stepper;
  double mass;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(decay_create(PETSC_COMM_WORLD, &stepper));
  for (int step = 0; step < 2; step++) PetscCall(irk_stepper_advance(stepper, 0.5));
  PetscCall(irk_stepper_get_monitor(stepper, "mass", &mass));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.12f", mass));
  PetscCall(irk_stepper_destroy(&stepper));
  return PetscFinalize();
}
"""


def unpack_tarball(shell, source):
    """Returns the environment to build in, where Bison and Flex fail."""
    shell.execute("make", "-C", BUILD, "distdir", f"distdir={shell.folder / 'dist'}")
    shutil.move(shell.folder / "dist", source)
    for tool in ("bison", "flex"):
        shell.write(f"absent/{tool}", "#!/bin/sh\nexit 127\n").chmod(0o755)
    return {"PATH": f"{shell.folder / 'absent'}{os.pathsep}{os.environ['PATH']}"}


def clone(shell, source):
    if not (ROOT / ".git").exists():
        pytest.skip("this source is not a clone")
    shell.execute("git", "clone", "--quiet", ROOT, source)
    shell.execute("autoreconf", "-i", cwd=source)
    return {}


def install(shell, obtain, prefix):
    """The build folder lies where distcheck has its own, so that a compiler cache serves both."""
    source, stage = shell.folder / "source", shell.folder / "stage"
    where = {"env": obtain(shell, source), "cwd": source / "_build/sub"}
    where["cwd"].mkdir(parents=True)
    shell.execute("../../configure", f"--prefix={prefix}", "CFLAGS=-O0", **where)
    shell.execute("make", f"-j{os.cpu_count()}", **where)
    shell.execute("make", "install", f"DESTDIR={stage}", **where)
    assert not prefix.exists()
    shutil.move(f"{stage}{prefix}", prefix)
    shutil.rmtree(source)


def use_all_ways(user, env):
    def run(command):
        return user.execute("sh", "-ec", command, env=env)

    def mass(command):
        run(f"{command} --csv table.csv")
        return read_csv(user.folder / "table.csv")[-1]["mass"]

    user.write("decay.irk", DECAY)
    user.write("library/host.c", HOST)
    expected = pytest.approx(decayed(2))
    assert mass("irkc run -n 2 decay.irk") == expected
    assert mass("irkc decay.irk -o out/decay.c; make -C out; out/decay") == expected
    assert mass("mpicc out/decay.c $(pkg-config --cflags --libs irk); ./a.out") == expected
    static = "$(pkg-config --static --cflags --libs irk | sed 's/-lirk/-l:libirk.a/')"
    assert mass(f"cc out/decay.c {static} -o static; ./static") == expected
    assert "libirk" not in run("readelf -d static").stdout

    run("irkc --emit=library decay.irk -o library/decay.c; make -C library")
    run("mpicc library/host.c library/decay.o $(pkg-config --cflags --libs irk) -o host")
    assert float(run("./host").stdout) == expected

    run("irkc --emit=kernels decay.irk -o kernels/decay.c; make -C kernels")
    run("cc -shared -Wl,--no-undefined kernels/decay.o -lm -o kernels.so")
    assert "decay_" in run("nm -D --defined-only kernels.so").stdout


def check_library(user, library):
    assert re.search(r"SONAME.*\[libirk\.so\.\d+\]", user.execute("readelf", "-d", library).stdout)
    names = user.execute("nm", "-D", "--defined-only", "-j", library).stdout.split()
    assert "irk_stepper_create" in names
    assert [name for name in names if not name.startswith("irk_")] == []


@pytest.mark.parametrize("obtain", [unpack_tarball, clone])
def test_installation_stands_alone(irkc, obtain):
    prefix = irkc.folder / "prefix"
    install(irkc, obtain, prefix)
    user = Irkc(irkc.folder / "my models")
    user.folder.mkdir()
    env = {
        "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "PKG_CONFIG_PATH": prefix / "lib/pkgconfig",
        "IRKC_CACHE": irkc.folder / "cache",
        "LD_LIBRARY_PATH": None,
    }
    use_all_ways(user, env)
    check_library(user, prefix / "lib/libirk.so")
    page = user.execute("man", "--warnings", "-M", prefix / "share/man", "irkc")
    assert "Runge-Kutta" in page.stdout and "warning" not in page.stderr

    moved = shutil.move(prefix, irkc.folder / "moved here")
    user.execute(moved / "bin/irkc", "run", "decay.irk", "--csv", "moved.csv", env=env)
    assert read_csv(user.folder / "moved.csv")[-1]["mass"] == pytest.approx(decayed(2))


def configure(irkc, *options, status, **env):
    source = irkc.folder / "source"
    if not source.exists():
        clone(irkc, source)
    return irkc.execute("./configure", *options, status=status, env=env, cwd=source)


def test_configure_names_what_is_missing_or_unfit(irkc):
    nothing = {"PKG_CONFIG_LIBDIR": irkc.folder}
    assert "libpetsc-real-dev" in configure(irkc, status=1, **nothing).stderr
    assert "package check" in configure(irkc, "--disable-runtime", status=1, **nothing).stderr
    configure(irkc, "--disable-runtime", "--disable-tests", status=0, **nothing)

    irkc.write("petsc/petscsys.h", "")
    flags = [f"PETSC_CFLAGS=-I{irkc.folder / 'petsc'}", "PETSC_LIBS=-lm"]
    for macro, complaint in (("USE_COMPLEX", "complex"), ("USE_REAL_SINGLE", "single")):
        irkc.write("petsc/petscconf.h", f"#define PETSC_{macro} 1\n")
        assert complaint in configure(irkc, *flags, status=1).stderr
