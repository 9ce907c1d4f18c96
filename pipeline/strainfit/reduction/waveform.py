"""The waveform of a test: the shape of the controlled channel against time, its hold times and its frequency.

The channel is scaled to run from −1 to 1. Let t(a, b) be the time that a cycle spends between the levels a and b.
The shape follows from t(−OUTER, OUTER) / t(−INNER, INNER), which is OUTER / INNER for ramps and
arcsin(OUTER) / arcsin(INNER) for a sine. A hold is the time beyond ±OUTER that this shape does not explain.
"""

from collections.abc import Callable, Sequence

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.numbers import finite
from strainfit.reduction.averages import median
from strainfit.reduction.model import Control, Waveform
from strainfit.reduction.record.rows import MIN_LOOP_SAMPLES
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.strain_rate import INNER, OUTER
from strainfit.reduction.table import CycleTable

# The ratios of the two shapes differ by 15 %, so a measured ratio is never within this fraction of both.
SHAPE_TOLERANCE = 0.06
# A hold lasts longer than this fraction of the time of the ramps. A shorter delay is a tip that the controller rounds.
MIN_HOLD = 0.1
_MAX_LOOPS, _MAX_LAG = 20, 10
# The time that each shape needs from its mean to a level, in any unit.
_TIME_TO: dict[str, Callable[[float], float]] = {"triangular": float, "sine": np.arcsin}


def measure_waveform(loops: Sequence[Samples], table: CycleTable, control: Control) -> Waveform:
    """`loops` are cycles at the full amplitude, before any crack. What the files do not show is None."""
    times = [_band_times(loop, control) for loop in loops[:: len(loops) // _MAX_LOOPS + 1]]
    inner, outer, top, bottom = map(median, np.array(times).reshape(-1, 4).T)
    if not (period := _period(table)) > 0:
        period = outer + top + bottom
    frequency = finite(1 / period) if period > 0 else None
    for shape, time_to in _TIME_TO.items():
        if not (inner > 0 and abs(outer / inner * time_to(INNER) / time_to(OUTER) - 1) < SHAPE_TOLERANCE):
            continue
        moving = outer * time_to(1) / time_to(OUTER)
        holds = [time - (moving - outer) / 2 for time in (top, bottom)]
        peak, valley = (float(hold) if hold > MIN_HOLD * moving else 0.0 for hold in holds)
        if valley:  # Loops are cut at their lowest sample, which noise puts anywhere in this hold.
            valley = max(period - moving - peak, 0.0)
        name = "trapezoidal" if shape == "triangular" and peak + valley else shape
        return Waveform(shape=name, frequency=frequency, hold_at_peak=peak, hold_at_valley=valley)
    return Waveform(frequency=frequency)


def _period(table: CycleTable) -> float:
    """Over several cycles at a time, because the time of a peak lies anywhere in a hold."""
    if table.time is None or len(timed := np.flatnonzero(np.isfinite(table.time))) < 2:
        return np.nan
    time, cycle, lag = table.time[timed], table.cycle[timed], min(len(timed) // 4 + 1, _MAX_LAG)
    return median((time[lag:] - time[:-lag]) / (cycle[lag:] - cycle[:-lag]))


def _band_times(loop: Samples, control: Control) -> list[float]:
    """The time within ±INNER, within ±OUTER, above OUTER and below −OUTER."""
    signal = loop.stress if control == "load" else loop.strain
    if signal is None or loop.time is None or len(loop) < MIN_LOOP_SAMPLES or not np.ptp(signal) > 0:
        return [np.nan] * 4
    steps = np.diff(loop.time)
    if not (steps >= 0).all():
        return [np.nan] * 4
    level = 2 * (signal - signal.min()) / np.ptp(signal) - 1
    # A loop that does not end where it began lacks the step to the first sample of the next cycle.
    missing = min(abs(level[-1] - level[0]) / max(median(np.abs(np.diff(level))), 1e-12), 1)
    level, steps = np.append(level, level[0]), np.append(steps, missing * median(steps))
    low, inner_low, inner_high, high = (_time_below(level, steps, limit) for limit in (-OUTER, -INNER, INNER, OUTER))
    return [inner_high - inner_low, high - low, float(steps.sum()) - high, low]


def _time_below(level: FloatArray, steps: FloatArray, limit: float) -> float:
    """With straight lines between the samples."""
    lower, change = np.minimum(level[:-1], level[1:]), np.abs(np.diff(level))
    return float(np.sum(steps * np.clip((limit - lower) / np.maximum(change, 1e-12), 0, 1)))
