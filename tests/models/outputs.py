"""Readers of the files that a program writes, and a small model to write them."""

import xml.etree.ElementTree as ElementTree
from pathlib import Path

DATA = Path(__file__).parent / "data"
RAMP = DATA / "ramp.irk"


def read_pvd(path):
    """The times and the paths of an index's frames."""
    frames = list(ElementTree.parse(path).iter("DataSet"))
    times = [float(frame.get("timestep")) for frame in frames]
    return times, [path.parent / frame.get("file") for frame in frames]


def the_error(result):
    """The one line that a failed program says."""
    lines = result.stderr.splitlines()
    assert len(lines) == 1 and ": error: " in lines[0], result.stderr
    return lines[0]
