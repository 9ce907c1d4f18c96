"""Logging gaps, where a record skips cycles. The samples between two gaps are a segment."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import quantile, subsample
from strainfit.reduction.record.reversals import StressScale, find_reversals
from strainfit.reduction.record.samples import Samples

# A counter advances by at most one cycle from sample to sample. The margin is for counters with fractions.
MAX_COUNTER_STEP = 1.25
# A time step is a gap if it is this many times the usual step and the adjacent steps. Jitter is much smaller.
MIN_GAP_IN_STEPS = 3.0
# A gap must also last this many periods, since a shorter one cannot hide a whole cycle.
MIN_GAP_IN_PERIODS = 0.7
# A hold starts near a stress peak and relaxes. Both limits are fractions of the stress range.
MIN_HOLD_STRESS, MIN_RELAXATION = 0.4, 0.03
_NO_GAPS = np.empty(0, dtype=np.int64)


def find_gaps(samples: Samples, new: int, noise: float, scale: StressScale) -> IntArray:
    """The positions, from index `new` on, at which a segment starts. They come from the counter, or else the time."""
    if (counter := samples.cycle) is not None:
        ticks = np.flatnonzero(counter[1:] != counter[:-1]) + 1
        steps = counter[ticks] - counter[ticks - 1]
        if np.isfinite(steps).any():
            return samples.position[ticks[(ticks >= new) & ((steps < 0) | (steps > MAX_COUNTER_STEP))]]
    if samples.time is None:
        return _NO_GAPS
    return samples.position[_time_gaps(samples.stress, np.diff(samples.time), new, noise, scale)]


def _time_gaps(stress: FloatArray, steps: FloatArray, new: int, noise: float, scale: StressScale) -> IntArray:
    usual = steps[subsample(len(steps))]
    if not np.any(usual > 0):
        return _NO_GAPS
    gaps = np.flatnonzero(steps > MIN_GAP_IN_STEPS * quantile(usual[usual > 0], 0.5))
    # A run of long steps is a slower logging rate, as in a hold.
    adjacent = np.maximum(steps[gaps - 1] * (gaps > 0), steps[(gaps + 1) % len(steps)] * (gaps + 1 < len(steps)))
    gaps = gaps[steps[gaps] > MIN_GAP_IN_STEPS * adjacent]
    if not len(gaps) or gaps[-1] + 1 < new:
        return _NO_GAPS
    reversals, scale = find_reversals(stress, np.zeros(1, dtype=np.int64), noise, scale)
    logged_time = np.nansum(np.maximum(steps, 0)) - steps[gaps].sum()
    gaps = gaps[steps[gaps] > MIN_GAP_IN_PERIODS * 2 * logged_time / max(len(reversals.index) - 1, 2)]
    return _NO_GAPS if not len(gaps) or _are_holds(stress, gaps, scale) else gaps[gaps + 1 >= new] + 1


def _are_holds(stress: FloatArray, gaps: IntArray, scale: StressScale) -> bool:
    """Whether the stress relaxes across these gaps. If so, they are holds in which nothing was logged."""
    before, after = (np.abs(stress[index] - scale.centre) for index in (gaps, gaps + 1))
    near_peak = np.median(before) > MIN_HOLD_STRESS * scale.range
    return bool(near_peak and np.median(before - after) > MIN_RELAXATION * scale.range)
