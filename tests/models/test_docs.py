"""Runs the code fences of the README and the manual, each page in order and in a folder of its own.

python               a whole model: saved as model.irk and run, or checked if it has no .run(
python NAME.irk      saved and checked; if it has a .run(, a command on the page must run it
LANGUAGE NAME.EXT    saved, for later commands; so is `make Makefile`
python extends FILE  run for a step, after the lines of FILE that come before its TimeStepper
LANGUAGE excerpt FILE  its lines occur in that file of the repository
sh                   run by bash -e; `sh slow` only with --slow
sh setup             installs or takes long; CI and test_{bootstrap,install,paper}.py do the like
text, python irksome   output and other people's code
"""

import re
import shutil
import textwrap

import pytest
from harness import BUILD, EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^ *```([^\n]*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
NOT_RUN = (["text"], ["python", "irksome"], ["sh", "setup"])


def fences(page):
    for label, text in FENCE.findall(page.read_text(encoding="utf-8")):
        yield label.split(), textwrap.dedent(text)


def run_fragment(irkc, base, text):
    model = (irkc.folder / base).read_text(encoding="utf-8")
    opening = re.split(r"^.*TimeStepper\(", model, maxsplit=1, flags=re.MULTILINE)[0]
    stepper = re.search(r"^.*TimeStepper\(.*(\n[ )].*)*\n", model, flags=re.MULTILINE)
    if "TimeStepper(" in text or not stepper:
        whole = opening + text
    elif "stepper." in text:
        whole = opening + stepper[0] + text
    else:
        whole = opening + text + stepper[0]
    path = irkc.write((irkc.folder / base).with_name("fragment.irk"), whole + "stepper.run(dt)\n")
    assert irkc.run(path, env={"CFLAGS": "-O0"}).stats["steps"] == 1


def check_excerpt(path, text):
    lines = {line.strip() for line in (ROOT / path).read_text(encoding="utf-8").splitlines()}
    for line in text.splitlines():
        assert line.strip() in lines | {"", "..."}, f"{path} lacks this line"


def run_fence(irkc, label, text, slow):
    if label == ["python"]:
        (irkc.run if ".run(" in text else irkc.check)(text)
    elif label in (["sh"], ["sh", "slow"]):
        if slow or label == ["sh"]:
            irkc.execute("bash", "-e", "-o", "pipefail", "-c", text, timeout=3600 if slow else 600)
    elif len(label) == 3 and label[1] == "extends":
        run_fragment(irkc, label[2], text)
    elif len(label) == 3 and label[1] == "excerpt":
        check_excerpt(label[2], text)
    elif len(label) == 2 and ("." in label[1] or label[1] == "Makefile"):
        path = irkc.write(label[1], text)
        if path.suffix == ".irk":
            irkc.check(path)
    else:
        assert label in NOT_RUN, f"no rule for this fence:\n{text}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_fences_run(irkc, page, request):
    shutil.copytree(EXAMPLES, irkc.folder / EXAMPLES.name)
    for path in irkc.folder.rglob("*"):
        path.chmod(path.stat().st_mode | 0o200)  # the source folder may be read-only
    for label, text in fences(page):
        run_fence(irkc, label, text, request.config.getoption("--slow"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_saved_models_are_run(page):
    commands = "".join(text for label, text in fences(page) if label == ["sh"])
    for label, text in fences(page):
        if len(label) == 2 and label[1].endswith(".irk") and ".run(" in text:
            assert re.search(rf"^irkc run .*{label[1]}", commands, re.MULTILINE), label[1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_paths_and_make_targets_exist(page):
    text = page.read_text(encoding="utf-8")
    folders = "common|compiler|runtime|dsl-examples|tests|generated|\\.ci"
    for path in re.findall(rf"`((?:{folders})/[\w./-]*)[` ]", text):
        assert (ROOT / path).exists()
    makefile = (BUILD / "Makefile").read_text(encoding="utf-8")
    for target in re.findall(r"(?:^|`|&& )make (?:-C build )?([a-z][a-z-]*)", text, re.MULTILINE):
        assert re.search(rf"^([\w-]+ )*{target}( [\w-]+)*:", makefile, re.MULTILINE), target


def anchors(page):
    prose = FENCE.sub("", page.read_text(encoding="utf-8"))
    headings = re.findall(r"^#+ (.*)$", prose, flags=re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)
