"""Checkpoints: a run that stops, however it stops, goes on to the uninterrupted run's files."""

import os
import random
import signal
import struct
import time
import zlib

import meshio
import pytest
from harness import read_csv
from outputs import DATA, RAMP, read_pvd, the_error

FILES = ["--csv", "run.csv", "--output", "run.pvd", "--checkpoint", "state"]


def assert_files_match(irkc, expected, every=1):
    rows = read_csv(irkc.folder / "run.csv")
    assert len(rows) == len(expected.rows)
    for row, wanted in zip(rows, expected.rows):
        assert row == pytest.approx(wanted, rel=1e-8, abs=1e-9)
    times, frames = read_pvd(irkc.folder / "run.pvd")
    assert times == pytest.approx(expected.column("t")[::every])
    assert len(set(frames)) == len(times)
    for t, frame in list(zip(times, frames))[:: 1 + len(times) // 20]:
        assert meshio.read(frame).field_data["TimeValue"] == t


def wait_for_rows(process, path, count):
    while not (path.exists() and path.read_bytes().count(b"\n") > count):
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.001)


@pytest.mark.parametrize(
    "before, after", [pytest.param(1, 1, marks=pytest.mark.sanitize), (2, 3), (3, 1)]
)
def test_restart_on_any_number_of_ranks(irkc, before, after):
    whole = irkc.run(RAMP, "memory=1", "N=3", "dt=0.01", "T=0.08")
    irkc.run(RAMP, "memory=1", "N=3", "dt=0.01", "T=0.03", *FILES, ranks=before)
    rest = irkc.run(RAMP, "T=0.08", *FILES, "--restart", "state", ranks=after)
    assert "keeping N=3 from the checkpoint" in rest.stderr
    assert rest.stats["steps"] == 8
    assert_files_match(irkc, whole)


def test_an_old_checkpoint_takes_the_files_back_with_it(irkc):
    irkc.run(RAMP, "T=0.25", *FILES)
    whole = irkc.run(RAMP, "--restart", "state", "--output", "run.pvd", "--csv", "run.csv")
    assert whole.last["t"] == 1  # the end time of a finished run is not kept
    shorter = irkc.run(RAMP, "T=0.5", "--restart", "state", *FILES)
    assert shorter.column("step") == [0, 1, 2, 3, 4]
    assert_files_match(irkc, shorter)


def test_reports_at_chosen_times_go_on(irkc):
    at = ["--at", "0.9,0.2,0.21,0.6"]
    irkc.run(RAMP, "T=0.5", *at, *FILES)
    result = irkc.run(RAMP, *at, *FILES, "--restart", "state")
    assert result.column("t") == [0, 0.2, 0.21, 0.6, 0.9]
    assert result.column("total") == pytest.approx([1, 1.2, 1.21, 1.6, 1.9])
    assert_files_match(irkc, result)


def test_another_method_goes_on_from_the_solution(irkc):
    irkc.run(RAMP, "T=0.5", "--checkpoint", "state")
    result = irkc.run(RAMP, "dt=0.25", "--restart", "state", defines={"method": "RadauIIA(3)"})
    assert result.column("t")[-3:] == [0.5, 0.75, 1]
    assert result.last["error"] < 1e-9


def test_sigkill_at_many_moments(irkc):
    settings = ["memory=1", "dt=0.001", "T=0.3", "--every", 2, "--quiet"]
    whole = irkc.run(RAMP, *settings)
    command = ["irkc", "run", RAMP, *settings, *FILES]
    chance, kills = random.Random(1), 0
    for rows in range(3, 240, 16):
        process = irkc.start(*command, *(["--restart", "state"] if kills else []))
        wait_for_rows(process, irkc.folder / "run.csv", rows)
        time.sleep(chance.uniform(0, 0.003))
        process.kill()
        kills += irkc.finish(process, status=None).status == -signal.SIGKILL
        assert all(frame.exists() for frame in read_pvd(irkc.folder / "run.pvd")[1])
    assert kills >= 10
    irkc.execute(*command, "--restart", "state")
    assert_files_match(irkc, whole, every=2)
    assert not [name for name in os.listdir(irkc.folder) if name.startswith(".")]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("ranks", [1, 2])
