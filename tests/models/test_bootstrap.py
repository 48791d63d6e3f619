"""The README's two commands. Stand-ins for apt-get and configure keep the machine as it is."""

import os
import shutil

import pytest
from harness import BUILD, ROOT

# Every package is installed but for Bison, until apt-get has been asked for it.
TOOLS = {
    "id": "echo 0",
    "apt-get": 'echo "$*" >>"$0.log"; case $* in *install*) touch "$0.done" ;; esac',
    "dpkg-query": """shift 3; for package; do
        [ "$package" = bison ] && [ ! -e "${0%/*}/apt-get.done" ] || echo "installed $package"
        done""",
}

MAKEFILE = f"""\
irkc:
\tln -s '{BUILD}/irkc' $@
check:
\t@echo checked with SLOW=$(SLOW)
"""


@pytest.fixture
def bootstrap(irkc):
    """Runs a copy of the script, from outside its folder."""
    for name, text in TOOLS.items():
        irkc.write(f"tools/{name}", f"#!/bin/sh\n{text}\n").chmod(0o755)
    irkc.write("my source/Makefile.in", MAKEFILE)
    irkc.write("my source/configure", "#!/bin/sh\ncp ../Makefile.in Makefile\n").chmod(0o755)
    script = shutil.copy(ROOT / "bootstrap", irkc.folder / "my source")
    env = {"PATH": f"{irkc.folder / 'tools'}{os.pathsep}{os.environ['PATH']}"}
    env |= {"EXTRA_PACKAGES": None, "CONFIGURE_FLAGS": None}
    return lambda *words, **options: irkc.execute(script, *words, env=env, **options)


def test_run_installs_what_is_missing_once_and_solves(irkc, bootstrap):
    shutil.copy(ROOT / "dsl-examples/heat.irk", irkc.folder)
    for _ in range(2):
        assert bootstrap("run", "heat.irk", "N=4").stdout.split()[:4] == ["step", "t", "L2", "H1"]
    update, install = (irkc.folder / "tools/apt-get.log").read_text().splitlines()
    assert update.endswith(" update") and install.endswith(" --no-install-recommends bison")


def test_check_passes_its_arguments_to_make(bootstrap):
    assert bootstrap("check", "SLOW=1").stdout == "checked with SLOW=1\n"


def test_a_failed_step_shows_its_output(irkc, bootstrap):
    irkc.write("my source/configure", "#!/bin/sh\necho no PETSc here\nexit 1\n")
    stderr = bootstrap("build", status=1).stderr
    assert "no PETSc here" in stderr and "bootstrap.log" in stderr
    assert "usage" in bootstrap("install", status=2).stderr
