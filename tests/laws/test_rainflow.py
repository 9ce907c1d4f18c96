from collections import Counter

import numpy as np
import pytest

from strainfit.laws.rainflow import count, count_block, reversal_indices


def histories():
    generator = np.random.default_rng(0)
    steps = np.arange(3000)
    swing = (-1.0) ** steps
    decay = swing * np.linspace(1, 0.001, 3000)
    return {
        "noise": generator.normal(size=3000),
        "walk": generator.normal(size=3000).cumsum(),
        "few levels": generator.integers(-3, 4, 3000).astype(float),
        "constant amplitude": swing + 0.5,
        "beats": swing * np.sin(steps / 40) * (1 + steps / 1e4),
        "decay": decay,
        "ripple on a ramp": steps / 100 + swing,
        "decay, then ripple on a ramp": np.concatenate([decay, steps / 3100 + swing / 2000]),
        **{f"short {seed}": np.append(generator.integers(-2, 3, seed % 9 + 1), 0.5) for seed in range(40)},
    }


def test_the_example_of_astm_e1049():
    values = np.array([-2.0, 1, -3, 5, -1, 3, -4, 4, -2])
    counted, cycles = count(values), Counter()
    for size in np.abs(values[counted.first] - values[counted.second]):
        cycles[size] += 1
    for size in np.abs(np.diff(values[counted.residue])):
        cycles[size] += 0.5
    assert cycles == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}


def test_reversals_leave_out_plateaus_and_points_in_between():
    assert reversal_indices(np.array([0.0, 0, 1, 2, 2, 1, 1, 0, 3, 3])).tolist() == [0, 3, 7, 8]
    assert reversal_indices(np.array([2.0, 2])).tolist() == [0]


def test_the_stresses_of_a_block_are_those_of_springs_and_sliders():
    """Parallel elastic-perfectly-plastic elements show Masing branches and memory without any counting."""
    for name, values in histories().items():
        block = count_block(values)
        limits = np.abs(values).max() * np.geomspace(1e-3, 1, 25)
        state, previous, expected = np.zeros(25), 0.0, []
        for value in block.values:
            state, previous = np.clip(state + value - previous, -limits, limits), value
            expected.append(state.sum())
        half_ranges = (block.values - block.values[block.origin]) / 2
        steps = 2 * np.clip(half_ranges[:, None], -limits, limits).sum(axis=1)
        steps[0] = expected[0]
        assert block.accumulate(steps) == pytest.approx(np.array(expected), abs=1e-8), name
        assert sorted([*block.first, *block.second]) == list(range(len(block.values) - 1)), name


def test_a_block_has_the_loops_that_one_more_repeat_adds():
    def loops(values, found):
        return Counter(map(frozenset, zip(values[found.first], values[found.second], strict=True)))

    for name, values in histories().items():
        repeats = [np.tile(values, times) for times in (3, 4)]
        fewer, more = (loops(peaks, count(peaks)) for peaks in (each[reversal_indices(each)] for each in repeats))
        block = count_block(values)
        assert loops(block.values, block) == more - fewer, name
