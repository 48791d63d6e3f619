"""Folders depend one way: each includes only those that Makefile.am lists before it."""

import re

import pytest
from harness import ROOT

MAKEFILE = (ROOT / "Makefile.am").read_text(encoding="utf-8")
FOLDERS = re.findall(r"^include ((?:common|compiler/\w+|runtime/\w+))/local.mk$", MAKEFILE, re.M)


def includes(folder):
    for path in sorted((ROOT / folder).rglob("*.[chly]")):
        text = path.read_text(encoding="utf-8")
        for header in re.findall(r'^# *include *["<](.*?)[">]', text, re.MULTILINE):
            yield path.relative_to(ROOT), header


def test_every_folder_has_its_place():
    found = [path for side in ("compiler", "runtime") for path in (ROOT / side).glob("*/local.mk")]
    assert {str(path.parent.relative_to(ROOT)) for path in found} | {"common"} == set(FOLDERS)


@pytest.mark.parametrize("folder", FOLDERS)
def test_folder_includes_only_earlier_ones(folder):
    side = folder.split("/")[0]
    earlier = FOLDERS[: FOLDERS.index(folder) + 1]
    allowed = {name.split("/")[-1] for name in earlier if name.startswith((side, "common"))}
    ours = {name.split("/")[-1] for name in FOLDERS} | {"compiler", "runtime", "tests", ".."}
    for path, header in includes(folder):
        assert header.split("/")[0] not in ours - allowed, f"{path} includes {header}"
        if side != "runtime":
            assert not header.startswith(("petsc", "mpi.h", "irk.h")), f"{path} includes {header}"


def test_no_header_hides_one_of_the_other_side():
    """The unit tests and the linter search both sides."""
    compiler, runtime = (
        {path.relative_to(ROOT / side) for path in (ROOT / side).rglob("*.h")}
        for side in ("compiler", "runtime")
    )
    assert not compiler & runtime
