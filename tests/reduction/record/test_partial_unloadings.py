from dataclasses import replace

import numpy as np
import pytest

from strainfit.reduction.record.reading import read_record
from tests.reduction.hard_records import reduce
from tests.reduction.paths import cycles_at, masing_record

PLAIN = [0.005, -0.005]
# The turns of one cycle. An elastic strain of 0.002 is 400 MPa, and the stress range is 860 MPa.
INTERRUPTED = {
    "rising": [0.0025, 0.0003, 0.005, -0.005],
    "falling": [0.005, -0.0025, -0.0003, -0.005],
    "both": [0.0025, 0.0003, 0.005, -0.0025, -0.0003, -0.005],
    "from the peak": [0.005, 0.0028, 0.005, -0.005],
    "from the valley": [0.005, -0.005, -0.0028, -0.005],
    "about zero stress": [-0.0015, -0.0036, 0.005, -0.005],
    "shallow": [0.002, 0.0001, 0.005, -0.005],
    "deep": [0.004, 0.0011, 0.005, -0.005],
    "three": [0.0, -0.0021, 0.002, -0.0001, 0.004, 0.0019, 0.005, -0.005],
}


def record(cycle, every, count=30, **options):
    turns = [turn for number in range(count) for turn in (cycle if number % every == every - 1 else PLAIN)]
    return masing_record([*PLAIN * 2, *turns, *PLAIN, 0], step=1e-4, **options)


@pytest.mark.parametrize("every", [1, 5])
@pytest.mark.parametrize("kind", INTERRUPTED)
def test_partial_unloadings_change_neither_the_count_nor_the_loops(kind, every):
    found, plain = read_record([record(INTERRUPTED[kind], every)]), read_record([record(PLAIN, 1)])
    assert len(found.table.cycle) == 33
    for column in ("peak_stress", "valley_stress", "loop_width", "loop_energy"):
        np.testing.assert_allclose(getattr(found.table, column)[1:], getattr(plain.table, column)[1:], rtol=0.02)
    assert [notice.code for notice in found.notices] == ["partial_unloadings", "cycles_counted"]


@pytest.mark.parametrize("frame", [1500, 2048, 3333])
def test_the_count_does_not_depend_on_the_frames(frame):
    found = read_record([record(INTERRUPTED["three"], 2)], frame)
    assert len(found.table.cycle) == 33
    assert "45 unloadings" in found.notices[0].message


def test_they_are_found_in_noise_and_without_strain():
    assert reduce(record(INTERRUPTED["rising"], 3, noise=(1e-4, 3.0))).summary.cycles == 33
    assert reduce(replace(record(INTERRUPTED["rising"], 3), strain=None)).summary.cycles == 33


@pytest.mark.parametrize(
    "others",
    [cycles_at([0.0012]), cycles_at([0.0011] * 4, mean=-0.0025), [0.001, -0.005], [0.004, -0.001]],
    ids=["one underload", "a block with a mean", "a low peak", "a plastic loop"],
)
def test_small_cycles_are_still_cycles(others):
    found = read_record([masing_record([*(PLAIN * 5 + others) * 4, *PLAIN, 0], step=1e-4)])
    assert len(found.table.cycle) == 21 + 2 * len(others)
