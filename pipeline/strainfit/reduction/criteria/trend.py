"""The courses that a quantity can take while the specimen is sound."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.reduction.criteria.series import Series

_DECAY_TIMES = np.geomspace(0.04, 3, 18)
# The decays are a line, a logarithm and exponentials. Some of them, turned over, are the climbs.
_DECAYS = 2 + len(_DECAY_TIMES)
_CLIMBS = (0, 1, 5, 9)
_STEP = _DECAYS + len(_CLIMBS)
NO_TERM = _STEP + 2

# A trend is a level and up to two terms, each with a positive size.
COURSES = np.array(
    [
        (NO_TERM, NO_TERM),
        *((term, NO_TERM) for term in range(NO_TERM)),
        *pairwise(range(_DECAYS)),
        *product((0, 1), range(3, _DECAYS, 2)),
    ]
)


def count_choices(courses: IntArray) -> FloatArray:
    """The numbers that each course takes from the data: sizes, a step's place, and by half a decay's time."""
    timed = ((courses >= 2) & (courses < _DECAYS)).any(axis=1)
    return (courses != NO_TERM).sum(axis=1) + np.isin(courses[:, 0], (_STEP, _STEP + 1)) + timed / 2


@dataclass(frozen=True)
class Terms:
    """Decays, as of a relaxing mean stress; climbs; and a step either way, as at a restart.

    A decay never steepens, so it cannot stand in for a crack. A climb ends at the onset: it is never extrapolated.
    """

    span: float
    step: float

    def __call__(self, cycle: ArrayLike, onset: ArrayLike) -> FloatArray:
        """Indexed by onset, term and cycle."""
        cycle, onset = floats(cycle), np.atleast_1d(onset)
        terms = np.zeros((len(onset), NO_TERM + 1, len(cycle)))
        terms[:, :_DECAYS] = self._decays(cycle)
        climbs, tops = -self._decays(cycle)[_CLIMBS, :], -self._decays(onset)[_CLIMBS, :]
        terms[:, _DECAYS:_STEP] = np.minimum(climbs, tops.T[:, :, None])
        terms[:, _STEP] = cycle < self.step
        terms[:, _STEP + 1] = cycle >= self.step
        return terms

    def _decays(self, cycle: FloatArray) -> FloatArray:
        age = np.maximum(cycle, 0.5) / self.span
        return np.vstack([-age, -np.log(age), np.exp(-age / _DECAY_TIMES[:, None])])


@dataclass(frozen=True)
class Trend:
    """The stable course of a series and its standard error, at cycles between which both are straight.

    `wander` is how far the sound specimen strays from it, beyond the scatter from cycle to cycle.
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
    """A straight line through the quantity itself, not its logarithm, between two cycles."""
    start = series.cycle[np.clip(series.row(first), 0, max(series.row(last) - 3, 0))]
    bins = series.bins(np.linspace(start, max(last, series.cycle[2]), 25))
    centre = np.average(bins.cycle, weights=bins.count)
    age, quantity, share = bins.cycle - centre, np.exp(bins.value), bins.count / bins.count.sum()
    level, reach = quantity @ share, max(age**2 @ share, 1e-9)
    slope = (age * quantity) @ share / reach
    variance = (quantity - level - slope * age) ** 2 @ share / max(len(age) - 2, 1)
    cycle = np.linspace(start, series.cycle[-1], 60)
    line = np.maximum(level + slope * (cycle - centre), 1e-3 * level)
    return Trend(cycle, np.log(line), np.sqrt(variance * (1 + (cycle - centre) ** 2 / reach)) / line)
