"""Where a quantity leaves its stable trend downward for good."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.criteria.knee import Knee, fit_knee
from strainfit.reduction.criteria.series import Bins, Series, stays_above
from strainfit.reduction.criteria.trend import Terms, Trend

FEWEST_CYCLES = 6

# The share of the life that is left to the specimen and the machine to settle.
SETTLING = 0.25
# Only the first part of a fall is fitted, so that its steep end does not decide where it began.
FITTED_DEPTH = 0.06
# No formula describes a real fall to better than this share of its depth.
SHAPE_TOLERANCE = 0.05
# A bin counts as this many cycles at most. Else the faintest drift would pass for an onset in a long test.
MOST_AVERAGED = 10

_LEAST_DEPTH = 0.01
_LEAST_GAIN = 25.0
_FIRST_TOLERANCE = 0.005
_PASSES = 3


@dataclass(frozen=True)
class Crossing:
    """A cycle with its 95 % interval."""

    cycle: float
    low: float
    high: float


@dataclass(frozen=True)
class Course:
    """A stable trend, and the onset of the fall from it where there is one. `shift` is a lasting step down instead."""

    trend: Trend
    onset: Crossing | None = None
    shift: float | None = None


@dataclass(frozen=True)
class _Fit:
    bins: Bins
    knee: Knee
    trend: Trend
    memory: float


def find_course(series: Series) -> Course:
    """Fit the whole record roughly, then close in on the stable stretch and the start of the fall."""
    last = series.cycle[-1]
    start = min(0.08 * last, series.cycle[-5])
    # A brittle specimen's fall may take a thousandth of its life, so the bins narrow towards the end.
    bins = series.bins(np.union1d(np.linspace(start, last, 40), last - np.geomspace(1, last - start, 20)))
    fit = _fit(series, bins, bins.noise + _FIRST_TOLERANCE**2, Terms(last, 0))
    if fit.trend.wander > _FIRST_TOLERANCE:
        fit = _fit(series, bins, fit.memory * (bins.noise + fit.trend.wander**2), Terms(last, 0))
    for _ in range(_PASSES):
        fit = _refit(series, fit)
        if fit.knee.gain < _LEAST_GAIN / 5:
            break
    row = series.row(fit.knee.onset)
    depth = fit.trend.at(series.cycle[row:]) - series.value[row:]
    if fit.knee.gain < _LEAST_GAIN or not _lasts(depth, max(_LEAST_DEPTH, 3 * fit.trend.wander)):
        return Course(fit.trend)
    if _levels_off(series.cycle[row:], depth):
        return Course(fit.trend, shift=fit.knee.onset)
    onset = _below_held_level(fit)
    return Course(fit.trend, Crossing(onset, min(fit.knee.low, onset), fit.knee.high + onset - fit.knee.onset))


def _refit(series: Series, previous: _Fit) -> _Fit:
    cycle, onset, trend = series.cycle, previous.knee.onset, previous.trend
    row = series.row(onset)
    fitted_depth = max(FITTED_DEPTH, 3 * series.scatter[row], 10 * trend.wander)
    deep = row + stays_above(trend.at(cycle[row:]) - series.value[row:], fitted_depth)
    end = cycle[min(max(deep, row + 2, FEWEST_CYCLES - 1), len(cycle) - 1)]
    start = min(SETTLING * onset, cycle[max(row - 5, 0)])
    near = max(2 * onset - end, start)
    far_edges = np.linspace(start, near, 2 + int(36 * (near - start) / (end - start)))
    bins = series.bins(np.union1d(far_edges, np.linspace(near, end, 50)))
    if len(bins.cycle) < 5:
        return previous
    depth = np.minimum.accumulate(np.maximum(trend.at(bins.cycle) - bins.value, 0)[::-1])[::-1]
    variance = np.maximum(bins.noise + trend.wander**2, bins.scatter**2 / MOST_AVERAGED)
    variance = previous.memory * (variance + (SHAPE_TOLERANCE * depth) ** 2)
    return _fit(series, bins, variance, Terms(onset, _likeliest_step(bins, onset)))


def _fit(series: Series, bins: Bins, variance: FloatArray, terms: Terms) -> _Fit:
    further = np.linspace(bins.cycle[-1], series.cycle[-1], 20)
    knee = fit_knee(bins, variance, terms, further)
    cycle, order = np.unique(np.concatenate([bins.cycle, further]), return_index=True)
    wander, memory = _wander(bins, knee)
    return _Fit(bins, knee, Trend(cycle, knee.trend[order], knee.error[order], wander), memory)


def _likeliest_step(bins: Bins, onset: float) -> float:
    """The cycle that best parts the stable stretch into two levels."""
    stable = bins.cycle < 0.9 * onset
    if stable.sum() < FEWEST_CYCLES:
        return 0.0
    value, count = bins.value[stable], bins.count[stable]
    before = np.cumsum(count)[:-1]
    surplus = np.cumsum(count * (value - np.average(value, weights=count)))[:-1]
    split = np.argmax(surplus**2 / (before * (count.sum() - before)))
    return float(bins.cycle[split : split + 2].mean())


def _wander(bins: Bins, knee: Knee) -> tuple[float, float]:
    """How far the stable stretch strays from its trend beyond its scatter, and for how many bins it keeps to a side."""
    stable = bins.cycle < knee.onset
    size = stable.sum()
    if size < FEWEST_CYCLES:
        return 0.0, 1.0
    residual = (bins.value - knee.trend[: len(stable)] + knee.fall)[stable]
    noise = bins.noise[stable]
    # Each estimate is lowered by its own standard error, so that plain scatter gives none.
    excess = np.average(residual**2 - noise * (1 + np.sqrt(2 / size)), weights=bins.count[stable])
    wander = np.sqrt(max(excess, 0))
    score = residual / np.sqrt(noise + wander**2)
    correlation = np.clip(score[1:] @ score[:-1] / max(score @ score, size) - 1 / np.sqrt(size), 0, 0.7)
    return float(wander), float((1 + correlation) / (1 - correlation))


def _lasts(depth: FloatArray, least: float) -> bool:
    return bool(depth[-max(len(depth) // 8, 1) :].mean() >= least)


def _levels_off(cycle: FloatArray, depth: FloatArray) -> bool:
    """A crack goes on growing. A shallow drop that then holds for long is a shift of the load cell or extensometer."""
    if len(depth) < 20 or cycle[0] > 0.9 * cycle[-1]:
        return False
    _, early, _, late = (part.mean() for part in np.array_split(depth, 4))
    return bool(late < min(1.15 * early, 0.1))


def _below_held_level(fit: _Fit) -> float:
    """A ratio that only stops climbing is no crack: it must come back down to the mean of its stable stretch."""
    knee, cycle = fit.knee, fit.bins.cycle
    stable = fit.trend.at(np.linspace(SETTLING, 1, 20) * knee.onset)
    climb = stable[-1] - stable.mean()
    if climb <= 0 or _stepped(stable):
        return knee.onset
    depth = min(np.interp(knee.onset, cycle, knee.fall) + climb, 0.8 * _LEAST_DEPTH)
    return max(knee.onset, float(np.interp(depth, knee.fall, cycle, left=knee.onset)) if depth > 1e-4 else 0)


def _stepped(trend: FloatArray) -> bool:
    return bool(np.diff(trend).max() > 0.45 * np.ptp(trend))
