"""Cycles at the end of a record that the stress does not show: the machine ran on, but the specimen had broken."""

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.record.rows import Rows, timing
from strainfit.reduction.record.samples import Samples

_REACHED = 0.02


def unloaded_cycles(tail: Samples, strain_limits: tuple[float, float], length: float) -> Rows:
    """The cycles in `tail`, which begins at the last reversal of the stress: by the strain, or else by the counter.

    `strain_limits` and `length` are the strain's extremes and the number of samples in the last cycles under load.
    """
    starts, finished = np.empty(0, dtype=np.int64), False
    if tail.strain is not None and strain_limits[1] > strain_limits[0]:
        starts, finished = _by_strain(tail.strain, *strain_limits)
    if len(starts) < 2 and tail.cycle is not None:
        counted = _by_counter(tail, tail.cycle, length)
        if len(counted) > 1:
            starts, finished = counted, False
    if not len(starts):
        return {}
    rows = timing(tail, starts)
    for channel, values in (("stress", tail.stress), ("strain", tail.strain)):
        if values is not None:
            rows[f"peak_{channel}"] = np.maximum.reduceat(values, starts)
            rows[f"valley_{channel}"] = np.minimum.reduceat(values, starts)
            if not finished:
                rows[f"valley_{channel}"][-1] = np.nan
    return rows


def _by_strain(strain: FloatArray, low: float, high: float) -> tuple[IntArray, bool]:
    """Where the strain rises into the top quarter of its range, and whether the last such cycle has its valley."""
    quarter = (high - low) / 4
    outer = np.flatnonzero((strain < low + quarter) | (strain > high - quarter))
    on_top = strain[outer] > high - quarter
    starts = outer[1:][on_top[1:] & ~on_top[:-1]]
    # A record that stops on the way up would give its last cycle too low a peak.
    if len(starts) and not np.fmin.reduce(strain[starts[-1] :]) < high - 2 * quarter:
        starts = starts[:-1]
    return starts, bool(len(starts) and np.fmin.reduce(strain[starts[-1] :]) < low + _REACHED * (high - low))


def _by_counter(tail: Samples, counter: FloatArray, length: float) -> IntArray:
    ticks = np.flatnonzero(counter[1:] > counter[:-1]) + 1
    if not len(ticks) or not length >= 2:
        return ticks[:0]
    # Cut by length, since a counter may tick more than once in a cycle.
    cuts = np.arange(tail.position[ticks[0]], tail.position[ticks[-1]] + length / 4, length)
    return np.unique(np.searchsorted(tail.position[:-1], cuts))
