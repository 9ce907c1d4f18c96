"""Each rule by which the cycle of a given fall is located."""

import numpy as np
import pytest

from strainfit.reduction.criteria.crossing import find_crossing
from strainfit.reduction.criteria.series import Series
from strainfit.reduction.criteria.trend import Trend

CYCLE = np.arange(1.0, 1001)


def crossing(cycle, depth, start, limit, scatter=2e-5, trend_error=0.0):
    """Of a series that lies `depth` below a level trend."""
    cycle = np.asarray(cycle, dtype=float)
    series = Series(cycle, -np.asarray(depth), np.full(len(cycle), scatter), np.array([], dtype=int))
    return find_crossing(series, Trend(cycle, 0 * cycle, np.full(len(cycle), trend_error)), start, limit)


def test_a_brief_excursion_beyond_the_limit_is_not_the_crossing():
    depth = 1e-4 * CYCLE + 0.05 * (abs(CYCLE - 200) < 5)
    assert crossing(CYCLE, depth, 0, 0.06).cycle == pytest.approx(600, abs=1)


def test_the_interval_includes_the_error_of_the_trend():
    found = crossing(CYCLE, 1e-4 * CYCLE, 0, 0.05, trend_error=0.001)
    assert (found.low, found.cycle, found.high) == pytest.approx((480.4, 500, 519.6), abs=0.1)


def test_a_jump_is_not_smoothed():
    found = crossing(CYCLE, 0.3 * (CYCLE > 600), 500, 0.01)
    assert (found.low, found.high) == (600, 601)


def test_a_parabola_bridges_the_gaps_of_a_thinned_log_without_noise():
    cycle = CYCLE[99::100]
    assert crossing(cycle, -np.log1p(-0.5 * cycle / 1000), 0, -np.log(0.72)).cycle == pytest.approx(560, abs=0.3)


def test_the_parabola_does_not_reach_into_the_steep_end():
    depth = 0.02 * np.maximum(CYCLE - 500, 0) / 200 + 0.04 * np.maximum((CYCLE - 700) / 300, 0) ** 4
    assert crossing(CYCLE, depth, 500, 0.01, scatter=0.02).cycle == pytest.approx(600, abs=1)


def test_a_parabola_is_not_extrapolated():
    found = crossing(CYCLE[99:600:100], [0, -0.002, 0.005, 0.007, 0.003, 0.011], 100, 0.01, scatter=0.004)
    assert 100 <= found.low < found.cycle <= found.high == 600


def test_too_few_rows_for_a_parabola_are_interpolated_as_a_steepening_fall():
    assert crossing([100, 200], [0, 0.16], 100, 0.01).cycle == pytest.approx(125)
