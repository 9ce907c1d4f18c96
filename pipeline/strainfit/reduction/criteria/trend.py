"""The trends that a series can follow before the specimen cracks.

A trend is level + a1·g1(n) + a2·g2(n), with a1, a2 ≥ 0. With t = cycle n / last fitted cycle, each term g is one of:

    decay    −t, −ln t, or exp(−t / T) with T from DECAY_TIMES        as when a mean stress relaxes
    climb    the negative of a decay, held constant from the onset on
    step     1 on one side of a given cycle and 0 on the other        as at a restart of the machine

A decay never becomes steeper, so it cannot imitate a crack. A climb is not extrapolated, because a series that merely
stops climbing would then appear to fall below its trend.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.reduction.criteria.series import Series

# From a decay that is over early in the test to one that is nearly linear.
DECAY_TIMES = np.geomspace(0.04, 3, 18)
# The decays that also serve as climbs, by index: the line, the logarithm and two exponentials.
CLIMBS = (0, 1, 5, 9)
# A line is not extrapolated over a gap of more than this multiple of the cycles that it was fitted to. Its level is.
MAX_EXTRAPOLATION = 2.0

# The terms are numbered in this order: decays, climbs, the step down, the step up, and a column of zeros.
_FIRST_CLIMB = 2 + len(DECAY_TIMES)
_STEP_DOWN = _FIRST_CLIMB + len(CLIMBS)
_NO_TERM = _STEP_DOWN + 2

# The pairs (g1, g2): a level alone, any one term, two neighbouring decays, or a line or logarithm with an exponential.
TREND_MODELS = np.array(
    [
        (_NO_TERM, _NO_TERM),
        *((term, _NO_TERM) for term in range(_NO_TERM)),
        *pairwise(range(_FIRST_CLIMB)),
        *product((0, 1), range(3, _FIRST_CLIMB, 2)),
    ]
)


def count_parameters(models: IntArray) -> FloatArray:
    """m of each trend model: one for each term, one for the cycle of a step, and a half for a decay time."""
    has_time = ((models >= 2) & (models < _FIRST_CLIMB)).any(axis=1)
    return (models != _NO_TERM).sum(axis=1) + np.isin(models[:, 0], (_STEP_DOWN, _STEP_DOWN + 1)) + has_time / 2


@dataclass(frozen=True)
class TrendTerms:
    """All terms g, for a fit that ends at `last_cycle` and may have a step at `step_cycle`."""

    last_cycle: float
    step_cycle: float

    def __call__(self, cycle: FloatArray, onsets: FloatArray) -> FloatArray:
        """Indexed by onset, term and cycle."""
        terms = np.zeros((len(onsets), _NO_TERM + 1, len(cycle)))
        terms[:, :_FIRST_CLIMB] = self._decays(cycle)
        climbs, tops = -self._decays(cycle)[CLIMBS, :], -self._decays(onsets)[CLIMBS, :]
        terms[:, _FIRST_CLIMB:_STEP_DOWN] = np.minimum(climbs, tops.T[:, :, None])
        terms[:, _STEP_DOWN:_NO_TERM] = cycle < self.step_cycle, cycle >= self.step_cycle
        return terms

    def _decays(self, cycle: FloatArray) -> FloatArray:
        t = np.maximum(cycle, 0.5) / self.last_cycle
        return np.vstack([-t, -np.log(t), np.exp(-t / DECAY_TIMES[:, None])])


@dataclass(frozen=True)
class Trend:
    """The stable trend of a series and its standard error. Both are interpolated linearly between the cycles.

    `wander` is the standard deviation of slow variation about the trend (baseline wander). It does not include the
    scatter from cycle to cycle.
    """

    cycle: FloatArray
    value: FloatArray
    error: FloatArray
    wander: float = 0.0

    def at(self, cycle: ArrayLike) -> FloatArray:
        return np.interp(floats(cycle), self.cycle, self.value)

    def error_at(self, cycle: float) -> float:
        return float(np.hypot(np.interp(cycle, self.cycle, self.error), self.wander))


def straight_trend(series: Series, first: float, last: float) -> Trend:
    """Linear regression of the quantity itself (not its logarithm) between two cycles, extrapolated to the end.

    With x the cycles from their mean, and with each bin weighted by its fraction w of the rows,

        level = Σ w·y        slope = Σ w·x·y / s_xx        s_xx = Σ w·x²
        variance = Σ w·residual² / (bins − 2)              standard error = √(variance·(1 + x² / s_xx))
    """
    start = series.cycle[np.clip(series.row(first), 0, max(series.row(last) - 3, 0))]
    end = series.cycle[max(series.row(last) - 1, 0)]
    start = min(start, end / 2) if end < first else start  # The log skips all of these cycles.
    bins = series.bins(np.linspace(start, max(last, series.cycle[2]), 25))
    centre = np.average(bins.cycle, weights=bins.count)
    x, y, w = bins.cycle - centre, np.exp(bins.value), bins.count / bins.count.sum()
    level, s_xx = y @ w, max(x**2 @ w, 1e-9)
    slope = (x * y) @ w / s_xx if end >= first or last - end < MAX_EXTRAPOLATION * (end - start) else 0.0
    variance = (y - level - slope * x) ** 2 @ w / max(len(x) - 2, 1)
    cycle = np.linspace(start, series.cycle[-1], 60)
    line = np.maximum(level + slope * (cycle - centre), 1e-3 * level)  # The logarithm needs a positive value.
    return Trend(cycle, np.log(line), np.sqrt(variance * (1 + (cycle - centre) ** 2 / s_xx)) / line)
