import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from strainfit.calibration.diagnostics.levels import SAME_LEVEL, count_levels, level_labels


def test_amplitudes_that_a_controller_missed_by_a_little_are_one_level():
    assert level_labels([0.01, 0.00502, 0.00995, 0.005, 0.003, 0.0101]).tolist() == [2, 1, 2, 1, 0, 2]


def test_close_steps_do_not_chain_into_one_level():
    assert count_levels(0.005 * 1.02 ** np.arange(30)) >= 10


def test_no_specimens_are_no_levels():
    assert count_levels([]) == 0


@given(st.lists(st.floats(1e-4, 0.05), min_size=1, max_size=30))
def test_levels_are_narrow_and_do_not_depend_on_order(amplitudes):
    amplitudes = np.array(amplitudes)
    labels = level_labels(amplitudes)
    assert level_labels(amplitudes[::-1]).tolist() == labels[::-1].tolist()
    assert all(np.ptp(np.log(amplitudes[labels == level])) <= np.log1p(SAME_LEVEL) for level in labels)
