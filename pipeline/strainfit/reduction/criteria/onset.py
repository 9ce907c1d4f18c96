"""The onset detector: finds the cycle at which a series starts to fall permanently below its stable trend.

It repeats the change-point regression of `changepoint.py`, and decides whether the fitted fall is a crack:

1. Fit the whole series. A likelihood-ratio test decides whether there is a fall at all.
2. Refit only the stable phase and the start of the fall, with new weights (iteratively reweighted least squares).
3. Accept the fall as a crack if it is deep enough and keeps growing.
4. If the series climbed before it fell, move the onset to where it is back at the mean of its stable phase.
5. Search the cycles before the onset for an earlier, more gradual one.
6. If the log has a long gap, check whether the fall began in it.

A depth is trend − value. The values are logarithms, so a depth of 0.01 is 1 %.
"""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.reduction.criteria.changepoint import ChangePoint, fit_change_point
from strainfit.reduction.criteria.crossing import Crossing
from strainfit.reduction.criteria.series import MIN_CYCLES, Bins, Series, stays_above
from strainfit.reduction.criteria.trend import Trend, TrendTerms

# Step 1. This fraction of the test is not fitted, because the machine and the specimen are still settling.
SKIPPED_FRACTION = 0.08
# The wander that is assumed until it has been estimated, so that a slight drift is not taken for a fall.
INITIAL_WANDER = 0.005
# The fall must lower χ² by this much. For a single parameter, that would be five standard errors.
MIN_GAIN = 25.0
# A step is looked for up to this fraction of the cycles. After it, a step looks like the start of a fall.
LATEST_STEP = 0.9
# A fit needs more bins than its four linear parameters.
MIN_BINS = 5

# Step 2. The stable phase starts at this fraction of the onset life, when most hardening and relaxation is over.
SETTLING_FRACTION = 0.25
# The fall is fitted only to this depth, so that its steep end does not decide where it began.
FITTED_DEPTH = 0.06
# In a noisy series it is fitted to at least these multiples of the scatter and the wander, so that it stands out.
FITTED_SCATTERS = 3.0
FITTED_WANDERS = 10.0
# A real fall follows none of the shapes exactly, so this fraction of its depth is allowed as model error.
SHAPE_TOLERANCE = 0.05
# A bin counts as at most this many cycles, so that slight drift does not dominate the fit of a long test.
MAX_AVERAGED_CYCLES = 10
# Refitting stops when the fit moves by less than this fraction of the fall's length, or after this many passes.
CONVERGENCE = 0.05
MAX_PASSES = 5
# The wander is at most this multiple, in variance, of that in this first fraction of the cycles before the onset.
# Later residuals may come from a poorly fitted fall.
MAX_WANDER_RATIO = 2.0
EARLY_FRACTION = 0.7
# Limits the inflation of the variance to a factor of four, so that a poor fit cannot hide a crack.
MAX_AUTOCORRELATION = 0.6

# Step 3. The final depth is averaged over this last fraction of the fall, to reduce scatter.
FINAL_FRACTION = 0.125
# A crack is finally at least this deep, which is the depth of `asymmetry_1`, and deeper than this many wanders.
MIN_DEPTH = 0.01
MIN_DEPTH_WANDERS = 3.0
# A fall of this depth is too large for a restart or for scatter, so it is a crack without further tests.
CLEAR_DEPTH = 0.1
# A crack keeps growing: the last quarter of the fall is this many times as deep as the second. A step gives 1.
MIN_GROWTH = 1.4
# Growth is required only of a fall with this many rows, which gives two for each quarter.
MIN_GROWTH_ROWS = 8

# Step 4. The onset moves at most to this depth below the top of a climb, which keeps it before `asymmetry_1`.
MAX_CLIMB_DEPTH = 0.008
# The onset is not moved if that depth is negligible, or if one jump is this fraction of the climb, which is a step.
MIN_CLIMB_DEPTH = 1e-4
STEP_FRACTION = 0.45

# Step 5. With fewer rows before the onset, a second change point would depend on very few points.
MIN_EARLIER_ROWS = 20