def test_a_signal_finishes_the_step_and_saves(irkc, number, ranks):
    settings = ["memory=1", "dt=0.0078125", "--every", 10**6, "--quiet"]
    process = irkc.start("irkc", "run", "-n", ranks, RAMP, *settings, "T=1e9", *FILES)
    wait_for_rows(process, irkc.folder / "run.csv", 3)
    os.killpg(process.pid, number)  # as a terminal does
    stopped = irkc.finish(process, status=128 + number)
    assert stopped.stderr.count("--restart") == 1

    last = read_csv(irkc.folder / "run.csv")[-1]
    end = f"T={last['t'] + 2 / 128}"
    rest = irkc.run(RAMP, end, "--restart", "state")
    assert float(rest.stdout.splitlines()[1].split()[0]) == last["step"]
    assert rest.last == pytest.approx(irkc.run(RAMP, *settings, end).last, rel=1e-8, abs=1e-8)


def sealed(contents):
    return contents[:-8] + struct.pack("<Q", zlib.crc32(contents[:-8]))


def records(contents):
    """A reader written from docs/file-formats.md."""
    assert contents[:16] == b"IRKCHECK" + struct.pack("<Q", 1) and sealed(contents) == contents
    found, offset = {}, 16
    while offset < len(contents):
        kind, name_size, size = struct.unpack_from("<IIQ", contents, offset)
        name = contents[offset + 16 :][:name_size].rstrip(b"\0").decode()
        body = contents[offset + 16 + name_size :][:size]
        found[name] = body.rstrip(b"\0") if kind < 2 else struct.unpack(f"<{size // 8}d", body)
        offset += 16 + name_size + size
    return found


def test_the_format_is_the_documented_one(irkc):
    irkc.run(RAMP, "N=2", "T=0.25", "--checkpoint", "state")
    saved = records((irkc.folder / "state").read_bytes())
    assert saved["run/space"] == b"CG2" and saved["setting/N"] == (2,)
    assert saved["row/t"] == (0, 0.125, 0.25) and saved["state/time"] == (0.25,)
    exact = [1.25 * (i**2 + 2 * j**2) / 16 for i in range(5) for j in range(5)]
    assert sorted(saved["array/solution"]) == pytest.approx(sorted(exact), abs=1e-9)


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_version_1_checkpoint_goes_on(irkc, ranks):
    """The first format, which every release must open."""
    saved = DATA / "version-1.checkpoint"
    result = irkc.run(DATA / "version-1.irk", "--restart", saved, ranks=ranks)
    times = [0, 0.25, 0.5, 0.75, 1]
    assert result.column("t") == times
    # b = 3 t² (1 - x + 4 y), whose last factor has the mean 5/2 and the variance 17/12.
    assert result.column("energy") == pytest.approx([9 * t**4 * (25 / 4 + 17 / 12) for t in times])
    assert result.last["error"] < 1e-8


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_bad_checkpoint_is_refused_by_cause(irkc, ranks):
    irkc.run(RAMP, "T=0.25", *FILES)
    good = (irkc.folder / "state").read_bytes()
    table = (irkc.folder / "run.csv").read_bytes()

    def refusal(contents, *arguments, **options):
        (irkc.folder / "bad").write_bytes(contents)
        words = ["--restart", "bad", "--quiet", *FILES, *arguments]
        return the_error(irkc.run(RAMP, *words, ranks=ranks, status=1, **options))

    assert "checksum" in refusal(good[:900] + bytes([good[900] ^ 1]) + good[901:])
    assert "another mesh" in refusal(good, "N=5")
    if ranks == 1:
        assert "truncated" in refusal(good[:-100])
        assert "empty" in refusal(b"")
        assert "not a checkpoint" in refusal(table)
        assert "later version" in refusal(sealed(good[:8] + b"\2" + good[9:]))
        assert "'solution' is missing" in refusal(sealed(good.replace(b"/solution", b"/salution")))
        assert "another space" in refusal(good, defines={"degree": 3})
        assert "before the checkpoint" in refusal(good, "T=0.1")
    assert (irkc.folder / "run.csv").read_bytes() == table
    assert (irkc.folder / "state").read_bytes() == good
