"""irkc's command line, the files that it writes, and the Makefile among them."""

import os
import re
import shutil

import pytest
from harness import DECAY, EXAMPLES, ROOT, decayed, read_csv

ODD_NAMES = ["two words", "l'été $(touch x) `touch x`;#%=:*", "-dash", "double", "clean", "9 ? &"]


def final_mass(irkc, program):
    irkc.execute(program, "--csv", "table.csv")
    return read_csv(irkc.folder / "table.csv")[-1]["mass"]


def files(folder):
    return {path.name for path in folder.iterdir()}


def make_older(*paths):
    for path in paths:
        os.utime(path, (path.stat().st_mtime - 10,) * 2)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("", "no model"),
        ("run", "no model"),
        ("a.irk b.irk", "b.irk"),
        ("--frobnicate a.irk", "--frobnicate"),
        ("--emit=fortran a.irk", "fortran"),
        ("a.irk -o", "-o needs"),
        ("a.irk -o a.irk", "ends in .c"),
        ("--prefix 2d a.irk", "2d"),
        ("-D degree a.irk", "name=EXPR"),
        ("-n 2 a.irk", "irkc run"),
        ("run -n 0 a.irk", "ranks"),
        ("run -n 99999999999 a.irk", "ranks"),
        ("run --csv a.csv a.irk", "after the model"),
    ],
)
def test_wrong_usage(irkc, words, complaint):
    result = irkc.execute("irkc", *words.split(), status=2)
    assert complaint in result.stderr
    assert result.stdout == ""


def test_version_is_the_package_s(irkc):
    version = irkc.execute("pkg-config", "--modversion", "irk").stdout
    assert irkc.execute("irkc", "--version").stdout == f"irkc {version}"


def test_man_page_has_every_option(irkc):
    page = (ROOT / "compiler/driver/irkc.1").read_text(encoding="utf-8").replace("\\-", "-")
    usages = irkc.execute("irkc", "--help").stdout + irkc.run(DECAY, "--help").stdout
    options = set(re.findall(r"--[a-z][a-z=-]*", usages))
    assert {"--emit=kernels", "--restart"} <= options
    assert [option for option in options if option not in page] == []


@pytest.mark.parametrize("name", ["nowhere.irk", "."])
def test_unreadable_model(irkc, name):
    assert name in irkc.execute("irkc", "--check", name, status=1).stderr


def test_check_and_failure_write_nothing(irkc):
    assert irkc.check(DECAY).stdout == ""
    irkc.execute("irkc", "-D", "method=Nobody(1)", "model.irk", "-o", "out/model.c", status=1)
    assert "absent" in irkc.check(DECAY, {"absent": 1}, status=1).stderr
    assert files(irkc.folder) == {"model.irk"}


def test_same_input_gives_same_bytes(irkc):
    shutil.copy(EXAMPLES / "heat.irk", irkc.folder / "model.irk")
    irkc.execute("irkc", "model.irk", "-o", "a/model.c")
    irkc.execute("irkc", irkc.folder / "model.irk", "-o", "b/model.c", env={"LC_ALL": "C.UTF-8"})
    for name in ("model.c", "model.h"):
        assert (irkc.folder / "a" / name).read_bytes() == (irkc.folder / "b" / name).read_bytes()


@pytest.mark.parametrize("name", ["m.c", "m.h", "m"])
def test_model_is_never_overwritten(irkc, name):
    model = irkc.write(name, DECAY)
    assert "overwrite the model" in irkc.execute("irkc", name, "-o", "m.c", status=1).stderr
    assert model.read_text() == DECAY


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_model_is_never_overwritten_through_a_link(irkc, link):
    model = irkc.write("model.irk", DECAY)
    link(model, irkc.folder / "other.c")
    irkc.execute("irkc", "model.irk", "-o", "other.c", status=1)
    assert model.read_text() == DECAY


def test_mesh_is_never_overwritten(irkc):
    shutil.copy(ROOT / "tests/cases/meshes/two_materials.msh", irkc.folder / "domain")
    words = irkc.model_words(DECAY, {"mesh": "Mesh('domain')"})
    assert "the mesh" in irkc.execute("irkc", *words, "-o", "domain.c", status=1).stderr