# Step 6. The ratio of an intact specimen drifts by less than this.
MIN_GAP_DEPTH = 0.03


@dataclass(frozen=True)
class Detection:
    """The stable trend, and the cycles of the onset of a crack, of a step down and of a drift, where there is one."""

    trend: Trend
    onset: Crossing | None = None
    step_down: float | None = None
    drift: float | None = None


@dataclass(frozen=True)
class _SegmentedFit:
    """One pass of the regression. `inflation` multiplies the variances of the next pass."""

    bins: Bins
    change: ChangePoint
    trend: Trend
    inflation: float


def detect_onset(series: Series, origin: int = 0) -> Detection:
    """The trend starts after the cycle `origin`, which is that of the last change of the loading."""
    found = _earliest_onset(replace(series, cycle=series.cycle - origin) if origin else series)
    return Detection(
        replace(found.trend, cycle=found.trend.cycle + origin),
        found.onset and Crossing(found.onset.cycle + origin, found.onset.low + origin, found.onset.high + origin),
        found.step_down and found.step_down + origin,
    )


def with_fall_in_gap(ratio: Series, found: Detection) -> Detection:
    """Step 6, for the peak ratio. A decay fits any fall across a long gap, so the regression cannot judge it.

    But a mean stress relaxes only towards zero, where the ratio is 1. A fall below that level is a crack.
    """
    if (row := ratio.long_gap) is None or (found.onset and found.onset.cycle < ratio.cycle[row]):
        return found
    before, after = ratio.levels_around(row)
    level, scatter = min(before, 0), ratio.scatter[row]
    rest = np.median(ratio.value[row:][-MIN_BINS:])
    if level - max(after, rest) < max(MIN_GAP_DEPTH, FITTED_SCATTERS * np.sqrt(2) * scatter):
        return found
    low, high = map(float, ratio.cycle[row - 1 : row + 1])
    trend = Trend(
        np.array([low, high, ratio.cycle[-1]]),
        np.array([min(before, ratio.value[row - 1]), level, level]),
        np.full(3, scatter),
    )
    return Detection(trend, Crossing((low + high) / 2, low, high))


def _earliest_onset(series: Series) -> Detection:
    """A fall may begin gradually and become steeper later, so the search is repeated (binary segmentation)."""
    found = _last_onset(series, horizon := series.cycle[-1])
    while found.onset and len(stable := series.before(found.onset.low)) >= MIN_EARLIER_ROWS:
        earlier = _last_onset(stable, horizon)
        if earlier.onset is None or not _grows(_depth(stable, earlier.trend, earlier.onset.cycle)):
            break
        found = earlier
    return found


def _last_onset(series: Series, horizon: float) -> Detection:
    """Steps 1 to 4. The trend is extrapolated to the cycle `horizon`."""
    fit = _first_fit(series, horizon)
    if fit.change.gain < MIN_GAIN:
        return Detection(fit.trend, step_down=_step_down(fit.trend))
    for _ in range(MAX_PASSES):
        previous, fit = fit, _refit(series, fit, horizon)
        change, end = fit.change, fit.bins.cycle[-1]
        moved = abs(change.onset - previous.change.onset) + abs(end - previous.bins.cycle[-1])
        if moved < CONVERGENCE * (end - change.onset):
            break
    depth = _depth(series, fit.trend, change.onset)
    final_depth = depth[-max(int(FINAL_FRACTION * len(depth)), 1) :].mean()
    if final_depth < max(MIN_DEPTH if change.gain >= MIN_GAIN else CLEAR_DEPTH, MIN_DEPTH_WANDERS * fit.trend.wander):
        return Detection(fit.trend, step_down=_step_down(fit.trend))
    # A shallow drop that then stays constant for a long time is a shift of the load cell or the extensometer.
    long = len(depth) >= MIN_GROWTH_ROWS and change.onset < LATEST_STEP * series.cycle[-1]
    if long and final_depth < CLEAR_DEPTH and not _grows(depth):
        return Detection(fit.trend, step_down=change.onset)
    onset = _onset_after_climb(fit)
    crossing = Crossing(onset, min(change.low, onset), change.high + onset - change.onset)
    return Detection(fit.trend, crossing, _step_down(fit.trend))


