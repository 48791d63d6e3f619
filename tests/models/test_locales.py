"""Numbers keep their point, and paths their bytes, where the user's locale has a decimal comma."""

import meshio
import pytest
from harness import EXAMPLES, Irkc
from outputs import RAMP, read_pvd

# The first is not UTF-8, and its capital of i is not I. The second takes long to compile.
LOCALES = ["tr_TR.ISO-8859-9", pytest.param("de_DE.UTF-8", marks=pytest.mark.slow)]


@pytest.fixture(scope="module", params=LOCALES)
def env(request, tmp_path_factory):
    """Selects a locale, which is compiled here since few machines have it installed."""
    shell, name = Irkc(tmp_path_factory.mktemp("locales")), request.param
    language, charset = name.split(".")
    made = shell.execute("localedef", "-i", language, "-f", charset, f"./{name}", status=None)
    if made.status != 0:
        pytest.skip("the sources of locales are not installed")
    variables = {"LOCPATH": shell.folder, "LC_ALL": name}
    assert shell.execute("locale", "decimal_point", env=variables).stdout == ",\n"
    return variables


def test_a_program_with_odd_paths(irkc, env):
    folder = irkc.folder / "é <a> & 'b' \"c\" $d %s"
    folder.mkdir()
    stem = folder / folder.name
    files = [f"--{kind}={stem}.{end}" for kind, end in (("output", "pvd"), ("plot", "svg"))]
    files += ["--csv", f"{stem}.csv", "--stats", f"{stem}.json", "--checkpoint", stem]
    irkc.run(RAMP, "T=0.5", *files, env=env)
    result = irkc.run(RAMP, *files, "--restart", stem, env=env)
    times, frames = read_pvd(folder / f"{folder.name}.pvd")
    assert times == result.column("t") == [step / 8 for step in range(9)]
    assert result.column("total") == pytest.approx([1 + t for t in times], rel=1e-9)
    assert "u" in meshio.read(frames[-1]).point_data


# The chip covers 1 x 0.3, and nothing leaves the mesh.
HEATED = """
    V = FunctionSpace(Mesh("{mesh}"), "CG", 1)
    u, v = Function(V), TestFunction(V)
    F = (Dt(u) * v + inner(grad(u), grad(v))) * dx - 2.5 * v * dx("chip")
    options = {{"ksp_type": "gmres", "pc_type": "jacobi", "ksp_rtol": 2.5e-11}}
    stepper = TimeStepper(F, BackwardEuler(), Constant(0), Constant(0.5), u,
                          solver_parameters=options)
    stepper.monitor(heat=u * dx)
"""

HOST = """
    #include "heated.h"
    #include <locale.h>

    int main(int argc, char **argv) {
      IrkStepper *stepper;
      double heat;
      setlocale(LC_ALL, "");
      PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
      PetscCall(heated_create(PETSC_COMM_WORLD, &stepper));
      PetscCall(irk_stepper_advance(stepper, 0.5));
      PetscCall(irk_stepper_get_monitor(stepper, "heat", &heat));
      printf("%.6f", heat);
      PetscCall(irk_stepper_destroy(&stepper));
      return PetscFinalize();
    }
"""


def test_a_host_that_adopts_the_locale(irkc, env):
    model = HEATED.format(mesh=EXAMPLES / "two_materials.msh")
    irkc.execute("irkc", "--emit=library", *irkc.model_words(model), "-o", "heated.c", env=env)
    irkc.write("host.c", HOST)
    irkc.execute("sh", "-c", "mpicc host.c heated.c $(pkg-config --cflags --libs irk) -o host")
    assert irkc.execute("./host", env=env).stdout == "0,375000"
