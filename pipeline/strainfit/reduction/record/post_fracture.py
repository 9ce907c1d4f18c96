"""The end of a record whose specimen broke: the snap itself, and the cycles after it that the stress does not show."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray
from strainfit.reduction.record.rows import Rows, timing
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import Cuts

_REACHED = 0.02
# A snap takes the stress from above the first of these shares of the recent peaks to below the second.
_LOADED, _UNLOADED = 0.5, 0.05
_SUDDEN = 0.03
_LEAST_TENSION = 0.25
_LEAST_CORRELATION = 0.2
_ALMOST_AS_DEEP = 0.8


def has_snapped(samples: Samples, peak: float, length: float) -> bool:
    """Whether the last tension vanished at once while the strain did not go back, as it does on any unloading.

    `peak` and `length` are the peak stress and the number of samples of the last cycles.
    """
    loaded = np.flatnonzero(samples.stress > _LOADED * peak)
    if samples.strain is None or not (length >= 2 and len(loaded)):
        return False
    last = int(loaded[-1])
    cycle = slice(max(last - int(length), 0), last + 1)
    if not peak > _LEAST_TENSION * np.ptp(samples.stress[cycle]) or not _follows(
        samples.strain[cycle], samples.stress[cycle]
    ):
        return False
    stress, strain = samples.stress[last:], samples.strain[last:]
    gone = np.flatnonzero(np.abs(stress[: 1 + max(int(_SUDDEN * length), 3)]) < _UNLOADED * peak)
    # Some loggers close a file with rows of zeros.
    return bool(len(gone) and strain[gone[0]] >= strain[0] and strain[gone[0] :].any())


def _follows(strain: FloatArray, stress: FloatArray) -> bool:
    """A dead or inverted extensometer never goes back on unloading either."""
    return bool(np.ptp(strain) > 0 and np.ptp(stress) > 0 and np.corrcoef(strain, stress)[0, 1] > _LEAST_CORRELATION)


def with_first_valley(stress: FloatArray, cuts: Cuts, length: float) -> Cuts:
    """End the last cycle at its own valley.

    The faces of a broken specimen still meet in compression. Those valleys are too shallow to be reversals, so the
    deepest of them, however late, was taken for the valley of the last cycle under load.
    """
    if not len(cuts) or not cuts.valley[-1] - cuts.peak[-1] > 1.25 * length:
        return cuts
    peak, valley = cuts.peak[-1], cuts.valley.copy()
    valley[-1] = peak + np.argmin(stress[peak : peak + int(length) + 1])
    if stress[peak] - stress[valley[-1]] < _ALMOST_AS_DEEP * (stress[peak] - stress[cuts.valley[-1]]):
        return cuts
    return replace(cuts, valley=valley, has_valley=np.append(cuts.has_valley[:-1], True))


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