@pytest.mark.parametrize("name", ["model.c", "model.h"])
def test_user_s_c_is_kept_unless_named(irkc, name):
    irkc.write("model.irk", DECAY)
    mine = irkc.write(name, "/* My host for the irkc stepper. */\n")
    assert name in irkc.execute("irkc", "model.irk", status=1).stderr
    assert mine.read_text() == "/* My host for the irkc stepper. */\n"


def test_makefile_is_replaced_only_if_untouched(irkc):
    irkc.write("model.irk", DECAY)
    makefile = irkc.folder / "Makefile"
    irkc.execute("irkc", "model.irk")
    irkc.execute("irkc", "model.irk", "-Drate=7")
    assert "rate=7" in makefile.read_text()
    for text in (makefile.read_text() + "mine:\n", "all:\n"):
        makefile.write_text(text)
        irkc.execute("irkc", "model.irk")
        assert makefile.read_text() == text


def test_failed_write_is_reported(irkc):
    irkc.write("model.irk", DECAY)
    (irkc.folder / "full.c").symlink_to("/dev/full")
    assert "full.c" in irkc.execute("irkc", "model.irk", "-o", "full.c", status=1).stderr
    assert "model.irk" in irkc.execute("irkc", "model.irk", "-o", "model.irk/m.c", status=1).stderr


def test_makefile_follows_the_model_and_keeps_definitions(irkc):
    program = irkc.build(DECAY, {"rate": "len('a #$\\'')"})
    assert final_mass(irkc, program) == pytest.approx(decayed(5))
    make_older(irkc.folder / "model.irk", *program.parent.iterdir())
    irkc.execute("make", "-C", "out", "--question")
    irkc.write("model.irk", DECAY.replace("assign(1)", "assign(3)"))
    irkc.execute("make", "-C", "out")
    assert final_mass(irkc, program) == pytest.approx(3 * decayed(5))
    irkc.execute("make", "-C", "out", "clean")
    assert files(program.parent) == {"Makefile", "model.c", "model.h"}


def test_makefile_honours_cc_and_cflags(irkc):
    irkc.execute("irkc", *irkc.model_words(DECAY))
    for words, env in ((["CC=mycc", "CFLAGS=-O9"], {}), ([], {"CC": "mycc", "CFLAGS": "-O9"})):
        command = irkc.execute("make", "-n", *words, env=env).stdout
        assert re.search(r"^mycc .*-O9", command, re.MULTILINE) and "-march" not in command


@pytest.mark.parametrize("name", ODD_NAMES)
def test_odd_names_stay_text(irkc, name):
    model = irkc.write(f'{name} "\\\n/{name}??-.irk', DECAY)
    out = irkc.folder / f"out {name}"
    irkc.execute("irkc", model, "-o", out / f"{name}.c")
    make_older(*out.iterdir())
    irkc.write(model, DECAY.replace("assign(1)", "assign(3)"))
    irkc.execute("make", "CFLAGS=-Wall -Werror", cwd=out)
    assert final_mass(irkc, out / name) == pytest.approx(3 * decayed(2))
    assert files(out) == {"Makefile", name, f"{name}.c", f"{name}.h"}


@pytest.mark.parametrize("name", ['a"b.c', "a\\b.c", "a??-b.c"])
def test_name_that_c_cannot_include_is_refused(irkc, name):
    result = irkc.execute("irkc", *irkc.model_words(DECAY), "-o", name, status=1)
    assert "cannot include" in result.stderr


def test_program_refuses_a_runtime_of_another_version(irkc):
    irkc.execute("irkc", *irkc.model_words(DECAY))
    source = irkc.folder / "model.c"
    text, count = re.subn(r"\.version = [^,]*,", ".version = 999,", source.read_text())
    assert count == 1
    source.write_text(text)
    irkc.execute("make")
    assert "another release" in irkc.execute("./model", status=1).stderr