def _first_fit(series: Series, horizon: float) -> _SegmentedFit:
    """Fit the whole series. The bins narrow towards the end, since a brittle fall may last 0.1 % of the life."""
    last = series.cycle[-1]
    start = _before_gap(series, min(SKIPPED_FRACTION * last, series.cycle[-MIN_BINS]))
    terms = TrendTerms(last, _step_cycle(series, start, LATEST_STEP * last))
    edges = np.linspace(start, last, 40), last - np.geomspace(1, last - start, 20), series.cycle[-MIN_BINS:]
    bins = series.bins(np.concatenate([*edges, [max(terms.step_cycle, start)]]))
    fit = _fit(bins, horizon, bins.variance + INITIAL_WANDER**2, terms)
    if fit.trend.wander > INITIAL_WANDER:
        return _fit(bins, horizon, fit.inflation * (bins.variance + fit.trend.wander**2), terms)
    return fit


def _refit(series: Series, previous: _SegmentedFit, horizon: float) -> _SegmentedFit:
    """Fit the stable phase and the start of the fall, with narrow bins around the onset. The variance of a bin is

    inflation·(max(scatter² / count + wander², scatter² / MAX_AVERAGED_CYCLES) + (SHAPE_TOLERANCE·depth)²)
    """
    cycle, onset, trend = series.cycle, previous.change.onset, previous.trend
    row = series.row(onset)
    fitted_depth = max(FITTED_DEPTH, FITTED_SCATTERS * series.scatter[row], FITTED_WANDERS * trend.wander)
    end_row = row + stays_above(_depth(series, trend, onset), fitted_depth)
    end = cycle[min(max(end_row, row + 2, MIN_CYCLES - 1), len(cycle) - 1)]
    start = _before_gap(series, min(SETTLING_FRACTION * onset, cycle[max(row - MIN_BINS, 0)]))
    near = max(2 * onset - end, start)
    far_edges = np.linspace(start, near, 2 + int(36 * (near - start) / (end - start)))
    step = _step_cycle(series, start, LATEST_STEP * onset)
    bins = series.bins(np.concatenate([far_edges, np.linspace(near, end, 50), [max(step, start)]]))
    if len(bins.cycle) < MIN_BINS:
        return previous
    depth = np.minimum.accumulate(np.maximum(trend.at(bins.cycle) - bins.value, 0)[::-1])[::-1]
    variance = np.maximum(bins.variance + trend.wander**2, bins.scatter**2 / MAX_AVERAGED_CYCLES)
    return _fit(bins, horizon, previous.inflation * (variance + (SHAPE_TOLERANCE * depth) ** 2), TrendTerms(end, step))


def _before_gap(series: Series, start: float) -> float:
    """A fit that would start within a long gap, or just before it, starts earlier. It would miss the stable phase."""
    if (row := series.long_gap) is None or start > series.cycle[row]:
        return start
    return min(start, float(series.cycle[row - 1]) / 2)


def _fit(bins: Bins, horizon: float, variance: FloatArray, terms: TrendTerms) -> _SegmentedFit:
    later_cycles = np.linspace(bins.cycle[-1], horizon, 20)
    change = fit_change_point(bins, variance, terms, later_cycles)
    cycle, order = np.unique(np.concatenate([bins.cycle, later_cycles]), return_index=True)
    wander, inflation = _wander(bins, change, terms.step_cycle)
    return _SegmentedFit(bins, change, Trend(cycle, change.trend[order], change.error[order], wander), inflation)


