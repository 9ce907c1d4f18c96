"""Least squares for a trend with a fall from an onset, over every onset, course of trend and shape of fall at once.

The candidates are averaged by their likelihood. That is steadier than taking the best, and gives the onset's interval.
"""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.criteria.series import Bins
from strainfit.reduction.criteria.trend import COURSES, Terms, count_choices

# What a number in the trend, and a unit of a fall's exponent, must save in χ² to be believed.
TERM_COST = 12.0
BEND_COST = 20.0

_POWERS = np.linspace(1, 3.25, 19)
_GROWTHS = np.array([0.5, 1, 1.5, 2, 2.5, 3])
_BENDS = np.concatenate([_POWERS - 1, _GROWTHS / 2])
_AVERAGED = 150
_KEPT_COURSES = 8
_TINY = 1e-12


@dataclass(frozen=True)
class Knee:
    """A fitted trend and fall.

    A fall that starts ever so gently fits almost any data, with an onset far too early. So `onset` is that of the
    straightest fall that the data support, while `low` and `high` hold every shape alike. `gain` is the χ² that the
    fall saves. `fall` is given at the bins; `trend` and its standard `error` there and then at the further cycles.
    """

    onset: float
    low: float
    high: float
    gain: float
    trend: FloatArray
    error: FloatArray
    fall: FloatArray


def fit_knee(bins: Bins, variance: FloatArray, terms: Terms, further: FloatArray) -> Knee:
    """Search every onset coarsely, then the likely ones finely."""
    n = bins.cycle
    earliest = max(n[1], min(1.5 * n[0], n[-3]))
    onsets = n[-1] - np.geomspace(n[-1] - earliest, (n[-1] - n[-2]) / 2, 14)
    onsets = np.union1d(onsets, np.linspace(earliest, n[-2], 16)[1:])
    coarse = _Candidates(bins, variance, terms, onsets, COURSES, slice(None, None, 4))
    odds = coarse.odds(0) + coarse.odds(BEND_COST)
    likely = np.flatnonzero(odds.sum(axis=(1, 2)) > 1e-4)
    first, last = onsets[max(likely[0] - 2, 0)], onsets[min(likely[-1] + 2, len(onsets) - 1)]
    courses = COURSES[np.argsort(coarse.misfit.min(axis=(0, 2)), kind="stable")[:_KEPT_COURSES]]
    fine = _Candidates(bins, variance, terms, np.linspace(first, last, 40), courses, slice(None))
    odds, straight = fine.odds(0), fine.odds(BEND_COST)
    low, high = fine.onset(odds, 0.025), max(fine.onset(odds, 0.975), fine.onset(straight, 0.9))
    onset = fine.onset(straight, 0.5)
    gain = coarse.misfit_without_fall() - min(coarse.misfit.min(), fine.misfit.min())
    return Knee(onset, low, high, float(gain), *fine.curves(odds, further))


