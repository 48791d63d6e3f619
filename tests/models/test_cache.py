"""The cache of `irkc run`. A wrapper around the C compiler counts its calls."""

import os
import signal
import time

import pytest
from harness import DECAY, decayed, read_csv


@pytest.fixture
def env(irkc):
    wrapper = irkc.write(
        "counting-cc",
        """\
        #!/bin/sh
        echo >>calls
        if [ -e stall ]; then
          while [ "$1" != -o ]; do shift; done
          echo 'half a program' >"$2" && chmod +x "$2" && mv stall stalled && exec sleep 600
        fi
        exec cc "$@"
        """,
    )
    wrapper.chmod(0o755)
    irkc.write("model.irk", DECAY)
    return {"IRKC_CACHE": irkc.folder / "my 'cache', $x", "CC": "./counting-cc", "CFLAGS": "-O0"}


def calls(irkc):
    return len((irkc.folder / "calls").read_text())


def test_program_is_built_once_for_each_content_and_flags(irkc, env):
    for text, changes, rate, builds in [
        (DECAY, {}, 2, 1),
        (DECAY, {}, 2, 1),
        (DECAY.replace("rate = 2", "rate = 6"), {}, 6, 2),
        (DECAY, {"CFLAGS": "-O1"}, 2, 3),
        (DECAY, {}, 2, 3),
    ]:
        assert irkc.run(text, env=env | changes).last["mass"] == pytest.approx(decayed(rate))
        assert calls(irkc) == builds


def test_concurrent_runs_share_one_build(irkc, env):
    tables = [irkc.folder / f"{n}.csv" for n in range(4)]
    for run in [irkc.start("irkc", "run", "model.irk", "--csv", to, env=env) for to in tables]:
        irkc.finish(run)
    assert [read_csv(table)[-1]["mass"] for table in tables] == pytest.approx([decayed(2)] * 4)
    assert calls(irkc) == 1


def test_killed_build_leaves_nothing_that_is_run(irkc, env):
    irkc.write("stall", "")
    run = irkc.start("irkc", "run", "model.irk", env=env)
    while not (irkc.folder / "stalled").exists() and run.poll() is None:
        time.sleep(0.01)
    os.killpg(run.pid, signal.SIGKILL)
    irkc.finish(run, status=-signal.SIGKILL)
    assert irkc.run(DECAY, env=env).last["mass"] == pytest.approx(decayed(2))


def test_default_cache_is_private(irkc, env):
    irkc.run(DECAY, env=env | {"IRKC_CACHE": None, "XDG_CACHE_HOME": None, "HOME": irkc.folder})
    assert (irkc.folder / ".cache/irkc").stat().st_mode & 0o777 == 0o700


def test_cache_that_others_can_write_is_refused(irkc, env):
    env["IRKC_CACHE"].mkdir()
    env["IRKC_CACHE"].chmod(0o777)
    assert "private" in irkc.run(DECAY, env=env, status=1).stderr
    assert list(env["IRKC_CACHE"].iterdir()) == []


def test_only_old_programs_are_removed(irkc, env):
    old, recent, foreign = (
        irkc.write(env["IRKC_CACHE"] / name / "file", "").parent
        for name in ("program-" + "0" * 16, "program-" + "1" * 16, "program-notes")
    )
    env["IRKC_CACHE"].chmod(0o700)
    for folder in (old, foreign):
        os.utime(folder, (0, 0))
    irkc.run(DECAY, env=env)
    assert [folder.exists() for folder in (old, recent, foreign)] == [False, True, True]


@pytest.mark.parametrize(
    ("changes", "ranks", "complaint"),
    [
        ({"CC": "no-such-cc"}, 1, "there is no 'no-such-cc'"),
        ({"CC": "false"}, 1, "could not build"),
        ({"MPIEXEC": "no-such-mpiexec"}, 2, "no-such-mpiexec"),
    ],
)
def test_missing_tool_is_named(irkc, env, changes, ranks, complaint):
    assert complaint in irkc.run(DECAY, env=env | changes, ranks=ranks, status=1).stderr
