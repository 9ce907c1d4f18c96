"""Measures the noise of a channel, and removes only as much of it as a result requires."""

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.reduction.averages import MAD_OF_NORMAL, drop_missing

# The median of fewer third differences would measure the curve and not its noise.
MIN_DIFFERENCES = 8
# Both flanks of a spike exceed this multiple of the steps around it. A corner of the curve has only one such flank.
SPIKE_STEPS = 6.0
# They also exceed this multiple of the noise and this fraction of the signal, so that noise and rounding are kept.
SPIKE_SIGMAS, MIN_SPIKE = 12.0, 0.002


def noise_level(values: FloatArray) -> float:
    """The standard deviation of white noise, from third differences. Their variance is 20 times that of the noise."""
    differences = drop_missing(np.abs(np.diff(values, 3)))
    if len(differences) < MIN_DIFFERENCES:
        return 0.0
    return float(np.median(differences) / (MAD_OF_NORMAL * np.sqrt(20)))


def find_spikes(values: FloatArray) -> BoolArray:
    """Single samples that leave the curve and return at once. A yield point or a fracture does not return."""
    spikes = np.zeros(len(values), dtype=bool)
    if len(values) >= 5 and np.isfinite(values).any():
        before, into, out, after = np.lib.stride_tricks.sliding_window_view(np.diff(values), 4).T
        around = np.max(np.abs([before, into + out, after]), axis=0)
        floor = max(SPIKE_SIGMAS * noise_level(values), MIN_SPIKE * np.nanpercentile(np.abs(values), 90))
        spikes[2:-2] = (into * out < 0) & (np.minimum(abs(into), abs(out)) > np.maximum(SPIKE_STEPS * around, floor))
    return spikes


def smoothed(values: FloatArray, allowed_noise: float, max_window: float) -> FloatArray:
    """A moving average that reduces the noise to `allowed_noise`, over at most `max_window` samples.

    Clean data are unchanged. The window narrows towards both ends, so that a ramp stays a ramp.
    """
    half = int(min((noise_level(values) / allowed_noise) ** 2, max_window) / 2)
    if half == 0:
        return values
    index, sums = np.arange(len(values)), np.append(0, np.cumsum(values))
    radius = np.minimum(half, np.minimum(index, index[::-1]))
    return (sums[index + radius + 1] - sums[index - radius]) / (2 * radius + 1)