class _Candidates:
    """Arrays are indexed by onset, course and shape.

    The level is removed and each course's two terms are made orthonormal, so that a fit is a few products.
    """

    def __init__(
        self, bins: Bins, variance: FloatArray, terms: Terms, onsets: FloatArray, courses: IntArray, shapes: slice
    ) -> None:
        self.bins, self.terms, self.onsets, self.courses, self.bends = bins, terms, onsets, courses, _BENDS[shapes]
        self.weight = 1 / variance
        share, root = self.weight / self.weight.sum(), np.sqrt(self.weight)
        columns, self.falls = terms(bins.cycle, onsets), _falls(bins.cycle, onsets, shapes)
        self.level, self.term_means, self.fall_means = bins.value @ share, columns @ share, self.falls @ share
        y = (bins.value - self.level) * root
        g = (columns - self.term_means[..., None]) * root
        f = (self.falls - self.fall_means[..., None]) * root

        gg, gf, gy = g @ g.swapaxes(1, 2), g @ f.swapaxes(1, 2), (g @ y)[..., None]
        i, j = courses.T
        self.norm1 = np.sqrt(gg[:, i, i] + _TINY)[..., None]
        self.overlap = gg[:, i, j][..., None] / self.norm1
        self.norm2 = np.sqrt(np.maximum(gg[:, j, j][..., None] * (1 + 1e-9) - self.overlap**2, _TINY))
        self.y1, self.f1 = gy[:, i] / self.norm1, gf[:, i] / self.norm1
        self.y2 = (gy[:, j] - self.overlap * self.y1) / self.norm2
        self.f2 = (gf[:, j] - self.overlap * self.f1) / self.norm2
        self.yy = y @ y - self.y1**2 - self.y2**2
        self.ff = np.maximum((f**2).sum(axis=2)[:, None] - self.f1**2 - self.f2**2, _TINY)
        self.fy = (f @ y)[:, None] - self.f1 * self.y1 - self.f2 * self.y2
        self.depth = np.maximum(-self.fy / self.ff, 0)
        self.size1, self.size2, self.misfit = self._solve(self.depth)

    def misfit_without_fall(self) -> float:
        return float(self._solve(np.zeros(1))[2].min())

    def odds(self, bend_cost: float) -> FloatArray:
        misfit = self.misfit + bend_cost * self.bends
        odds = np.exp(np.maximum(misfit.min() - misfit, -200) / 2) * np.gradient(self.onsets)[:, None, None]
        return odds / odds.sum()

    def onset(self, odds: FloatArray, probability: float) -> float:
        chance = odds.sum(axis=(1, 2))
        return float(np.interp(probability, np.cumsum(chance) - chance / 2, self.onsets))

    def curves(self, odds: FloatArray, further: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The mean trend, its standard error and the mean fall, over an even sample of the candidates."""
        drawn = np.searchsorted(np.cumsum(odds), (np.arange(_AVERAGED) + 0.5) / _AVERAGED)
        each = at, course, shape = np.unravel_index(drawn, odds.shape)
        columns = self.terms(np.concatenate([self.bins.cycle, further]), self.onsets) - self.term_means[..., None]
        one, two = (columns[at, term[course]] for term in self.courses.T)
        size1, size2, depth, f1, f2, ff = (
            array[each][:, None] for array in (self.size1, self.size2, self.depth, self.f1, self.f2, self.ff)
        )
        fall_mean = self.fall_means[at, shape][:, None]
        trends = self.level + depth * fall_mean + size1 * one + size2 * two
        unit1 = one / self.norm1[at, course]
        unit2 = (two - self.overlap[at, course] * unit1) / self.norm2[at, course]
        within = 1 / self.weight.sum() + unit1**2 + unit2**2 + (fall_mean + unit1 * f1 + unit2 * f2) ** 2 / ff
        error = np.sqrt(within.mean(axis=0) + trends.var(axis=0))
        return trends.mean(axis=0), error, (depth * self.falls[at, shape]).mean(axis=0)

    def _solve(self, depth: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The sizes of the two terms, and the χ² with their cost, for falls of a given depth."""
        size2 = (self.y2 + depth * self.f2) / self.norm2
        size1 = (self.y1 + depth * self.f1 - self.overlap * size2) / self.norm1
        cost = TERM_COST * count_choices(self.courses)[:, None]
        misfit = self.yy + cost + depth * (2 * self.fy + depth * self.ff)
        return size1, size2, np.where((size1 >= 0) & (size2 >= 0), misfit, np.inf)


def _falls(cycle: FloatArray, onsets: FloatArray, shapes: slice) -> FloatArray:
    """Powers and exponentials of the cycles since the onset, indexed by onset, shape and cycle. Each ends at 1."""
    since = np.maximum(cycle - onsets[:, None], 0) / (cycle[-1] - onsets[:, None])
    begun = since > 0
    x, growths = since[begun], _GROWTHS[:, None]
    values = np.vstack([np.exp(_POWERS[:, None] * np.log(x)), np.expm1(growths * x) / np.expm1(growths)])[shapes]
    falls = np.zeros((len(onsets), len(values), len(cycle)))
    falls.swapaxes(0, 1)[:, begun] = values
    return falls
