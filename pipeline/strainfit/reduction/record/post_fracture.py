"""The end of a record whose specimen broke: its last cycle, and the later cycles that the stress does not show."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.averages import rises
from strainfit.reduction.record.rows import Rows, timing
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import CycleIndices

# A valley that comes more cycles after its peak than this belongs to a later cycle.
MAX_VALLEY_DELAY = 1.25
# An earlier minimum is the cycle's own valley if it reaches this fraction of the depth.
MIN_VALLEY_DEPTH = 0.8
# The last cycle is complete if its strain comes within this fraction of the range of the usual valley.
VALLEY_TOLERANCE = 0.02


def with_own_valley(stress: FloatArray, cycles: CycleIndices, length: float) -> CycleIndices:
    """End the last cycle at its own valley.

    The fracture surfaces still meet in compression. Those valleys are too shallow to be reversals, so the deepest of
    them, however late it comes, was assigned to the last cycle under load.
    """
    if not len(cycles) or not cycles.valley[-1] - cycles.peak[-1] > MAX_VALLEY_DELAY * length:
        return cycles
    peak, valley = cycles.peak[-1], cycles.valley.copy()
    valley[-1] = peak + np.argmin(stress[peak : peak + int(length) + 1])
    if stress[peak] - stress[valley[-1]] < MIN_VALLEY_DEPTH * (stress[peak] - stress[cycles.valley[-1]]):
        return cycles
    return replace(cycles, valley=valley, has_valley=np.append(cycles.has_valley[:-1], True))


def unloaded_cycles(tail: Samples, strain_limits: tuple[float, float], length: float) -> Rows:
    """The cycles in `tail`, which starts at the last stress reversal. They come from the strain, or else the counter.

    `strain_limits` and `length` are the strain extremes and the number of samples of the last cycles under load.
    """
    starts, finished = np.empty(0, dtype=np.int64), False
    if tail.strain is not None and strain_limits[1] > strain_limits[0]:
        starts, finished = _by_strain(tail.strain, *strain_limits)
    if len(starts) < 2 and tail.cycle is not None and len(counted := _by_counter(tail, tail.cycle, length)) > 1:
        starts, finished = counted, False
    rows = timing(tail, starts)
    for channel, values in (("stress", tail.stress), ("strain", tail.strain), ("travel", tail.travel)):
        if values is not None:
            rows[f"peak_{channel}"] = np.maximum.reduceat(values, starts)
            rows[f"valley_{channel}"] = np.minimum.reduceat(values, starts)
            if not finished:
                rows[f"valley_{channel}"][-1:] = np.nan
    return rows


def _by_strain(strain: FloatArray, low: float, high: float) -> tuple[IntArray, bool]:
    """Where the strain rises from the bottom to the top quarter of its range, and whether the last cycle is whole."""
    quarter = (high - low) / 4
    starts = rises(strain < low + quarter, strain > high - quarter)
    # A record that stops on the way up would give its last cycle too low a peak.
    if len(starts) and not np.fmin.reduce(strain[starts[-1] :]) < high - 2 * quarter:
        starts = starts[:-1]
    return starts, bool(len(starts) and np.fmin.reduce(strain[starts[-1] :]) < low + VALLEY_TOLERANCE * (high - low))


def _by_counter(tail: Samples, counter: FloatArray, length: float) -> IntArray:
    ticks = np.flatnonzero(counter[1:] > counter[:-1]) + 1
    if not len(ticks) or not length >= 2:
        return ticks[:0]
    # The cycle length sets the starts, since a counter may advance more than once per cycle.
    starts = np.arange(tail.position[ticks[0]], tail.position[ticks[-1]] + length / 4, length)
    return np.unique(np.searchsorted(tail.position[:-1], starts))
