"""Where a program's output goes, and what it leaves out."""

import re

import pytest
from harness import DECAY, read_csv
from outputs import RAMP, read_pvd, the_error


@pytest.mark.sanitize
def test_a_link_to_a_file_that_is_yet_to_be_made_is_followed(irkc):
    (irkc.folder / "store").mkdir()
    (irkc.folder / "store" / "hop").symlink_to("run.csv")
    (irkc.folder / "link").symlink_to(irkc.folder / "store" / "hop")
    irkc.run(RAMP, "--csv", "link")
    assert (irkc.folder / "link").is_symlink()
    assert read_csv(irkc.folder / "store" / "run.csv")[-1]["t"] == 1

    (irkc.folder / "astray").symlink_to("nowhere/run.csv")
    assert "folder does not exist" in the_error(irkc.run(RAMP, "--csv", "astray", status=1))
    (irkc.folder / "loop").symlink_to("loop")
    assert "'loop'" in the_error(irkc.execute("irkc", "run", RAMP, "--csv", "loop", status=1))


@pytest.mark.sanitize
def test_a_model_makes_the_folders_of_its_output(irkc):
    model = DECAY.replace("stepper.run", 'stepper.output("results/a//u.pvd", u)\nstepper.run')
    irkc.run(model, ranks=2)
    assert read_pvd(irkc.folder / "results" / "a" / "u.pvd")[0] == [0, 0.5, 1]


def test_a_restart_keeps_a_frame_that_rounding_put_after_its_checkpoint(irkc):
    words = ["--at", "0.500000000001,1", "--output", "u.pvd", "--checkpoint", "state"]
    irkc.run(RAMP, "trouble=0.55", *words, status=1)
    irkc.run(RAMP, "trouble=9", *words, "--restart", "state")
    assert read_pvd(irkc.folder / "u.pvd")[0] == [0, 0.500000000001, 1]


def test_monitors_that_nothing_shows_are_not_evaluated(irkc):
    result = irkc.execute("irkc", "run", RAMP, "--every", 3, "-log_view", ":log")
    rows = [line.split() for line in result.stdout.splitlines()[1:]]
    assert [float(row[2]) for row in rows] == pytest.approx([1 + n / 8 for n in (0, 3, 6, 8)])
    assert re.search(r"^IrkMonitors +4 ", (irkc.folder / "log").read_text(), re.MULTILINE)


def test_a_linear_solver_of_the_users_that_fails_is_named_as_the_cause(irkc):
    options = {"ksp_type": "cg", "pc_type": "none", "ksp_max_it": 1}
    model = RAMP.read_text(encoding="utf-8").replace("bcs=", f"solver_parameters={options}, bcs=")
    message = the_error(irkc.run(model, status=1))
    assert "solver_parameters" in message and "not symmetric" in message
    assert "smaller dt" not in message
