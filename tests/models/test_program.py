"""What a program prints and writes, and how it fails."""

import json
import os
import pty
import re
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest
from harness import ENVIRONMENT, ROOT
from outputs import RAMP, read_pvd, the_error

SVG = "{http://www.w3.org/2000/svg}"


def test_table_summary_and_statistics(irkc):
    result = irkc.run(RAMP, "rate=2", "--every", 3)
    header, *rows = [line.split() for line in result.stdout.splitlines()]
    assert header == list(result.last) == ["step", "t", "total", "error"]
    assert [row[0] for row in rows] == ["0", "3", "6", "8"]
    assert [float(row[2]) for row in rows] == pytest.approx([1, 1.75, 2.5, 3])
    assert result.column("total") == pytest.approx([1 + step / 4 for step in range(9)])
    assert "8 steps" in result.stderr and "stepping" in result.stderr
    assert "\r" not in result.stderr and "\033" not in result.stderr
    stats = result.stats
    assert (stats["steps"], stats["dofs"], stats["ranks"]) == (8, 81, 1)
    assert stats["solver"] and stats["peak_memory_bytes"] > 1e6

    quiet = irkc.run(RAMP, "--quiet", ranks=2)
    assert (quiet.stdout, quiet.stderr, quiet.stats["ranks"]) == ("", "", 2)


def test_help_lists_the_constants_and_writes_nothing(irkc):
    text = irkc.run(RAMP, "--help").stdout
    assert "  N=4\n" in text and "  dt=0.125\n" in text
    manual = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
    assert all(f"`{option}" in manual for option in re.findall(r"--\w+", text))
    assert not os.listdir(irkc.folder)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_terminal_gets_a_progress_bar(irkc, ranks):
    master, terminal = pty.openpty()
    words = ["irkc", "run", "-n", str(ranks), RAMP]
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": terminal}
    subprocess.run(words, env=ENVIRONMENT, check=True, **streams)
    os.close(terminal)
    shown = ""
    while "seconds" not in shown:
        shown += os.read(master, 4096).decode()
    os.close(master)
    assert re.search(r"\[#+\.+\] +50%  t 0.5  dt 0.125  iterations \d+/\d+  [\d:]+ left", shown)


def test_log_view_shows_the_phases_and_a_misspelt_option_is_named(irkc):
    result = irkc.run(RAMP, "--quiet", "-log_view", "-ksp_monitr", "--output", "u.pvd")
    assert re.search(r"IrkRunStep +8 ", result.stdout)
    assert re.search(r"IrkRunOutput +9 ", result.stdout)
    assert result.stderr == "ramp: warning: nothing read the option -ksp_monitr\n"


def test_the_plot_has_a_panel_and_a_scale_for_each_monitor(irkc):
    irkc.run(RAMP, "memory=1", "dt=0.05", "--plot", "p.svg")
    panels = ElementTree.parse(irkc.folder / "p.svg").findall(f"{SVG}g")
    total, error = ([text.text for text in panel.iter(f"{SVG}text")] for panel in panels)
    assert total[0] == "total" and "1.6" in total
    assert error[0] == "error" and "1e-4" in error
    heights = [float(dot.get("cy")) for dot in panels[1].iter(f"{SVG}circle")]
    drops = [low - high for high, low in zip(heights[4:12], heights[5:])]
    assert drops == pytest.approx([drops[0]] * 8, rel=0.02)  # an exponential decay is straight


def test_streams_are_written_in_place(irkc):
    lines = irkc.execute(
        "irkc", "run", RAMP, "--quiet", "--csv", "/dev/stdout", "--stats", "/dev/stdout"
    ).stdout.splitlines()
    assert lines[0] == "step,t,total,error" and json.loads("".join(lines[10:]))["steps"] == 8


@pytest.mark.parametrize("option", ["--csv", "--stats", "--output", "--plot", "--checkpoint"])
def test_a_full_disk_or_a_missing_folder_is_found_before_the_run(irkc, option):
    name = {"--output": "file.pvd", "--plot": "file.svg"}.get(option, "file")
    (irkc.folder / name).symlink_to("/dev/full")
    for path, cause in ((name, "No space left"), (f"nowhere/{name}", "folder does not exist")):
        result = irkc.run(RAMP, option, path, status=1, ranks=2 if option == "--csv" else 1)
        assert f"'{path}'" in the_error(result) and cause in result.stderr
        assert result.stdout == ""
    assert (irkc.folder / name).is_symlink()


def test_a_full_standard_output_is_an_error(irkc):
    result = irkc.execute("sh", "-c", 'irkc run "$0" >/dev/full', RAMP, status=1)
    assert "standard output" in the_error(result)


def test_a_disk_that_fills_during_the_run_leaves_whole_files(irkc):
    irkc.run(RAMP, "T=0")  # compiles before the limit is set
    script = 'ulimit -f 16; exec irkc run "$0" N=1 T=1e9 --quiet "$@"'
    result = irkc.execute("sh", "-c", script, RAMP, "--csv", "run.csv", status=1)
    assert "run.csv" in the_error(result)
    assert (irkc.folder / "run.csv").read_text().endswith("\n")

    result = irkc.execute("sh", "-c", script, RAMP, "--checkpoint", "state", status=1)
    assert "state" in the_error(result)
    assert irkc.run(RAMP, "T=100", "--restart", "state").last["total"] == pytest.approx(101)


def test_inputs_are_never_overwritten(irkc):
    model = irkc.write("ramp", RAMP.read_text(encoding="utf-8"))
    (irkc.folder / "link").symlink_to(model)
    irkc.run(model, "--checkpoint", "state")
    for words, cause in (
        (["--csv", "link"], "the model"),
        (["--csv", "same", "--stats", "./same"], "same file"),
        (["--restart", "state", "--stats", "state"], "the checkpoint"),
    ):
        assert cause in the_error(irkc.execute("irkc", "run", model, *words, status=1))
    assert model.read_bytes() == RAMP.read_bytes()


@pytest.mark.parametrize("ranks", [pytest.param(1, marks=pytest.mark.sanitize), 3])
def test_a_failed_solve_names_the_time_and_keeps_the_output(irkc, ranks):
    files = ["--output", "u.pvd", "--plot", "u.svg", "--checkpoint", "state"]
    result = irkc.run(RAMP, "trouble=0.55", *files, status=1, ranks=ranks)
    assert "t = 0.5 " in the_error(result) and "smaller dt" in result.stderr
    assert result.last["t"] == read_pvd(irkc.folder / "u.pvd")[0][-1] == 0.5
    assert ElementTree.parse(irkc.folder / "u.svg").findall(f"{SVG}g")
    assert irkc.run(RAMP, "trouble=9", "--restart", "state").last["total"] == pytest.approx(2)


@pytest.mark.parametrize(
    "words, status, cause",
    [
        (["M=3"], 2, "N, rate, dt"),
        (["T=-1"], 1, "before the start"),
        (["-pc_type", "nonsense"], 1, "nonsense"),
        (["-options_file", "nowhere"], 1, "nowhere"),  # fails on rank 0 alone
        (["--restart", "nowhere"], 1, "nowhere"),
    ],
)
def test_one_message_on_two_ranks(irkc, words, status, cause):
    assert cause in the_error(irkc.run(RAMP, *words, ranks=2, status=status))
