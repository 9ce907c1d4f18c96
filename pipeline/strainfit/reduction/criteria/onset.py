"""Where a quantity leaves its stable trend downward for good."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.criteria.changepoint import Knee, fit_knee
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
_UNMISTAKABLE_DEPTH = 0.1
_LEAST_GAIN = 25.0
_FIRST_TOLERANCE = 0.005
_MOST_PASSES = 5
_FEWEST_FOR_TWO_BENDS = 20


@dataclass(frozen=True)
class Crossing:
    """A cycle with its 95 % interval."""

    cycle: float
    low: float
    high: float


@dataclass(frozen=True)
class Course:
    """A stable trend, and the onset of the fall from it where there is one. `shift` is the cycle of a step down."""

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
    """A fall may begin gently and steepen later. So what lies before an onset is searched for an earlier one."""
    horizon = series.cycle[-1]
    course = _last_bend(series, horizon)
    while course.onset and len(stable := series.before(course.onset.low)) >= _FEWEST_FOR_TWO_BENDS:
        earlier = _last_bend(stable, horizon)
        if earlier.onset is None or not _deepens(_depth(stable, earlier.trend, earlier.onset.cycle)):
            break
        course = earlier
    return course


def _last_bend(series: Series, horizon: float) -> Course:
    """Fit the whole series roughly, then close in on the stable stretch and the start of the fall."""
    last = series.cycle[-1]
    start = min(0.08 * last, series.cycle[-5])
    # A brittle specimen's fall may take a thousandth of its life, so the bins narrow towards the end.
    step = _likeliest_step(series, start, 0.9 * last)
    edges = [
        np.linspace(start, last, 40),
        last - np.geomspace(1, last - start, 20),
        series.cycle[-5:],
        [max(step, start)],
    ]
    bins = series.bins(np.concatenate(edges))
    fit = _fit(bins, horizon, bins.noise + _FIRST_TOLERANCE**2, Terms(last, step))
    if fit.trend.wander > _FIRST_TOLERANCE:
        fit = _fit(bins, horizon, fit.memory * (bins.noise + fit.trend.wander**2), Terms(last, step))
    if fit.knee.gain < _LEAST_GAIN:
        return Course(fit.trend, shift=_step_down(fit.trend))
    for _ in range(_MOST_PASSES):
        previous, fit = fit, _refit(series, fit, horizon)
        if _settled(previous, fit):
            break
    depth = _depth(series, fit.trend, fit.knee.onset)
    least_depth = _LEAST_DEPTH if fit.knee.gain >= _LEAST_GAIN else _UNMISTAKABLE_DEPTH
    final_depth = depth[-max(len(depth) // 8, 1) :].mean()
    if final_depth < max(least_depth, 3 * fit.trend.wander):
        return Course(fit.trend, shift=_step_down(fit.trend))
    # A crack goes on growing. A shallow drop that then holds for long is a shift of the load cell or extensometer.
    long = len(depth) >= 8 and fit.knee.onset < 0.9 * last
    if long and final_depth < _UNMISTAKABLE_DEPTH and not _deepens(depth):
        return Course(fit.trend, shift=fit.knee.onset)
    onset = _below_held_level(fit)
    interval = min(fit.knee.low, onset), fit.knee.high + onset - fit.knee.onset
    return Course(fit.trend, Crossing(onset, *interval), _step_down(fit.trend))


def _refit(series: Series, previous: _Fit, horizon: float) -> _Fit:
    cycle, onset, trend = series.cycle, previous.knee.onset, previous.trend
    row = series.row(onset)
    fitted_depth = max(FITTED_DEPTH, 3 * series.scatter[row], 10 * trend.wander)
    deep = row + stays_above(_depth(series, trend, onset), fitted_depth)
    end = cycle[min(max(deep, row + 2, FEWEST_CYCLES - 1), len(cycle) - 1)]
    start = min(SETTLING * onset, cycle[max(row - 5, 0)])
    near = max(2 * onset - end, start)
    far_edges = np.linspace(start, near, 2 + int(36 * (near - start) / (end - start)))
    step = _likeliest_step(series, start, 0.9 * onset)
    bins = series.bins(np.concatenate([far_edges, np.linspace(near, end, 50), [max(step, start)]]))
    if len(bins.cycle) < 5:
        return previous
    depth = np.minimum.accumulate(np.maximum(trend.at(bins.cycle) - bins.value, 0)[::-1])[::-1]
    variance = np.maximum(bins.noise + trend.wander**2, bins.scatter**2 / MOST_AVERAGED)
    variance = previous.memory * (variance + (SHAPE_TOLERANCE * depth) ** 2)
    return _fit(bins, horizon, variance, Terms(end, step))


def _fit(bins: Bins, horizon: float, variance: FloatArray, terms: Terms) -> _Fit:
    further = np.linspace(bins.cycle[-1], horizon, 20)
    knee = fit_knee(bins, variance, terms, further)
    cycle, order = np.unique(np.concatenate([bins.cycle, further]), return_index=True)
    wander, memory = _wander(bins, knee, terms.step)
    return _Fit(bins, knee, Trend(cycle, knee.trend[order], knee.error[order], wander), memory)


def _likeliest_step(series: Series, start: float, end: float) -> float:
    """The cycle before which a stretch is best parted into two parallel lines. Zero where there is no small step."""
    rows = slice(series.row(start), series.row(end))
    cycle, value = series.cycle[rows], series.value[rows]
    size = len(cycle)
    if size < FEWEST_CYCLES:
        return 0.0
    age = cycle - cycle.mean()
    age /= np.sqrt(age @ age)
    surplus = np.cumsum(value - value.mean() - age * (age @ value))[1:-2]
    before = np.arange(2, size - 1)
    leverage = np.maximum(before * (1 - before / size) - np.cumsum(age)[1:-2] ** 2, 1e-9)
    split = np.argmax(surplus**2 / leverage)
    small = abs(surplus[split] / leverage[split]) < _UNMISTAKABLE_DEPTH
    return float(cycle[split + 2] - 0.5) if small else 0.0


def _wander(bins: Bins, knee: Knee, step: float) -> tuple[float, float]:
    """How far the stable stretch strays from its trend beyond its scatter, and for how many bins it keeps to a side."""
    stable = bins.cycle < knee.onset
    size = stable.sum()
    if size < FEWEST_CYCLES:
        return 0.0, 1.0
    residual = (bins.value - knee.trend[: len(stable)] + knee.fall)[stable]
    noise = bins.noise[stable]
    # Each estimate is lowered by its own standard error, so that plain scatter gives none.
    excess = np.average(residual**2 - noise * (1 + np.sqrt(2 / size)), weights=bins.count[stable])
    # A poor first fit of the fall is no wander, so it is held to what a parabola and the step leave of the early bins.
    early = stable & (bins.cycle < 0.7 * knee.onset)
    if early.sum() > FEWEST_CYCLES:
        design = np.column_stack([np.vander(bins.cycle / knee.onset, 3), bins.cycle < step])[early]
        left = bins.value[early] - design @ np.linalg.lstsq(design, bins.value[early])[0]
        excess = min(excess, 2 * np.mean(left**2 - bins.noise[early]))
    wander = np.sqrt(max(excess, 0))
    score = residual / np.sqrt(noise + wander**2)
    correlation = np.clip(score[1:] @ score[:-1] / max(score @ score, size) - 1 / np.sqrt(size), 0, 0.6)
    return float(wander), float((1 + correlation) / (1 - correlation))


def _settled(previous: _Fit, fit: _Fit) -> bool:
    """Whether the onset has moved by a small part of the fitted fall, and the end of that fall too."""
    end = fit.bins.cycle[-1]
    moved = abs(fit.knee.onset - previous.knee.onset) + abs(end - previous.bins.cycle[-1])
    return bool(moved < 0.05 * (end - fit.knee.onset))


def _depth(series: Series, trend: Trend, onset: float) -> FloatArray:
    rows = slice(series.row(onset), None)
    return trend.at(series.cycle[rows]) - series.value[rows]


def _deepens(depth: FloatArray) -> bool:
    if len(depth) < 4:
        return False
    _, early, _, late = (part.mean() for part in np.array_split(depth, 4))
    return bool(late > 1.4 * early)


def _below_held_level(fit: _Fit) -> float:
    """A ratio that only stops climbing is no crack: it must come back down to the mean of its stable stretch."""
    knee, cycle = fit.knee, fit.bins.cycle
    stable = fit.trend.at(np.linspace(SETTLING, 1, 20) * knee.onset)
    climb = stable[-1] - stable.mean()
    stepped = np.diff(stable).max() > 0.45 * np.ptp(stable)
    if climb <= 0 or stepped:
        return knee.onset
    depth = min(np.interp(knee.onset, cycle, knee.fall) + climb, 0.8 * _LEAST_DEPTH)
    return max(knee.onset, float(np.interp(depth, knee.fall, cycle, left=knee.onset)) if depth > 1e-4 else 0)


def _step_down(trend: Trend) -> float | None:
    """A decay only ever flattens, so a slope that is steeper than the one before it is the step."""
    width = np.diff(trend.cycle)
    sudden = -np.diff(np.minimum(np.diff(trend.value) / width, 0)) * width[1:]
    return float(trend.cycle[np.argmax(sudden) + 2]) if sudden.max() > _LEAST_DEPTH else None
