"""The first format of checkpoints, which every release must open."""

import pytest
from outputs import DATA


@pytest.mark.parametrize("ranks", [1, 3])
def test_a_version_1_checkpoint_goes_on(irkc, ranks):
    saved = DATA / "version-1.checkpoint"
    result = irkc.run(DATA / "version-1.irk", "--restart", saved, ranks=ranks)
    times = [0, 0.25, 0.5, 0.75, 1]
    assert result.column("t") == times
    # b = 3 t² (1 - x + 4 y), whose last factor has the mean 5/2 and the variance 17/12.
    assert result.column("energy") == pytest.approx([9 * t**4 * (25 / 4 + 17 / 12) for t in times])
    assert result.last["error"] < 1e-8
