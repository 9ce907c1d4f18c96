"""Each rule by which the detector estimates scatter and removes outliers."""

import numpy as np
import pytest

from strainfit.reduction.criteria.series import Series


def series_of(value, cycle=None):
    return Series.of(np.arange(1, len(value) + 1) if cycle is None else cycle, np.exp(value))


def level_with(values, at):
    """200 cycles at a constant level, except for `values` from the row `at` on."""
    value = np.zeros(200)
    value[at : at + len(values)] = values
    return value


def noise(size, deviation):
    return np.random.default_rng(0).normal(0, deviation, size)


OUTLIERS = {
    "a spike is removed": (level_with([0.01], 99), [100]),
    "a spike as small as a rounding step is kept": (level_with([0.002], 99), []),
    "a burst is removed": (level_with([0.05] * 6, 99), [100, 101, 102, 103, 104, 105]),
    "a small burst is kept": (level_with([0.01] * 6, 99), []),
    "the slopes of a rounded hump are kept": (level_with([0.004, 0.011, 0.018, 0.018, 0.018, 0.011, 0.004], 99), []),
    "the tip of a hump is removed, but not its slopes": (
        level_with([0.004, 0.008, 0.012, 0.016, 0.019, 0.008], 99),
        [104],
    ),
    "a high last value is removed": (level_with([0.05], 199), [200]),
    "a low last value is removed": (level_with([-0.05], 199), [200]),
    "a low value before the last is removed": (level_with([-0.05], 198), [199]),
    "a last value that continues a slow fall is kept": (level_with([-0.005, -0.01, -0.025], 197), []),
    "a last value after a rapid fall is kept": (level_with([-0.02, -0.05, -0.5], 197), []),
}


@pytest.mark.parametrize(("value", "expected"), OUTLIERS.values(), ids=OUTLIERS)
def test_outliers(value, expected):
    assert series_of(value).outliers.tolist() == expected


def test_a_low_last_value_after_a_gap_is_kept():
    assert series_of(level_with([-0.05], 199), cycle=10 * np.arange(1, 201)).outliers.tolist() == []


def test_scatter_that_grows_is_not_taken_for_spikes():
    series = series_of(noise(1200, 1) * np.where(np.arange(1200) < 1000, 0.001, 0.01))
    assert series.scatter[[0, -1]] == pytest.approx([0.001, 0.01], rel=0.2)
    assert series.outliers.tolist() == []


def test_a_calm_segment_gets_nearly_the_usual_scatter():
    series = series_of(noise(1200, 1) * np.where(np.arange(1200) < 100, 0.001, 0.005))
    assert series.scatter[0] == pytest.approx(0.0045, rel=0.1)


def test_spikes_do_not_count_as_scatter():
    series = series_of(noise(1200, 0.002) + 0.3 * (np.arange(1200) % 50 == 25))
    assert np.median(series.scatter) == pytest.approx(0.002, rel=0.1)


def test_rounding_counts_as_scatter():
    value = noise(1200, 0.00015).round(3) + 0.0005 * (np.arange(1200) % 10 == 5)
    assert np.median(series_of(value).scatter) == pytest.approx(value.std(), rel=0.2)
