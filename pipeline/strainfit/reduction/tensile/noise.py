"""Measuring noise in a channel, and removing no more of it than a result needs."""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray

_SPIKE = 6.0  # times the steps around it


def noise_of(values: FloatArray) -> float:
    """The standard deviation of white noise, from third differences, which a smooth curve hardly has."""
    bends = np.abs(np.diff(values, 3))
    bends = bends[np.isfinite(bends)]
    return float(np.median(bends) / (0.6745 * np.sqrt(20))) if len(bends) >= 8 else 0.0


def spikes_of(values: FloatArray) -> BoolArray:
    """Single samples that leap off the curve and straight back. A yield point or a fracture does not come back."""
    spikes = np.zeros(len(values), dtype=bool)
    if len(values) >= 5 and np.isfinite(values).any():
        before, into, out, after = np.lib.stride_tricks.sliding_window_view(np.diff(values), 4).T
        around = np.max(np.abs([before, into + out, after]), axis=0)
        least = max(2 * _SPIKE * noise_of(values), 0.002 * np.nanpercentile(np.abs(values), 90))
        spikes[2:-2] = (into * out < 0) & (np.minimum(np.abs(into), np.abs(out)) > np.maximum(_SPIKE * around, least))
    return spikes


def smoothed(values: FloatArray, allowed: float, widest: float) -> FloatArray:
    """A moving mean that brings the noise down to `allowed`, over at most `widest` samples. Clean data pass unchanged.

    The window narrows towards both ends, so that a ramp stays a ramp.
    """
    half = int(min((noise_of(values) / allowed) ** 2, widest) / 2)
    if half == 0:
        return values
    place = np.arange(len(values))
    reach = np.minimum(half, np.minimum(place, place[::-1]))
    sums = np.append(0, np.cumsum(values))
    return (sums[place + reach + 1] - sums[place - reach]) / (2 * reach + 1)
