"""Where a log skips cycles. The samples between two such breaks are a stretch."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import probe, quantile
from strainfit.reduction.record.reversals import Scale, find_reversals
from strainfit.reduction.record.samples import Samples

_LONG_STEP = 3.0
_LEAST_GAP_IN_PERIODS = 0.7


def find_breaks(samples: Samples, new: int, noise: float, scale: Scale) -> IntArray:
    """The positions, from index `new` on, at which a stretch begins: by the counter if it runs, else by the clock."""
    new = max(new, 1)
    if new >= len(samples):
        return np.empty(0, dtype=np.int64)
    counter = samples.cycle
    if counter is not None:
        ticks = np.flatnonzero(counter[1:] != counter[:-1]) + 1
        steps = counter[ticks] - counter[ticks - 1]
        if np.isfinite(steps).any():
            return samples.position[ticks[(ticks >= new) & ((steps < 0) | (steps > 1.25))]]
    if samples.time is None:
        return np.empty(0, dtype=np.int64)
    return samples.position[_clock_gaps(samples, samples.time, new, noise, scale)]


def _clock_gaps(samples: Samples, time: FloatArray, new: int, noise: float, scale: Scale) -> IntArray:
    steps = np.diff(time)
    seen = steps[probe(len(steps))]
    seen = seen[seen > 0]
    if not len(seen):
        return np.empty(0, dtype=np.int64)
    gaps = np.flatnonzero(steps > _LONG_STEP * quantile(seen, 0.5))
    # A run of long steps is a slower logging rate, as in a hold.
    beside = np.maximum(steps[gaps - 1] * (gaps > 0), steps[(gaps + 1) % len(steps)] * (gaps + 1 < len(steps)))
    gaps = gaps[steps[gaps] > _LONG_STEP * beside]
    if not len(gaps) or gaps[-1] + 1 < new:
        return gaps[:0]
    reversals, scale = find_reversals(samples.stress, np.zeros(1, dtype=np.int64), noise, scale)
    logged = np.nansum(np.maximum(steps, 0)) - steps[gaps].sum()
    gaps = gaps[steps[gaps] > _LEAST_GAP_IN_PERIODS * 2 * logged / max(len(reversals.index) - 1, 2)]
    if len(gaps) and _are_holds(samples, gaps, scale):
        return gaps[:0]
    return gaps[gaps + 1 >= new] + 1


def _are_holds(samples: Samples, gaps: IntArray, scale: Scale) -> bool:
    """Whether the stress relaxes across these gaps, so that they are holds in which nothing was logged."""
    before, after = (np.abs(samples.stress[index] - scale.centre) for index in (gaps, gaps + 1))
    return bool(np.median(before) > 0.4 * scale.range and np.median(before - after) > 0.03 * scale.range)