def _step_cycle(series: Series, start: float, end: float) -> float:
    """The least-squares position of one level shift in a straight line. Zero if that shift reaches CLEAR_DEPTH.

    x is the cycle, centred and scaled to x·x = 1. For a shift after the first k of the `size` rows,

        cusum = the sum of the line's first k residuals        s_kk = k·(1 − k / size) − (the sum of the first k x)²

    The shift is cusum / s_kk, and it lowers the residual sum of squares by cusum² / s_kk.
    """
    rows = slice(series.row(start), series.row(end))
    cycle, value = series.cycle[rows], series.value[rows]
    if (size := len(cycle)) < MIN_CYCLES:
        return 0.0
    x, k = cycle - cycle.mean(), np.arange(2, size - 1)
    x /= np.sqrt(x @ x)
    cusum = np.cumsum(value - value.mean() - x * (x @ value))[1:-2]
    s_kk = np.maximum(k * (1 - k / size) - np.cumsum(x)[1:-2] ** 2, 1e-9)
    best = np.argmax(cusum**2 / s_kk)
    return float(cycle[best + 2] - 0.5) if abs(cusum[best] / s_kk[best]) < CLEAR_DEPTH else 0.0


def _wander(bins: Bins, change: ChangePoint, step_cycle: float) -> tuple[float, float]:
    """The wander and the variance inflation, from the residuals of the `size` bins before the onset.

        wander²   = mean(residual² − variance·(1 + √(2 / size)))        the excess variance, by the method of moments
        rho       = lag-1 autocorrelation of the standardised residuals − 1 / √size
        inflation = (1 + rho) / (1 − rho)                               as for the mean of an AR(1) process

    The terms with `size` lower each estimate by its own standard error, so that pure scatter usually gives none.
    """
    stable = bins.cycle < change.onset
    if (size := stable.sum()) < MIN_CYCLES:
        return 0.0, 1.0
    residual, variance = (bins.value - change.trend[: len(stable)] + change.fall)[stable], bins.variance[stable]
    excess = np.average(residual**2 - variance * (1 + np.sqrt(2 / size)), weights=bins.count[stable])
    early = stable & (bins.cycle < EARLY_FRACTION * change.onset)
    if early.sum() > MIN_CYCLES:
        # A parabola and the step are fitted to the early bins alone, so that the fall cannot affect their residuals.
        design = np.column_stack([np.vander(bins.cycle / change.onset, 3), bins.cycle < step_cycle])[early]
        early_residual = bins.value[early] - design @ np.linalg.lstsq(design, bins.value[early])[0]
        excess = min(excess, MAX_WANDER_RATIO * np.mean(early_residual**2 - bins.variance[early]))
    wander = np.sqrt(max(excess, 0))
    z = residual / np.sqrt(variance + wander**2)
    rho = np.clip(z[1:] @ z[:-1] / max(z @ z, size) - 1 / np.sqrt(size), 0, MAX_AUTOCORRELATION)
    return float(wander), float((1 + rho) / (1 - rho))


def _depth(series: Series, trend: Trend, onset: float) -> FloatArray:
    rows = slice(series.row(onset), None)
    return trend.at(series.cycle[rows]) - series.value[rows]


def _grows(depth: FloatArray) -> bool:
    quarters = np.array_split(depth, 4)
    return len(depth) >= len(quarters) and bool(quarters[3].mean() > MIN_GROWTH * quarters[1].mean())


def _onset_after_climb(fit: _SegmentedFit) -> float:
    """A series that merely stops climbing shows no crack. It must first fall back to the mean of its stable phase."""
    change, cycle = fit.change, fit.bins.cycle
    stable = fit.trend.at(np.linspace(SETTLING_FRACTION, 1, 20) * change.onset)
    climb = stable[-1] - stable.mean()
    depth = min(np.interp(change.onset, cycle, change.fall) + climb, MAX_CLIMB_DEPTH)
    if climb <= 0 or depth <= MIN_CLIMB_DEPTH or np.diff(stable).max() > STEP_FRACTION * np.ptp(stable):
        return change.onset
    return max(change.onset, float(np.interp(depth, change.fall, cycle, left=change.onset)))


def _step_down(trend: Trend) -> float | None:
    """The cycle of a step down in the trend. A decay only flattens, so a slope that becomes steeper is the step."""
    width = np.diff(trend.cycle)
    drop = -np.diff(np.minimum(np.diff(trend.value) / width, 0)) * width[1:]
    return float(trend.cycle[np.argmax(drop) + 2]) if drop.max() > MIN_DEPTH else None
